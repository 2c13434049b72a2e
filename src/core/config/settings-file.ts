import { ShineError } from '../../base/errors.ts';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import { withFileLock } from '../../base/fs/file-lock.ts';
import { isFile } from '../../base/fs/paths.ts';
import { lineEndOf, linesWithEnds, readTextFile, rewriteTextFile, splitLines } from '../../base/fs/text-file.ts';

export interface SettingLine {
  key: string;
  value: string;
  line: number;
}

/** Reads `key=value` lines. Blank lines, `//` or `#` comments and lines with no `=` hold no setting. */
export function parseSettings(text: string): SettingLine[] {
  return splitLines(text).flatMap((line, index) => {
    const at = line.indexOf('=');
    const key = line.slice(0, Math.max(at, 0)).replace(/\s/g, '');
    return key && !/^(\/\/|#)/.test(key) ? [{ key, value: line.slice(at + 1).trim(), line: index + 1 }] : [];
  });
}

export function readSettingsFile(file: string): SettingLine[] {
  return isFile(file) ? parseSettings(readTextFile(file).text) : [];
}

/** A key's new value, or undefined to delete it. */
type Changes = Record<string, string | undefined>;

/**
 * Changes keys, and keeps every other byte of the file. Changes that follow from the old values are given as a function,
 * which runs while no one else writes.
 */
export function writeSettings(file: string, changes: Changes | (() => Changes)): Promise<void> {
  return withFileLock(file, () => {
    const old = isFile(file) ? readTextFile(file) : undefined;
    const entries = Object.entries(typeof changes === 'function' ? changes() : changes);
    const text = entries.reduce((text, [key, value]) => withSetting(text, key, value), old?.text ?? '');
    if (old) rewriteTextFile(old, text);
    else if (text) writeAtomically(file, text);
  });
}

export function withSetting(text: string, key: string, value: string | undefined): string {
  if (!/^(?!\/\/|#)[^\s=]+$/.test(key) || /[\r\n]/.test(value ?? '')) {
    throw new ShineError('bad-setting', `"${key}": a key is one word with no "=", and a value is one line.`);
  }
  const lines = linesWithEnds(text);
  const found = parseSettings(text).filter((entry) => entry.key === key);
  if (value === undefined) return lines.filter((_, index) => !found.some(({ line }) => line === index + 1)).join('');
  const last = found.at(-1);
  if (last?.value === value) return text;
  const change = (line: string): string => line.replace(/(=[ \t]*)[^\r\n]*/, (_, equals) => equals + value);
  if (last) return lines.map((line, index) => (index + 1 === last.line ? change(line) : line)).join('');
  const end = lineEndOf(text);
  return `${text}${/[^\r\n]$/.test(text) ? end : ''}${key}=${value}${end}`;
}
