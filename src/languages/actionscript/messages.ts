// Reads what mxmlc and compc print, and the stack traces of ActionScript on Node.

import { resolve } from 'node:path';
import { isFile, isWithin } from '../../base/fs/paths.ts';
import type { Diagnostic } from '../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../features/build/result.ts';
import type { Project } from '../../features/project/language-api.ts';

/** Flex puts a colon where Royale puts none, and some messages have no column or no line. */
const MESSAGE = /(?:\((\d+)\))?: {1,2}(?:col: (\d+):? )?(Error|Warning|Syntax error): /;

export function parseCompilerOutput(
  lines: readonly string[],
  { root, file }: Pick<Project, 'root' | 'file'>,
): Diagnostic[] {
  return lines.flatMap((text, index): Diagnostic[] => {
    const match = MESSAGE.exec(text);
    const path = match && resolve(root, text.slice(0, match.index));
    if (!match || !path || !/\.\w+$/.test(path)) {
      const message = /^(?:command line:? )?Error: (.*)/.exec(text)?.[1];
      return message ? [atProjectFile({ file }, message)] : [];
    }
    const [whole, line = '1', units = '1', kind] = match;
    // The column counts UTF-16 units of the source line, which follows after a blank one.
    const before = (lines[index + 2] ?? '').slice(0, Number(units) - 1);
    const column = Math.max(Number(units) - (before.length - [...before].length), 1);
    const message = text.slice(match.index + whole.length);
    const severity = kind === 'Warning' ? 'warning' : 'error';
    return [{ file: path, line: Math.max(Number(line), 1), column, severity, message }];
  });
}

export function parseFrames(output: string, { root }: Project): Diagnostic[] {
  const lines = output.split('\n').map((line) => line.slice(0, 2000));
  const cause = lines.findLast((line) => /^[\w.$]*(Error|Exception)\b/.test(line)) ?? 'Uncaught exception';
  const places = lines.flatMap((text) => {
    const [, file, line, column] = /^\s+at (?:[^(/]*\()?(.+\.(?:as|mxml)):(\d+):(\d+)\)?$/.exec(text) ?? [];
    return file && isWithin(root, file) && isFile(file) ? { file, line: Number(line), column: Number(column) } : [];
  });
  return places.map((place, index) => ({
    ...place,
    severity: index ? 'info' : 'error',
    message: index ? 'Called from here' : cause,
  }));
}
