import {
  atOperand,
  BRACE_EDITING,
  BRACES,
  boundariesWithout,
  ESCAPE,
  quoted,
  re,
  SLASH_COMMENTS,
  words,
} from '../../features/syntax/common.ts';
import type { Grammar, Rule, Scope, Switch } from '../../features/syntax/language-api.ts';
import { JVM_ANCHOR, JVM_DECLARATIONS, JVM_KEYWORDS, JVM_NUMBERS } from '../jvm/syntax.ts';
import { gspAround } from './syntax-gsp.ts';

const EXPRESSION: Switch = {
  language: 'groovy',
  context: 'metadata',
  start: /\$\{/,
  end: /\}/,
  balance: BRACES,
  multiline: true,
};

const PATH: Rule = { context: 'metadata', match: /\$[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*/ };
const INTERPOLATED: Scope = { patterns: [PATH], switches: [EXPRESSION] };

/** In a one-line string, an expression goes on to the next line only if its own line ends as if there were more. */
const INTERPOLATED_LINE: Scope = {
  patterns: [PATH],
  switches: [
    { ...EXPRESSION, start: /\$\{(?=\s*$|.*(?:[({[,+?:]|->)\s*$)/ },
    { ...EXPRESSION, multiline: false },
  ],
};

const SLASH = re`${atOperand(re`\/`, 'return case assert in else')}(?![/*])`;
const slashy = (match: string): Rule => ({ context: 'string', match, end: /\//, skip: /\\\//, ...INTERPOLATED });

const groovy: Grammar = {
  filetype: 'groovy',
  extensions: ['.groovy', '.gradle', '.gvy', '.gson'],
  wordBoundaries: boundariesWithout('$'),
  keywords: {
    keyword: [...JVM_KEYWORDS, ...words('as in threadsafe')],
    typeKeyword: words('class enum interface trait'),
  },
  patterns: [
    ...SLASH_COMMENTS,
    { context: 'comment', match: /^#!.*/ },
    { context: 'string', match: '"""', end: '"""(?!")', skip: ESCAPE, multiline: true, ...INTERPOLATED },
    { context: 'string', match: "'''", end: "'''(?!')", skip: ESCAPE, multiline: true },
    // A backslash at the end of a line carries a one-line string on.
    { ...quoted('"'), skip: /\\.|\\$/, ...INTERPOLATED_LINE },
    { ...quoted("'"), skip: /\\.|\\$/ },
    {
      context: 'string',
      match: /\$\/(?<!\w\$\/)/,
      end: /\/\$/,
      skip: /\$\$|\$\/(?!\$)/,
      multiline: true,
      ...INTERPOLATED,
    },
    slashy(re`${SLASH}(?<!\}\s{0,8}\/)(?=.*\/)`),
    // A lone slash is most likely a slip, unless it starts a free-spacing pattern or a value whose end is in sight.
    { ...slashy(re`${SLASH}(?=\(\?[a-z]*x)`), multiline: true },
    { ...slashy(re`${SLASH}(?<=[=~]\s{0,4}\/)(?=[^/]*(?:\n[^/]*){1,40}(?<!\*)\/\s*(?:[;,)]|$))`), multiline: true },
    { context: 'keyword', match: /!in(?:stanceof)?\b/ },
    { context: 'methodKeyword', match: /\bdef(?=\s+(?:[\w$]+|"[^"]*"|'[^']*')\s*\()/ },
    { context: 'fieldKeyword', match: /\bdef\b/ },
    ...JVM_NUMBERS,
    ...JVM_DECLARATIONS,
  ],
  anchor: JVM_ANCHOR,
  ...BRACE_EDITING,
};

export const grammars = [groovy, gspAround(EXPRESSION)];
