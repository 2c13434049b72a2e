import { XMLValidator } from 'fast-xml-parser';
import { ShineError } from '../errors.ts';
import { readTextFile, splitLines } from '../fs/text-file.ts';
import { sameName } from './words.ts';

const MAX_XML_DEPTH = 100;

export interface XmlAttribute {
  name: string;
  value: string;
  /** Where the value stands, between its quotes. */
  start: number;
  end: number;
}

/** An element, with its places in the text so that it can be edited there. */
export interface XmlElement {
  name: string;
  attributes: XmlAttribute[];
  children: XmlElement[];
  /** Its text, when it has no child elements. */
  text: string;
  start: number;
  end: number;
  /** What lies between its tags; absent for `<empty/>`. */
  inner?: { start: number; end: number };
}

/** A tag, which is captured; or a comment, CDATA, a processing instruction, a declaration or an entity's name. */
const MARKUP =
  /(<[^!?<](?:[^"'<>]+|"[^"]*"|'[^']*')*)|<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<![A-Z](?:[^"'[>]+|"[^"]*"|'[^']*')*[[>]?|&[^\s<&;]+;/gs;

const TAG = /<[^!][^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>/g;

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

export const readXml = (file: string): XmlElement => parseXml(readTextFile(file).text, file);

/** Gives the root element. Values stay text, and declared entities are not expanded. */
export function parseXml(text: string, file: string): XmlElement {
  const refuse = (line: number, cause: string, next = 'Correct it there, or restore the file'): never => {
    const brief = cause.replace(/\s+/g, ' ').replace(/\.$/, '').slice(0, 200);
    throw new ShineError('bad-xml', `${file}:${line}: ${brief}. ${next}.`);
  };
  const lineAt = (offset: number): number => splitLines(text.slice(0, offset)).length;
  if (!text.trim()) refuse(1, 'the file is empty', 'Restore it, or delete it');
  const plain = tagsOnly(text);
  const marker = /^<{7}(?: |$)/m.exec(plain);
  if (marker) refuse(lineAt(marker.index), 'a merge conflict is not resolved', 'Resolve it first');
  const verdict = XMLValidator.validate(plain);
  if (verdict !== true) {
    const { msg, line } = verdict.err;
    if (/^(Invalid '\[|Unclosed tag)/.test(msg))
      refuse(lineAt(text.trimEnd().length), 'the file ends before all its elements are closed');
    refuse(line, `broken XML: ${msg}`);
  }
  const top: XmlElement[] = [];
  const open: { start: number; children: XmlElement[] }[] = [];
  for (const { 0: tag, index = 0 } of plain.matchAll(TAG)) {
    if (tag[1] !== '/') open.push({ start: index, children: [] });
    if (open.length > MAX_XML_DEPTH) refuse(lineAt(index), `elements nest deeper than the limit of ${MAX_XML_DEPTH}`);
    const closed = tag[1] === '/' || tag.endsWith('/>') ? open.pop() : undefined;
    if (closed) (open.at(-1)?.children ?? top).push(elementAt(text, closed.start, index + tag.length, closed.children));
  }
  return top[0] ?? refuse(1, 'there is no XML element');
}

/**
 * Blanks all markup but tags, and keeps every offset and line. The validator refuses much that XML allows there, and a
 * declaration below a licence comment, which Moonshine accepts.
 */
function tagsOnly(text: string): string {
  const blank = (part: string): string => part.replace(/[^\n]+/g, (run) => ' '.repeat(run.length));
  const plain = text
    .replaceAll('\r\n', ' \n')
    .replaceAll('\r', '\n')
    .replace(/[\ud800-\udfff]/g, '_')
    .replace(MARKUP, (part, tag) => tag ?? blank(part));
  // What remains of a DOCTYPE's own declarations is its closing bracket.
  return plain.replace(/^[^<\]]*\]\s*>/, blank);
}

/** The elements at a path of names below one, in order. Letter case does not matter. */
export function select(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return path.reduce(
    (found, name) => found.flatMap(({ children }) => children.filter((child) => sameName(child.name, name))),
    element ? [element] : [],
  );
}

/** The text of the first such element, without blanks around it. */
export const textAt = (element: XmlElement | undefined, ...path: string[]): string | undefined =>
  select(element, ...path)[0]?.text.trim();

export const attributeOf = (element: XmlElement | undefined, name: string): XmlAttribute | undefined =>
  element?.attributes.find((attribute) => sameName(attribute.name, name));

function elementAt(text: string, start: number, end: number, children: XmlElement[]): XmlElement {
  const tag = /<([^\s/>]+)/y;
  tag.lastIndex = start;
  const name = tag.exec(text)?.[1] ?? '';
  const attributes: XmlAttribute[] = [];
  const attribute = /\s*([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')/y;
  let at = (attribute.lastIndex = tag.lastIndex);
  for (let match = attribute.exec(text); match; match = attribute.exec(text)) {
    const raw = match[2]?.slice(1, -1) ?? '';
    at = attribute.lastIndex;
    const value = unescapeXml(raw.replace(/\r\n|[\r\n\t]/g, ' '));
    attributes.push({ name: match[1] ?? '', value, start: at - 1 - raw.length, end: at - 1 });
  }
  const openEnd = text.indexOf('>', at) + 1;
  if (text[openEnd - 2] === '/') return { name, attributes, children, text: '', start, end: openEnd };
  const inner = { start: openEnd, end: text.lastIndexOf('<', end - 1) };
  const content = children.length ? '' : decodeContent(text.slice(inner.start, inner.end));
  return { name, attributes, children, text: content, start, end, inner };
}

function decodeContent(raw: string): string {
  const parts = raw.replace(/\r\n?/g, '\n').split(/(<!\[CDATA\[.*?\]\]>|<!--.*?-->|<\?.*?\?>)/s);
  return parts
    .map((part, index) => (index % 2 === 0 ? unescapeXml(part) : part.startsWith('<![') ? part.slice(9, -3) : ''))
    .join('');
}

function unescapeXml(raw: string): string {
  return raw.replace(/&(?:#(\d+)|#x([\da-f]+)|(amp|lt|gt|quot|apos));/gi, (whole, decimal, hex, name) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
    return name ? (ENTITIES[name] ?? whole) : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
