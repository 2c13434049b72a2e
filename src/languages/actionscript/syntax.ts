import {
  atOperand,
  BRACE_EDITING,
  BRACES,
  boundariesWithout,
  quoted,
  re,
  SLASH_COMMENTS,
  words,
} from '../../features/syntax/common.ts';
import type { Grammar, Rule, Switch } from '../../features/syntax/language-api.ts';
import { CDATA, COMMENT, elements, NAME } from '../../features/syntax/markup.ts';
import { mxmlGrammars } from './syntax-mxml.ts';

const EXPRESSION: Switch = {
  language: 'actionscript',
  context: 'metadata',
  start: /\{/,
  end: /\}/,
  balance: BRACES,
  multiline: true,
};

/** An E4X element that was left open ends where a declaration starts. */
const XML_BREAK = re`^(?=\s*(?:public|private|protected|var|function)\s+\w+\s*[\w:(=])`;
const XML_END = re`\/>|<\/[^>]*>|${XML_BREAK}`;
const XML_TEXT: Rule = {
  context: 'code',
  match: /(?<=>)(?!<)/,
  end: `(?=<)|${XML_BREAK}`,
  multiline: true,
  switches: [EXPRESSION],
};
const IN_XML: Rule[] = [
  COMMENT,
  CDATA,
  XML_TEXT,
  { context: 'string', match: '"', end: '"' },
  { context: 'string', match: "'", end: "'" },
  { context: 'attribute', match: re`${NAME}(?=\s*=)` },
];
const element = (match: string, patterns: Rule[]): Rule => ({
  context: 'tag',
  match,
  end: XML_END,
  multiline: true,
  patterns,
  switches: [EXPRESSION],
});
const XML_NAME = re`(?:${NAME}|(?=[{>]))`;
// Not the type of Vector.<T>, nor the second half of <<.
const XML_START = re`${atOperand('<', 'return')}(?<![.<]<)${XML_NAME}`;

const REGEX_BODY = re`(?:[^\\/[]|\\.|\[(?:[^\\\]]|\\.)*\])+`;

const actionscript: Grammar = {
  filetype: 'actionscript',
  extensions: ['.as'],
  wordBoundaries: boundariesWithout('$'),
  keywords: {
    keyword: words(`
      as break case catch continue default delete do else extends false finally for if implements import in instanceof
      internal is new null package private protected public return super switch this throw true try typeof undefined use
      void while with`),
    fieldKeyword: words('var const'),
    methodKeyword: ['function'],
    typeKeyword: words('class interface'),
  },
  patterns: [
    ...SLASH_COMMENTS,
    quoted('"'),
    quoted("'"),
    { context: 'regex', match: re`${atOperand(re`\/`, 'return case typeof else')}(?!\*)${REGEX_BODY}\/[gimsx]*` },
    {
      // An array that starts a line is told from metadata by the comma, dot or bracket after it.
      context: 'metadata',
      match: /\[(?<=^\s{0,40}\[|\]\s\[|^\s{0,40}\[\w{1,30}\]\[)[A-Z]\w*(?=\s*\(|\](?!\s*[,.;\])]))/,
      end: /\]|(?=[;{])/,
      multiline: true,
      patterns: [...SLASH_COMMENTS, quoted('"'), quoted("'")],
    },
    CDATA,
    element(XML_START, [...IN_XML, { ...element(`<${XML_NAME}`, IN_XML), nests: true }]),
    { context: 'attribute', match: /@(?:[A-Za-z_]\w*|\*)/ },
    { context: 'number', match: /\b0[xX][\da-fA-F]+/ },
    { context: 'number', match: /\b\d+(?:\.\d*)?(?:[eE][+-]?\d+)?/ },
    { context: 'number', match: /\.(?<![.\w]\.)\d+(?:[eE][+-]?\d+)?/ },
    {
      context: 'keyword',
      match: /\b(?:static|override|final|dynamic|native|namespace|get|set|include)(?=\s+(?!(?:is|as|in)\b)[\w$"'])/,
    },
    { context: 'keyword', match: /\beach(?<=for\s{1,4}each)\b/ },
  ],
  anchor: /^\s*(?:public|protected|private|override|import)\s/,
  ...BRACE_EDITING,
  indent: { ...BRACE_EDITING.indent, blocks: [elements()] },
};

export const grammars = [actionscript, ...mxmlGrammars(EXPRESSION)];
