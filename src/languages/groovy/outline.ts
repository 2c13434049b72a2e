import type { Outline } from '../../features/codemodel/language-api.ts';
import { blanking } from '../../features/codemodel/outline.ts';

/** A type or a modifier. It sets a declaration apart from a call without parentheses, such as `println name`. */
const TYPED = String.raw`^(?=(?:def|var|void|boolean|byte|char|short|int|long|float|double|static|final|abstract|public|protected|private|synchronized)\b|[\w.]*\b\p{Lu})[^=(]*[\p{ID_Continue}>\]]\s+(?<name>[\p{ID_Continue}$]+)`;

export const outline: Outline = {
  codeOf: blanking(
    /\/\/.*|^#!.*|\/\*[\s\S]*?(?:\*\/|$)|("""|''')(?:\\[\s\S]|[^\\])*?(?:\1|$)|"(?:\\.|\$\{[^{}\n]*\}|[^"\\\r\n])*"?|'(?:\\.|[^'\\\r\n])*'?|(?<=[~=(,] ?)\/(?:\\.|[^/\\\r\n])+\//g,
  ),
  package: /\bpackage\s+([\p{ID_Continue}$.]+)/u,
  linesEndStatements: true,
  listsConstants: true,
  declarations: [
    { pattern: /^(?:package|import)\s/d },
    {
      pattern: /^(?:[a-z-]+\s+)*@?(?<kind>class|interface|enum|record|trait)\s+(?<name>[\p{ID_Continue}$]+)/du,
      role: 'type',
    },
    { pattern: /^(?<name>\p{Lu}[\p{ID_Continue}$]*)\s*\([^()]*\)$/du, kind: 'constructor' },
    { pattern: new RegExp(String.raw`${TYPED}\s*\(`, 'du'), kind: 'method' },
    { pattern: new RegExp(String.raw`${TYPED}\s*(?:=|$)`, 'du'), kind: 'field' },
  ],
};
