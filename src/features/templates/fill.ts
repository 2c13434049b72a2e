import { readFileSync } from 'node:fs';
import { encodeLike, readTextFile } from '../../base/fs/text-file.ts';
import { decodeText } from '../../base/text/encoding.ts';
import { escapeXml } from '../../base/text/xml-edit.ts';

export type Variables = Readonly<Record<string, string>>;

/** Replaces each known `$name` or `${name}`, once. Any other stays as it is. */
export function fill(text: string, variables: Variables): string {
  const names = Object.keys(variables)
    .sort((a, b) => b.length - a.length)
    .join('|');
  return text.replace(
    new RegExp(`\\$(?:(${names})|\\{(${names})\\})`, 'g'),
    (whole, bare, braced) => variables[bare ?? braced] ?? whole,
  );
}

/** As `fill`, and closes the gaps that empty values leave: doubled blanks, and lines with nothing left on them. */
export function fillAndTidy(text: string, variables: Variables): string {
  const empty = Object.keys(variables)
    .filter((name) => variables[name] === '')
    .join('|');
  const token = new RegExp(`\\$(?:${empty || '(?!)'})\\b`);
  const lines: string[] = [];
  let dropped = false;
  for (const whole of text.match(/[^\n]*\n|[^\n]+/g) ?? []) {
    const body = whole.trim();
    const indent = whole.slice(0, whole.length - whole.trimStart().length);
    const end = /\r?\n$/.exec(whole)?.[0] ?? '';
    const parts = body.split(token).map((part, index) => (index ? part : part.trimEnd()));
    const tidy = parts.reduce((left, part) => (left.trimEnd() + part).trimStart());
    const line = fill(tidy, variables).replaceAll('\n', (end || '\n') + indent);
    const doubled: boolean = dropped && !line && !/[^\s{]/.test(lines.at(-1) ?? '');
    dropped = (body !== '' && line === '') || doubled;
    if (!dropped) lines.push(line ? indent + line + end : end);
  }
  return lines.join('');
}

/** A template file's content for `target`, in the template's own encoding. A binary file stays as it is. */
export function readFilled(source: string, target: string, variables: Variables, filler = fill): Buffer {
  const bytes = readFileSync(source);
  if (decodeText(bytes.subarray(0, 8000)).text.includes('\0')) return bytes;
  const template = readTextFile(source);
  const { text } = template;
  const isXml = /\.(m?xml|\w+proj|html?)$/i.test(target) || text.startsWith('<?xml');
  const values = isXml
    ? Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, escapeXml(value)]))
    : variables;
  return encodeLike(template, filler(text, values));
}
