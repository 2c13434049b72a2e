import { BLOCK_COMMENT, BRACKETS, boundariesWithout, QUOTES, quoted, re } from '../../features/syntax/common.ts';
import type { Grammar, Scope, Switch } from '../../features/syntax/language-api.ts';
import {
  attributes,
  CDATA,
  COMMENT,
  DECLARATION,
  ENTITY,
  elements,
  island,
  MARKUP_COMMENT,
  tag,
} from '../../features/syntax/markup.ts';

/** Flex's CSS, with its `s|Button` selectors and `Embed(...)` values. */
const css: Grammar = {
  filetype: 'flexcss',
  patterns: [
    BLOCK_COMMENT,
    quoted('"'),
    quoted("'"),
    { context: 'metadata', match: /@[\w-]+|!important/ },
    {
      context: 'tag',
      match: /(?:\b[A-Za-z_]|[.#][A-Za-z_]|\*)[\w|:.#-]{0,80}(?![\w|:.#-])(?=[^;{}()"']{0,300}(?:\{|\n\s*\{))/,
    },
    { context: 'attribute', match: /(?:\b[A-Za-z]|-)[\w-]{0,80}(?=\s*:)/ },
    { context: 'number', match: /#[\da-fA-F]{3,8}\b|\b\d+(?:\.\d+)?(?:%|[a-z]+)?/ },
  ],
  brackets: BRACKETS,
  autoClosingPairs: [...BRACKETS, ...QUOTES],
  blockComment: ['/*', '*/'],
};

/** MXML, with `expression` as the shape of a binding. */
export function mxmlGrammars(expression: Switch): Grammar[] {
  const bindingUpTo = (stop: string): Switch => ({ ...expression, end: re`\}|(?=${stop})` });
  const inTag: Scope = {
    patterns: attributes((quote) => ({
      patterns: [{ context: 'string', match: /\\[{}]/ }, ENTITY],
      switches: [bindingUpTo(quote)],
    })),
  };
  const inIsland: Scope = { patterns: [{ context: 'tag', match: /<!\[CDATA\[|\]\]>/ }, COMMENT] };
  const mxml: Grammar = {
    filetype: 'mxml',
    extensions: ['.mxml'],
    wordBoundaries: boundariesWithout('$'),
    switches: [
      island(re`(?:\w+:)?(?:Script|Metadata)`, 'actionscript', inTag, inIsland),
      island(re`(?:\w+:)?Style`, css.filetype, inTag, inIsland),
      bindingUpTo(re`<\/`),
    ],
    patterns: [COMMENT, CDATA, DECLARATION, tag(inTag), ENTITY, { context: 'code', match: /\\[{}]/ }],
    anchor: /^\s*<\/\w+:\w+>|^\s*<\w+:\w.*\/>/,
    brackets: BRACKETS,
    autoClosingPairs: [...BRACKETS, ...QUOTES.slice(0, 1)],
    blockComment: MARKUP_COMMENT,
    indent: { blocks: [elements(), [/<!\[CDATA\[/, /\]\]>/]] },
  };
  return [mxml, css];
}
