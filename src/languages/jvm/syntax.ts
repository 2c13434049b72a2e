// The words and literals that Java and Groovy share.
import { LETTER, re, words } from '../../features/syntax/common.ts';
import type { Rule } from '../../features/syntax/language-api.ts';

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

export const JAVA_RESERVED =
  `_ abstract assert boolean break byte case catch char class const continue default do double
  else enum extends false final finally float for goto if implements import instanceof int interface long native new null
  package private protected public return short static strictfp super switch synchronized this throw throws transient
  true try void volatile while`.split(/\s+/);
