import { readTextFile, splitLines } from '../../base/fs/text-file.ts';
import type { Diagnostic, Position } from '../../core/editor/diagnostic.ts';

/** More than this would keep Neovim busy, and nobody reads them. */
const MAX_DIAGNOSTICS = 2000;

/** Neovim counts columns in the bytes of a line's UTF-8 text, whatever the file's own encoding. Errors are kept first. */
export function withByteColumns(all: readonly Diagnostic[]): Diagnostic[] {
  const errorsFirst = (a: Diagnostic, b: Diagnostic): number =>
    Number(b.severity === 'error') - Number(a.severity === 'error');
  const items = all.length > MAX_DIAGNOSTICS ? [...all].sort(errorsFirst).slice(0, MAX_DIAGNOSTICS) : all;
  const files = new Map<string, string[]>();
  const convert = (file: string, { line, column }: Position): Position => {
    const lines = files.get(file) ?? readLines(file);
    files.set(file, lines);
    const before = [...(lines[line - 1] ?? '')].slice(0, Math.max(column - 1, 0));
    return { line, column: column + Buffer.byteLength(before.join('')) - before.length };
  };
  return items.map((item) => ({ ...item, ...convert(item.file, item), end: item.end && convert(item.file, item.end) }));
}

function readLines(file: string): string[] {
  try {
    return splitLines(readTextFile(file).text);
  } catch {
    return [];
  }
}
