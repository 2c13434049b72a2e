import { basename, extname } from 'node:path';
import type { Outline } from '../../features/codemodel/language-api.ts';
import { blanked, blanking } from '../../features/codemodel/outline.ts';

/** Metadata, such as `[Bindable]`, and then modifiers and namespaces. */
const BEFORE = String.raw`^(?:\[[^\]]*\]\s*)*(?:[\w:]+\s+)*`;
const NAME = String.raw`\s+(?<name>[\p{ID_Continue}$]+)`;
const declared = (keyword: string): RegExp => new RegExp(BEFORE + keyword + NAME, 'du');

export const outline: Outline = {
  codeOf: blanking(
    /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\\\r\n])*"?|'(?:\\.|[^'\\\r\n])*'?|(?<=[=(,:] ?)\/(?:\\.|[^/\\\r\n])+\//g,
  ),
  package: /\bpackage\s+([\p{ID_Continue}$.]+)/u,
  linesEndStatements: true,
  declarations: [
    { pattern: /^package\b/d, role: 'block' },
    { pattern: /^\w+::\w+$/d, role: 'block' },
    { pattern: declared('(?<kind>class|interface)'), role: 'type' },
    { pattern: declared(String.raw`function\s+[gs]et`), kind: 'property' },
    { pattern: declared('function'), kind: 'method' },
    { pattern: declared('const'), kind: 'constant' },
    { pattern: declared('var'), kind: 'field' },
  ],
  component(file, text) {
    const suffix = extname(file);
    if (suffix.toLowerCase() !== '.mxml') return undefined;
    // The odd parts are comments and scripts; of a script, only what stands between its tags is code.
    const parts = text.split(
      /(<!--[\s\S]*?(?:-->|$)|<(?:\w+:)?Script(?:\s[^<>]*)?(?<!\/)>[\s\S]*?(?:<\/(?:\w+:)?Script\s*>|$))/,
    );
    const code = parts.map((part, index) => {
      if (index % 2 === 0) return idsAsFields(part);
      return part.replace(/^<!--[\s\S]*|<\/?(?:\w+:)?Script\b[^<>]*>|<!\[CDATA\[|\]\]>/g, blanked);
    });
    return { name: basename(file, suffix), code: code.join('') };
  },
};

/** Blanks markup, but for each ` id="name"`, which becomes `;var name;` and so keeps the name in its place. */
const idsAsFields = (markup: string): string =>
  markup
    .split(/(\sid=["'][\w$]+["'])/)
    .map((part, index) => (index % 2 ? `;var ${part.slice(5, -1)};` : blanked(part)))
    .join('');
