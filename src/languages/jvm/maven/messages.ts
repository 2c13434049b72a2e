// Reads what Maven prints in batch mode.

import { resolve } from 'node:path';
import { isFile } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../../features/build/result.ts';
import { type Place, positionOf, takeWhile, tidy } from '../messages.ts';

const COMPILER = /^\[(ERROR|WARNING)\] (\S.*?\.(?:java|groovy)):\[(\d+)(?:,(\d+))?\] (?:(?:error|warning): )?(.*)$/;
const MODEL = /^\[(ERROR|FATAL)\] +(\S.*?) @ (?:.*?, (\S.*?\.xml), )?line (\d+), column (\d+)/;
const FAILURE = /^\[ERROR\] (?:\[ERROR\] )?(\S.*?)(?: -> \[Help \d+\])?$/;
const TAB_WIDTH = 8;
const MAX_DETAIL_LINES = 40;

export function parseMaven(all: readonly string[], place: Place): Diagnostic[] {
  const sources = new Map<string, string[]>();
  const sourceLine = (file: string, line: number): string => {
    if (!sources.has(file)) sources.set(file, isFile(file) ? splitLines(readTextFile(file).text) : []);
    return sources.get(file)?.[line - 1] ?? '';
  };
  const found = new Map<string, Diagnostic>();
  for (const [index, text] of all.entries()) {
    const [, level, path, line, column = '1', said = ''] = COMPILER.exec(text) ?? [];
    const model = path ? undefined : modelProblem(text, place);
    if (model) found.set(`${model.file} ${model.line} ${model.column}`, model);
    // The summary of a failure repeats every message.
    const key = `${path} ${line} ${column} ${said}`;
    if (!path || found.has(key)) continue;
    const file = resolve(place.root, path.replace(/^\/(?=[a-z]:)/i, ''));
    const details = takeWhile(all.slice(index + 1, index + MAX_DETAIL_LINES), (next) => /^ {2,}\S/.test(next));
    found.set(key, {
      file,
      line: Math.max(Number(line), 1),
      column: characterColumn(sourceLine(file, Number(line)), Number(column)),
      severity: level === 'ERROR' ? 'error' : 'warning',
      message: [said, ...details.map(tidy)].join('\n'),
    });
  }
  return [...found.values()];
}

/** Why Maven gave up, for when no message has a place. */
export function mavenFailure(lines: readonly string[], place: Place): Diagnostic[] {
  const reasons = lines.flatMap((line) => FAILURE.exec(line)?.[1] ?? []);
  const reason = reasons.find((text) => text.startsWith('Failed to execute goal')) ?? reasons[0];
  return reason ? [atProjectFile(place, reason)] : [];
}

function modelProblem(text: string, place: Place): Diagnostic | undefined {
  const [, , message, path, line, column] = MODEL.exec(text.slice(0, 4000)) ?? [];
  if (!message) return undefined;
  const file = path ? resolve(place.root, path) : place.file;
  return { file, ...positionOf(line, column), severity: 'error', message };
}

/** Maven's column counts UTF-16 units, with each tab reaching to the next multiple of eight. */
export function characterColumn(line: string, column: number): number {
  let width = 0;
  let count = 0;
  for (const char of line) {
    if (width >= column - 1) break;
    width += char === '\t' ? TAB_WIDTH - (width % TAB_WIDTH) : char.length;
    count++;
  }
  return count + 1;
}
