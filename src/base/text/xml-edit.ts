// Each function changes one place of an XML text and leaves every other character alone. Parse again between edits.
import { ShineError } from '../errors.ts';
import { lineEndOf } from '../fs/text-file.ts';
import { attributeOf, type XmlElement } from './xml.ts';

const ESCAPES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos' };

/** Makes a text safe in an attribute or an element. */
export function escapeXml(text: string): string {
  if (/[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/u.test(text)) {
    throw new ShineError('bad-value', `XML cannot hold the control character in ${JSON.stringify(text)}. Remove it.`);
  }
  const name = (char: string): string => ESCAPES[char] ?? `#x${char.charCodeAt(0).toString(16).toUpperCase()}`;
  return text.replace(/[&<>"'\n\r\t]/g, (char) => `&${name(char)};`);
}

export function withAttribute(text: string, element: XmlElement, name: string, value: string): string {
  const old = attributeOf(element, name);
  if (old) return old.value === value ? text : splice(text, old.start, old.end, escapeXml(value));
  const at = (element.attributes.at(-1)?.end ?? element.start + element.name.length) + 1;
  return splice(text, at, at, ` ${name}="${escapeXml(value)}"`);
}

export function withText(text: string, element: XmlElement, value: string): string {
  if (element.text === value) return text;
  return withInner(text, element, value.split('\n').map(escapeXml).join(lineEndOf(text)));
}

/** Adds markup as the last child, on a line of its own, indented like its neighbours. */
export function withChild(text: string, parent: XmlElement, markup: string): string {
  const end = lineEndOf(text);
  const last = parent.children.at(-1);
  if (last) {
    const indent = indentOf(text, last);
    return splice(text, last.end, last.end, (indent === undefined ? '' : end + indent) + markup);
  }
  const indent = indentOf(text, parent) ?? '';
  const step = /\n([ \t]+)</.exec(text)?.[1] ?? '  ';
  const kept = parent.inner ? text.slice(parent.inner.start, parent.inner.end).trimEnd() : '';
  return withInner(text, parent, kept + end + indent + step + markup + end + indent);
}

/** Removes an element, with its line if it starts one. */
export function withoutElement(text: string, element: XmlElement): string {
  const indent = indentOf(text, element);
  const before = text.slice(0, element.start - (indent?.length ?? 0));
  return (indent === undefined ? before : before.replace(/\r?\n$/, '')) + text.slice(element.end);
}

function withInner(text: string, element: XmlElement, markup: string): string {
  if (element.inner) return splice(text, element.inner.start, element.inner.end, markup);
  const open = text.slice(element.start, element.end - 2).trimEnd();
  return splice(text, element.start, element.end, `${open}>${markup}</${element.name}>`);
}

function indentOf(text: string, { start }: XmlElement): string | undefined {
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

const splice = (text: string, start: number, end: number, added: string): string =>
  text.slice(0, start) + added + text.slice(end);
