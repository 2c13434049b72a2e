import {
  BRACE_EDITING,
  boundariesWithout,
  ESCAPE,
  LETTER,
  quoted,
  re,
  SLASH_COMMENTS,
  words,
} from '../../features/syntax/common.ts';
import type { Grammar, Rule } from '../../features/syntax/language-api.ts';

const EXPONENT = re`(?:[eE][+-]?\d[\d_]*)?`;

/** Groovy adds the suffixes G and I. */
export const JVM_NUMBERS: Rule[] = [
  { context: 'number', match: /\b0[xX][\da-fA-F_]*(?:\.?[\da-fA-F_]*[pP][+-]?\d[\d_]*)?[lLfFdDgGiI]?/ },
  { context: 'number', match: /\b0[bB][01_]+[lLgGiI]?/ },
  {
    context: 'number',
    match: re`\b\d[\d_]*(?:\.\d[\d_]*|\.(?![.\w])|\.(?=[fFdD]\b|[eE][+-]?\d))?${EXPONENT}[lLfFdDgGiI]?`,
  },
  { context: 'number', match: re`\.(?<![.\w]\.)\d[\d_]*${EXPONENT}[fFdDgG]?` },
];

/** Annotations, and the words that are keywords only in some places. */
export const JVM_DECLARATIONS: Rule[] = [
  { context: 'typeKeyword', match: /@interface\b/ },
  { context: 'metadata', match: /@(?<!\.@)[A-Za-z_$][\w$]*(?:\.[A-Za-z_$][\w$]*)*/ },
  { context: 'typeKeyword', match: /\brecord(?=\s+[^\s(<=;,)]+\s*[(<])/ },
  { context: 'fieldKeyword', match: re`\bvar(?=\s+(?!instanceof\b|in\b|as\b)(?:${LETTER}|\$))` },
  { context: 'keyword', match: /\bnon-sealed\b/ },
  { context: 'keyword', match: /\bsealed(?=\s+[a-z@])/ },
  { context: 'keyword', match: /\bpermits(?=\s+[A-Za-z_]|\s*$)/ },
  { context: 'keyword', match: /\byield(?<!\.yield)(?=\s+[^\s=.]|\s*$)/ },
];

export const JVM_KEYWORDS = words(`
  abstract assert boolean break byte case catch char const continue default do double else extends false final finally
  float for goto if implements import instanceof int long native new null package private protected public return short
  static strictfp super switch synchronized this throw throws transient true try void volatile while`);

export const JVM_ANCHOR = /^\s*(?:public|protected|private|import)\s/;

const java: Grammar = {
  filetype: 'java',
  extensions: ['.java'],
  wordBoundaries: boundariesWithout('$'),
  keywords: { keyword: JVM_KEYWORDS, typeKeyword: words('class enum interface') },
  patterns: [
    ...SLASH_COMMENTS,
    { context: 'string', match: /"""(?=\s*$)/, end: '"""', skip: ESCAPE, multiline: true },
    quoted('"'),
    quoted("'"),
    ...JVM_NUMBERS,
    ...JVM_DECLARATIONS,
    { context: 'keyword', match: /\bwhen(?<=[\w)]\s{1,4}when)(?=\s+[^\s=].*(?:->|:|&&|\|\|))/ },
    {
      context: 'keyword',
      match: /^\s*(?:(?:open )?module|requires(?: transitive)?|exports|opens|uses|provides)(?= \w)/,
    },
  ],
  anchor: JVM_ANCHOR,
  ...BRACE_EDITING,
};

export const grammars = [java];
