import {
  BRACE_EDITING,
  BRACES,
  CONTROL_HEAD,
  ESCAPE,
  QUOTES,
  quoted,
  re,
  SLASH_COMMENTS,
  words,
} from '../../features/syntax/common.ts';
import type { Grammar, Rule, Scope } from '../../features/syntax/language-api.ts';

const MAX_STRING_LINES = 200;

const interpolated = (multiline: boolean): Scope => ({
  patterns: [
    { context: 'string', match: /\$\$/ },
    { context: 'metadata', match: /\$[A-Za-z_]\w*/ },
  ],
  switches: [{ language: 'haxe', context: 'metadata', start: /\$\{/, end: /\}/, balance: BRACES, multiline }],
});

/**
 * Any string may span lines in Haxe, so to the compiler an unclosed one runs to the next quote in the file. Here it
 * does so only if that quote stands as a closing one does.
 */
function spanningLines(quote: string, plain: string, special: string): Rule {
  const line = re`${plain}*(?:(?:${special})${plain}*)*`;
  const closer = re`(?<![=(,+:?\[] |[=(\[]|case |return )${quote}\s*(?:[;,)\]}+]|\.\w+\(|$)`;
  const match = re`${quote}(?=${line}(?:\n${line}){1,${MAX_STRING_LINES}}${closer})`;
  return { ...quoted(quote), match, multiline: true };
}

const haxe: Grammar = {
  filetype: 'haxe',
  extensions: ['.hx'],
  keywords: {
    keyword: words(`
      break case cast catch continue default do dynamic else extends extern false for if implements import in inline
      macro new null operator overload override package private public return static super switch this throw true try
      untyped using while`),
    fieldKeyword: ['var'],
    methodKeyword: ['function'],
    typeKeyword: words('class enum interface typedef'),
  },
  patterns: [
    ...SLASH_COMMENTS,
    spanningLines('"', re`[^"\\]`, ESCAPE.source),
    { ...spanningLines("'", re`[^'\\$]`, re`\\.|\$\$|\$\{[^}]*\}|\$(?!\$|\{[^}]*\})`), ...interpolated(true) },
    quoted('"'),
    { ...quoted("'"), ...interpolated(false) },
    // Two keywords that are also the names of packages.
    { context: 'code', match: /\.(?:macro|extern)\b/ },
    { context: 'regex', match: /~\//, end: /\/[gimsu]*/, skip: ESCAPE },
    { context: 'metadata', match: /@:?[A-Za-z_][\w.]*/ },
    // What a macro splices in.
    { context: 'metadata', match: /\$[A-Za-z_]\w*/ },
    { context: 'metadata', match: /#(?:if|elseif)\b(?:\s*!?[A-Za-z_][\w.]*)?/ },
    { context: 'metadata', match: /#(?:else|end|error|line)\b/ },
    { context: 'number', match: /\b0(?:[xX][\da-fA-F_]+|b[01_]+)(?:[iu]\d+)?/ },
    { context: 'number', match: /\b\d[\d_]*(?:\.(?![.A-Za-z_])[\d_]*)?(?:[eE][+-]?\d+)?(?:[iuf]\d+)?/ },
    { context: 'number', match: /\.(?<![.\w]\.)\d[\d_]*(?:[eE][+-]?\d+)?/ },
    {
      context: 'keyword',
      match: /\bfinal(?=\s+(?:class|interface|function|static|public|private|inline|override|extern)\b)/,
    },
    { context: 'fieldKeyword', match: /\bfinal\b/ },
    { context: 'typeKeyword', match: /\babstract(?=\s+_*[A-Z])/ },
    { context: 'keyword', match: /\babstract\b/ },
    { context: 'keyword', match: /\b(?:from|to|as|is)(?<=[\w)>}\]"']\s{1,4}\w{2,4})(?=\s+[A-Za-z_{(])/ },
    { context: 'keyword', match: /\b(?:get|set|never)(?<=[(,] ?\w{3,5})(?=\s*(?:,\s*\w+\s*)?\)\s*[:=])/ },
  ],
  anchor: /^\s*(?:public|private|static|override|import)\s/,
  ...BRACE_EDITING,
  indent: { ...BRACE_EDITING.indent, hanging: re`${CONTROL_HEAD}|\bfunction\b[^;{}]*$` },
};

const hxml: Grammar = {
  filetype: 'hxml',
  extensions: ['.hxml'],
  patterns: [
    { context: 'comment', match: /^\s*#.*/ },
    { context: 'keyword', match: /-(?<!\S-)-?[A-Za-z][\w-]*/ },
    quoted('"'),
    quoted("'"),
    { context: 'metadata', match: /%\w+%/ },
  ],
  autoClosingPairs: QUOTES,
  lineComment: '#',
};

export const grammars = [haxe, hxml];
