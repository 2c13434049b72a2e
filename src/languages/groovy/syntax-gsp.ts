import { BRACKETS, boundariesWithout, QUOTES, re } from '../../features/syntax/common.ts';
import type { Grammar, Rule, Scope, Switch } from '../../features/syntax/language-api.ts';
import { attributes, COMMENT, DECLARATION, ENTITY, elements, island, tag } from '../../features/syntax/markup.ts';

const VOID_ELEMENT = re`(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)[\s>](?![^<]*\/>)|[bh]r>`;

const SERVER_COMMENTS: Rule[] = [
  { context: 'comment', match: /%\{--/, end: /--\}%/, multiline: true },
  { context: 'comment', match: '<%--', end: '--%>', multiline: true },
];

/** Grails' server pages: HTML, with Groovy in `expression` and in scriptlets. */
export function gspAround(expression: Switch): Grammar {
  const scriptlet = { language: 'groovy', context: 'metadata', multiline: true, hardEnd: true } as const;
  const switches: Switch[] = [
    // An unclosed string may hide the closing brace. The next line that starts with a tag then ends the expression.
    { ...expression, end: /\}|^(?=\s*<\/?\w)/ },
    { ...scriptlet, start: /<%(?!--|@)[=!]?/, end: '%>' },
    { ...scriptlet, start: /%\{(?!--)/, end: /\}%/ },
  ];
  const inServerTag: Scope = { patterns: attributes(() => ({ switches })), switches };
  // Grails runs its own tags wherever they stand, even in a value or a script.
  const onServer: Scope = { patterns: [...SERVER_COMMENTS, tag(inServerTag, re`\/?(?:g|asset):\w+`)], switches };
  const inTag: Scope = { patterns: attributes(() => onServer), switches };
  return {
    filetype: 'gsp',
    extensions: ['.gsp'],
    wordBoundaries: boundariesWithout('$'),
    switches: [
      ...switches,
      island('(?:g:javascript|asset:script|script)', 'javascript', inTag, onServer),
      island('style', 'css', inTag, onServer),
    ],
    patterns: [
      ...SERVER_COMMENTS,
      { context: 'metadata', match: /<%@\s*\w*/, end: '%>', multiline: true, ...inServerTag },
      COMMENT,
      DECLARATION,
      tag(inTag),
      ENTITY,
    ],
    anchor: /^\s*<\/[\w:]+>/,
    brackets: BRACKETS,
    autoClosingPairs: [...BRACKETS, ...QUOTES.slice(0, 1)],
    blockComment: ['<%--', '--%>'],
    indent: { blocks: [elements(VOID_ELEMENT)] },
  };
}
