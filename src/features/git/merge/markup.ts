// How XML merges. Its members are elements, known by an attribute or a child that identifies them.
import { parseXml, type XmlElement } from '../../../base/text/xml.ts';
import type { Member, MergeSyntax } from '../language-api.ts';

/** The first of these that an element has identifies it, whatever else it says, and in whatever order. */
const IDENTIFYING = ['id', 'artifactId', 'name', 'key', 'path', 'include', String.raw`[\w-]+-name`].map(
  (name) => new RegExp(String.raw`^(?:\w+:)?${name}$`, 'i'),
);
/** Their children are steps, as in an Ant target, or have a fixed order, or stand in that order on a screen. */
const ORDERED =
  /^(?:xsl:.*|(?:\w+:)?(?:target|sequential|sequence|tasks|steps|args|arguments|compilerArgs|[\w.]*Layout|menu|children|svg|html))$/;
/** They apply in the order in which they stand. */
const STEP = /^(?:\w+:)?(?:filter-mapping|changeSet|rule|interceptor-ref)$/;

function tryParse(text: string): XmlElement | undefined {
  try {
    return parseXml(text, '');
  } catch {
    return undefined;
  }
}

function membersIn(parent: XmlElement, path: string): Member[] {
  if (ORDERED.test(parent.name)) return [];
  return parent.children.flatMap((element) => {
    const { name: tag, attributes, children, text, start, end } = element;
    const values = [...attributes, ...children.map(({ name, text }) => ({ name, value: text }))];
    const key = IDENTIFYING.find((one) => values.some(({ name }) => one.test(name)));
    const identity = values.flatMap(({ name, value }) => (key?.test(name) ? value : [])).sort();
    const isView = attributes.some(({ name }) => name.startsWith('android:layout_'));
    const isTask = parent.name === 'project' && attributes.length > 0 && !key;
    if (STEP.test(tag) || isView || isTask) return [];
    // An item of a list, such as a module among modules, is known by all that it says.
    const isItem = parent.name.startsWith(tag.slice(0, -1)) && parent.name.endsWith('s');
    const content = isItem ? [text, ...attributes.map(({ value }) => value)] : [];
    const name = `${path}/${[tag, ...(identity.length > 0 ? identity : content)].join(' ')}`;
    return [{ name, start, end }, ...membersIn(element, name)];
  });
}

export const markup: MergeSyntax = {
  codeOf: (text) =>
    text.replace(/<!--[\s\S]*?(?:-->|$)|(?<==\s?)(?:"[^"<]*"|'[^'<]*')/g, (found) => found.replace(/[^\r\n]/g, ' ')),
  isMarkup: true,
  parses: (text) => tryParse(text) !== undefined,
  blocks: [/<[\w:]/g, /<\/|\/>/g],
  membersOf(text) {
    const root = tryParse(text);
    return root ? membersIn(root, '') : [];
  },
};
