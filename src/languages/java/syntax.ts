import {
  BRACE_EDITING,
  boundariesWithout,
  ESCAPE,
  quoted,
  SLASH_COMMENTS,
  words,
} from '../../features/syntax/common.ts';
import type { Grammar } from '../../features/syntax/language-api.ts';
import { JVM_ANCHOR, JVM_DECLARATIONS, JVM_KEYWORDS, JVM_NUMBERS } from '../jvm/syntax.ts';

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
