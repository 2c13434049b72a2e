// Pieces for grammars of XML and HTML, and for languages that hold them.
import { LETTER, re } from './common.ts';
import type { Pair, Rule, Scope, Switch } from './language-api.ts';

/** After its first letter, a name may also hold digits, dots, colons and hyphens. */
export const NAME = LETTER + /[^\s!-,/;-@[-^`{-~]*/.source;

export const MARKUP_COMMENT: Pair = ['<!--', '-->'];
export const COMMENT: Rule = { context: 'comment', match: '<!--', end: '-->', multiline: true };
export const CDATA: Rule = { context: 'string', match: /<!\[CDATA\[/, end: /\]\]>/, multiline: true };
export const DECLARATION: Rule = { context: 'metadata', match: /<[?!][A-Za-z]/, end: />|(?=<)/, multiline: true };
export const ENTITY: Rule = { context: 'metadata', match: /&#?\w+;/ };

/** What a tag holds. `inValue` gives the rules inside a value with that quote. */
export function attributes(inValue: (quote: string) => Scope): Rule[] {
  // A value may span lines, so an unclosed one is ended by the next line that starts with a tag.
  const value = (quote: string): Rule => ({
    context: 'string',
    match: quote,
    end: re`${quote}|^(?=\s*<)`,
    multiline: true,
    ...inValue(quote),
  });
  return [value('"'), value("'"), { context: 'attribute', match: NAME }];
}

/** An opening or closing tag. One that was left open ends where the next starts. */
export function tag(inside: Scope, name = re`\/?${NAME}`): Rule {
  return { context: 'tag', match: `<${name}`, end: />|(?=<)/, multiline: true, ...inside };
}

/** An element whose content is another language. */
export function island(name: string, language: string, inTag: Scope, { patterns = [], switches }: Scope): Switch {
  return {
    language,
    start: re`<${name}(?![\w:.-])(?![^>]*\/>)`,
    end: re`(?=<\/${name}\s*>)`,
    multiline: true,
    hardEnd: true,
    patterns: [tag(inTag, re`${name}\b`), ...patterns],
    switches,
  };
}

/** Elements, for indenting and for `%`. `except` is a pattern for the names that open none. */
export const elements = (except?: string): readonly [string, string] => [
  `<${except ? `(?!${except})` : ''}${NAME}`,
  re`<\/${NAME}|\/>`,
];
