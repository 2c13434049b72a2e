// Reads the compilers' messages in what Maven prints in batch mode.

import { resolve } from 'node:path';
import { ancestors, isFile } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { type Place, parseGroovyc, parseJavac, positionOf, takeWhile, tidy } from '../messages.ts';

const LEVEL = /^\[(ERROR|WARNING|INFO|FATAL)\] ?/;
/** A line that a forked javac printed before its first message, such as a JVM's notice, takes that message's level. */
const COMPILER =
  /^(?:\[(ERROR|WARNING)\] |(?!\[))(\S.*?\.(?:java|groovy)):\[(\d+)(?:,(\d+))?\] (?:(error|warning): )?(.*)$/;
/** Version 4 of the compiler plugin gives the place on the last line of a message. */
const PLACE_AFTER = /^ {4}at (\S.*\.java)\[(\d+)(?:,(\d+))?\]$/;
const TAB_WIDTH = 8;
const MAX_DETAIL_LINES = 40;

interface Message {
  level?: string;
  /** Its column is that of the caret that javac printed, which counts UTF-16 units from 0. */
  isForked?: boolean;
  path: string;
  line: string;
  column?: string;
  text: string[];
}

export function parseMaven(all: readonly string[], place: Place): Diagnostic[] {
  const sources = new Map<string, string[]>();
  const sourceLine = (file: string, line: number): string => {
    if (!sources.has(file)) sources.set(file, isFile(file) ? splitLines(readTextFile(file).text) : []);
    return sources.get(file)?.[line - 1] ?? '';
  };
  const found = all.flatMap((_, index): Diagnostic | [] => {
    const message = placedFirst(all, index) ?? placedLast(all, index);
    if (!message) return [];
    const file = findFile(place, message.path);
    const { line, column } = positionOf(message.line, message.column);
    const source = sourceLine(file, line);
    return {
      file,
      line,
      column: message.isForked
        ? [...source.slice(0, Number(message.column))].length + 1
        : characterColumn(source, column),
      severity: message.level === 'ERROR' ? 'error' : 'warning',
      message: message.text.join('\n'),
    };
  });
  // GMavenPlus, and version 4 with a javac of its own, pass on what the compiler printed.
  const bare = all.map((text) => text.replace(LEVEL, ''));
  const passedOn = [...parseJavac(bare, place), ...parseGroovyc(bare, place)].filter(({ file }) => file !== place.file);
  // The summary of a failure repeats every message.
  const unique = new Map<string, Diagnostic>();
  for (const entry of [...found, ...passedOn]) {
    const key = [entry.file, entry.line, entry.column, entry.message.split('\n')[0]].join();
    if (!unique.has(key)) unique.set(key, entry);
  }
  return [...unique.values()];
}

function placedFirst(all: readonly string[], index: number): Message | undefined {
  const [, level, path, line = '', column, kind, said = ''] = COMPILER.exec(all[index] ?? '') ?? [];
  if (!path) return undefined;
  const details = takeWhile(all.slice(index + 1, index + MAX_DETAIL_LINES), (next) => /^ {2,}\S/.test(next));
  return {
    level: level ?? kind?.toUpperCase(),
    isForked: !!kind,
    path,
    line,
    column,
    text: [said, ...details.map(tidy)],
  };
}

function placedLast(all: readonly string[], index: number): Message | undefined {
  const [, path, line = '', column] = PLACE_AFTER.exec(all[index] ?? '') ?? [];
  if (!path) return undefined;
  const before = all.slice(Math.max(index - MAX_DETAIL_LINES, 0), index);
  const [first = '', ...details] = before.slice(before.findLastIndex((text) => LEVEL.test(text)));
  const level = LEVEL.exec(first)?.[1];
  if (level !== 'ERROR' && level !== 'WARNING') return undefined;
  return { level, path, line, column, text: [first.replace(LEVEL, ''), ...details.map(tidy)] };
}

/** A relative path starts at Maven's root folder, which may lie above the one that it was started in. */
function findFile({ root }: Place, written: string): string {
  const path = written.replace(/^\/(?=[a-z]:)/i, '');
  const candidates = ancestors(root).map((folder) => resolve(folder, path));
  return candidates.find(isFile) ?? resolve(root, path);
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
