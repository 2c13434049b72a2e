// Reads the errors and warnings of javac and groovyc, which Gradle passes on unchanged.

import { resolve } from 'node:path';
import type { Diagnostic, Position } from '../../core/editor/diagnostic.ts';
import { atProjectFile } from '../../features/build/result.ts';
import type { Project } from '../../features/project/language-api.ts';

export type Place = Pick<Project, 'root' | 'file'>;

/** javac speaks English, German, Japanese and Chinese. Gradle's runs in the locale that the build gives its daemon. */
const KINDS = {
  error: ['error', 'Fehler', 'エラー', '错误'],
  warning: ['warning', 'Warnung', '警告'],
  info: ['Note', 'Hinweis', 'ノート', '注意', '注'],
};
// Gradle repeats each message, indented, in its summary. Only the first is taken.
const JAVAC = new RegExp(`^(\\S.*?\\.java):(\\d+): (${Object.values(KINDS).flat().join('|')}): ?(.*)$`);
const JAVAC_UNPLACED = new RegExp(`^(?:javac: )?(?:${KINDS.error.join('|')}): (.*)$`);
const GROOVYC = /^(\S.*?\.(?:groovy|gradle)): (-?\d+): (.*)$/;
const GROOVYC_PLACE = / ?@ line (-?\d+), column (-?\d+)\.$/;
/** How far a message may run before its caret or column. */
const MAX_MESSAGE_LINES = 40;

/** A tool that knows no line or column prints 0 or -1. */
export const positionOf = (line = '1', column = '1'): Position => ({
  line: Math.max(Number(line), 1),
  column: Math.max(Number(column), 1),
});

export function parseJavac(lines: readonly string[], place: Place): Diagnostic[] {
  const found: Diagnostic[] = [];
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index] ?? '';
    const [, path, line, kind = '', said = ''] = JAVAC.exec(text) ?? [];
    if (!path) {
      const [, message] = JAVAC_UNPLACED.exec(text) ?? [];
      // Warnings about the options, such as an old --release, come with every build and have no line to fix.
      if (message) found.push(atProjectFile(place, message));
      continue;
    }
    const rest = lines.slice(index + 1, index + 1 + MAX_MESSAGE_LINES);
    const caret = caretIn(rest);
    const after = caret < 0 ? [] : takeWhile(rest.slice(caret + 1), (detail) => /^ {2,}\S/.test(detail));
    const details = [...rest.slice(0, Math.max(caret - 1, 0)), ...after];
    // The caret is indented by one blank or tab for each UTF-16 unit before it.
    const before = caret < 0 ? '' : (rest[caret - 1] ?? '').slice(0, rest[caret]?.indexOf('^'));
    found.push({
      file: resolve(place.root, path),
      line: Math.max(Number(line), 1),
      column: [...before].length + 1,
      severity: KINDS.error.includes(kind) ? 'error' : KINDS.warning.includes(kind) ? 'warning' : 'info',
      message: [said, ...details.map(tidy)].join('\n'),
    });
    if (caret >= 0) index += caret + 1 + after.length;
  }
  return found;
}

/** The line above a caret is source text, which may itself look like a message or a caret. */
function caretIn(rest: readonly string[]): number {
  const isCaret = (index: number): boolean => /^[ \t]*\^$/.test(rest[index] ?? '');
  for (let index = 1; index < rest.length; index++) {
    if (isCaret(index)) return index;
    if (JAVAC.test(rest[index - 1] ?? '')) break;
  }
  return -1;
}

export function parseGroovyc(lines: readonly string[], { root }: Place): Diagnostic[] {
  return lines.flatMap((text, index) => {
    const [, path, line, said = ''] = GROOVYC.exec(text) ?? [];
    if (!path) return [];
    const following = lines.slice(index + 1, index + MAX_MESSAGE_LINES);
    const parts = [said, ...takeWhile(following, (next) => !GROOVYC.test(next))];
    const last = parts.findIndex((part) => GROOVYC_PLACE.test(part));
    const message = parts.slice(0, Math.max(last, 0) + 1).map((part) => tidy(part.replace(GROOVYC_PLACE, '')));
    return {
      file: resolve(root, path),
      ...positionOf(line, GROOVYC_PLACE.exec(parts[last] ?? '')?.[2]),
      severity: 'error' as const,
      message: message.filter(Boolean).join('\n'),
    };
  });
}

export function takeWhile(lines: readonly string[], wanted: (line: string) => boolean): string[] {
  const end = lines.findIndex((line) => !wanted(line));
  return lines.slice(0, end < 0 ? undefined : end);
}

export const tidy = (line: string): string => line.trim().replace(/:\s+/, ': ');
