// OpenIDE's snippet files: a line of placeholders, a line with the caret's offset, and then the text.
import { ShineError } from '../../../base/errors.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { splitList } from '../../../base/text/words.ts';

/** Gives its text, and as `body` the same in the syntax of LSP, which `vim.snippet` takes. */
export function parseSnippet(content: string, file: string): { text: string; body: string } {
  const [names = '', caret = '', ...lines] = splitLines(content.replace(/(\r\n|\r|\n)$/, ''));
  const [, line, column] = /^\s*(-?\d+)\s*\|\s*(-?\d+)\s*$/.exec(caret.trim() || '-1|-1') ?? [];
  if (lines.length === 0 || line === undefined) {
    const problem = lines.length === 0 ? 'the snippet has no text' : 'this is no caret offset';
    const form = 'Line 1 lists the placeholders, line 2 is LINES|COLUMN or -1|-1, and the text follows';
    throw new ShineError('bad-snippet', `${file}:2: ${problem}. ${form}.`);
  }
  const text = lines.join('\n');
  const placeholders = [...new Set(splitList(names))];
  return { text, body: bodyOf(text, placeholders, caretOffset(lines, Number(line), Number(column))) };
}

/** On the first line the column is a distance; on a later one it counts from 1. */
function caretOffset(lines: readonly string[], line: number, column: number): number {
  const own = lines[line];
  if (own === undefined) return lines.join('\n').length;
  const before = [...own].slice(0, Math.max(line > 0 ? column - 1 : column, 0)).join('');
  return [...lines.slice(0, line), before].join('\n').length;
}

function bodyOf(text: string, placeholders: readonly string[], caret: number): string {
  const longestFirst = [...placeholders].sort((a, b) => b.length - a.length);
  let body = '';
  let caretDue = true;
  for (let at = 0; at < text.length; ) {
    // With braces, so that a digit after it is not read as part of its number.
    if (caretDue && at >= caret) [body, caretDue] = [`${body}\${0}`, false];
    const name = longestFirst.find((placeholder) => text.startsWith(placeholder, at));
    const label = name?.replace(/^\{(.+)\}$/, '$1');
    body += name
      ? `\${${placeholders.indexOf(name) + 1}:${escaped(label ?? name, /[\\$}]/g)}}`
      : escaped(text.charAt(at), /[\\$]/g);
    at += name?.length ?? 1;
  }
  return body;
}

const escaped = (text: string, special: RegExp): string => text.replace(special, '\\$&');
