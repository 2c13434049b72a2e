// Reads the arguments of OpenIDE's editor commands.
import { ShineError } from '../../../base/errors.ts';
import { isFile, resolveTyped } from '../../../base/fs/paths.ts';
import { readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Position } from '../../../core/editor/diagnostic.ts';
import { rootOf } from '../files.ts';
import { splitCommand } from '../quoting.ts';

/** Puts lines in place of a range, whose end is excluded. */
export interface Edit {
  file: string;
  from: Position;
  to: Position;
  lines: string[];
  caret?: Position;
}

/** A relative path counts from where the user is, else from where scripts run. */
export function findPath(ctx: Context, typed: string): string {
  return [ctx.cwd, rootOf(ctx)].map((base) => resolveTyped(base, typed)).find(isFile) ?? resolveTyped(ctx.cwd, typed);
}

/** Reads `FILE|LINE|COLUMN`. The numbers may be missing, and a window's name may follow. */
export function parsePlace(ctx: Context, typed: string): { file: string; position?: Position } {
  const [, file = typed, line, column] = /^(.*?)\|(-?\d*)(?:\|(-?\d*)(?:\|.*)?)?$/s.exec(typed) ?? [];
  return { file: findPath(ctx, file), position: line ? atLeastFirst(Number(line), Number(column ?? 0)) : undefined };
}

export function parseEdit(ctx: Context, [verb, ...args]: readonly string[]): Edit {
  const [content, place, last] = verb === 'remove' ? ['', ...args] : args;
  const known = verb === 'insert' || verb === 'remove' || verb === 'replace';
  if (!known || content === undefined || place === undefined || (verb !== 'insert' && last === undefined)) {
    const see = `${ctx.ui.commandPrefix} help editor${known ? ` ${verb}` : ''}`;
    throw new ShineError('usage', `"${[verb, ...args].join(' ')}" is no complete edit. See: ${see}`);
  }
  const { file, position: from = { line: 1, column: 1 } } = parsePlace(ctx, place);
  const lines = splitLines(readContent(ctx, content));
  if (last === undefined) return { file, from, to: from, lines };
  const [line, column] = parsePair(last);
  if (verb === 'insert') {
    const caret = atLeastFirst(from.line + line, line > 0 ? column : from.column + column);
    return { file, from, to: from, lines, caret };
  }
  const to = atLeastFirst(line, column);
  if ((to.line - from.line || to.column - from.column) < 0) {
    throw new ShineError('usage', `The end ${last} lies before the start ${place}. Swap them.`);
  }
  return { file, from, to, lines };
}

/** The edits of a refactoring file, one on each line. */
export function readEdits(ctx: Context, file: string): Edit[] {
  return splitLines(readTextFile(file).text).flatMap((line, index) => {
    try {
      return line.trim() ? parseEdit(ctx, splitCommand(line.trim())) : [];
    } catch (error) {
      throw error instanceof ShineError ? new ShineError(error.code, `${file}:${index + 1}: ${error.message}`) : error;
    }
  });
}

function readContent(ctx: Context, content: string): string {
  const file = findPath(ctx, content);
  return isFile(file) ? readTextFile(file).text.replace(/\r?\n$/, '') : content;
}

function parsePair(typed: string): [number, number] {
  const [, line, column] = /^(-?\d+)\|(-?\d+)$/.exec(typed) ?? [];
  if (!line) throw new ShineError('usage', `"${typed}" is no position. Write LINE|COLUMN.`);
  return [Number(line), Number(column)];
}

const MAX_NUMBER = 2 ** 31 - 1;

/** Scripts also send 0 for the first line or column. */
function atLeastFirst(line: number, column: number): Position {
  const within = (number: number): number => Math.min(Math.max(number || 1, 1), MAX_NUMBER);
  return { line: within(line), column: within(column) };
}
