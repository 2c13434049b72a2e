// Pieces that many grammars share.
import { type Grammar, type Indent, type Pair, PUNCTUATION, type Rule } from './language-api.ts';

/** A pattern's source from a template, in which backslashes stay as written. */
export const re = String.raw;

export const words = (text: string): string[] => text.trim().split(/\s+/);

/** Word boundaries for a language whose names may hold these characters. */
export const boundariesWithout = (characters: string): string =>
  [...PUNCTUATION].filter((char) => !characters.includes(char)).join('');

/** A letter of any script, or an underscore. */
export const LETTER = /[^\s!-@[-^`{-~]/.source;

export const ESCAPE = /\\./;

/** A string that ends with its line at the latest. */
export const quoted = (quote: string): Rule => ({ context: 'string', match: quote, end: quote, skip: ESCAPE });

export const BLOCK_COMMENT: Rule = { context: 'comment', match: /\/\*/, end: /\*\//, multiline: true };
export const SLASH_COMMENTS: Rule[] = [{ context: 'comment', match: /\/\/.*/ }, BLOCK_COMMENT];

export const BRACES: Pair = ['{', '}'];
export const BRACKETS: Pair[] = [['(', ')'], ['[', ']'], BRACES];
export const QUOTES: Pair[] = [
  ['"', '"'],
  ["'", "'"],
];

/**
 * Matches a character where an operand may start: not after a name, a number, a closing bracket or a string, unless
 * that name is one of these keywords. The character comes first because Neovim can search for it quickly.
 */
export function atOperand(char: string, keywords: string): string {
  const afterOperand = re`(?:[\w$)\]"']|[^\t -~]|\+\+|--|\*\/)\s{0,24}${char}`;
  return re`${char}(?:(?<!${afterOperand})|(?<=\b(?:${words(keywords).join('|')})\s{0,4}${char}))`;
}

/** A line such as `if (ready)`, with its body still to come. */
export const CONTROL_HEAD = re`^\s*(?:\}\s*)?(?:(?:else\s+)?(?:if|for|while)\b.*\)|else|do|try)\s*$`;

const BRACE_INDENT: Indent = {
  after: /^\s*(?:case\b.*|default\s*)(?::|->)\s*$/,
  hanging: CONTROL_HEAD,
  unfinished: /(?:[^+]\+|[=?]|&&|\|\||\s[-*/])\s*$/,
  continuation: /^\s*(?:[?*]?\.(?![.\d])|&&|\|\||[?:+]\s)/,
  label: /^\s*(?:case\b|default\s*(?::|->))/,
};

/** Editing in a language that descends from C. */
export const BRACE_EDITING = {
  brackets: BRACKETS,
  autoClosingPairs: [...BRACKETS, ...QUOTES],
  lineComment: '//',
  blockComment: ['/*', '*/'],
  indent: BRACE_INDENT,
} satisfies Partial<Grammar>;
