declare module '../../core/app/language.ts' {
  interface Language {
    syntax?: SyntaxPart;
  }
}

export interface SyntaxPart {
  grammars(): Promise<readonly Grammar[]>;
  /** Files that take one of Neovim's own filetypes, by suffix: `{ '.proj': 'xml' }`. */
  filetypes?: Readonly<Record<string, string>>;
}

/** What a piece of text is. Each but `code` has a highlight group: `fieldKeyword` has `ShineFieldKeyword`. */
export const TOKEN_CONTEXTS = [
  'code',
  'invalid',
  'string',
  'comment',
  'number',
  'regex',
  'keyword',
  'fieldKeyword',
  'methodKeyword',
  'typeKeyword',
  'metadata',
  'tag',
  'attribute',
] as const;

export type TokenContext = (typeof TOKEN_CONTEXTS)[number];

/** A JavaScript regular expression, or its source. Only `\n` itself matches a line break. */
export type Pattern = RegExp | string;

/** What ends a word where a grammar does not say. */
export const PUNCTUATION = '!"#$%&\'()*+,-./:;<=>?@[\\]^`{|}~';

export type Pair = readonly [open: string, close: string];

/** The rules that apply in one place. Of two that start at the same character, a switch wins, then the earlier. */
export interface Scope {
  patterns?: readonly Rule[];
  switches?: readonly Switch[];
}

/** A token. The rules of its own scope apply inside it. */
export interface Rule extends Scope {
  context: TokenContext;
  /** The whole token or, with `end`, its start. */
  match: Pattern;
  end?: Pattern;
  /** What cannot end it, such as an escaped quote. */
  skip?: Pattern;
  /** Without it, the token also ends with its line. */
  multiline?: boolean;
  /** Its `match` may occur inside it, and then needs an `end` of its own. */
  nests?: boolean;
}

/** A stretch of another language. The rules of its own scope apply there too. */
export interface Switch extends Scope {
  /** A grammar's filetype, which may be this grammar's, or else the name of one of Neovim's syntax files. */
  language: string;
  start: Pattern;
  end: Pattern;
  /** Of the start and the end. Without it they are part of the stretch, for its rules to colour. */
  context?: TokenContext;
  multiline?: boolean;
  /** Brackets that nest inside, so that only an unpaired closer is the end. */
  balance?: Pair;
  /** The end counts even inside a string or comment of the other language, as a closing tag does. */
  hardEnd?: boolean;
}

/** How lines indent, beyond what the brackets say. */
export interface Indent {
  /** Openers and closers that work as brackets do, such as tags, or `do` and `end`. */
  blocks?: readonly (readonly [open: Pattern, close: Pattern])[];
  /** A line after which all lines are one level deeper. */
  after?: Pattern;
  /** A line after which one statement is one level deeper. */
  hanging?: Pattern;
  /** A line that the next one carries on. */
  unfinished?: Pattern;
  /** A line that carries on the one before it. */
  continuation?: Pattern;
  /** A line that sits one level inside its bracket, whatever came before it. */
  label?: Pattern;
}

/** All that Shine knows of one filetype. See `:help shine-grammar`. */
export interface Grammar extends Scope {
  filetype: string;
  /** With the dot. A grammar with none serves only as an embedded language. */
  extensions?: readonly string[];
  /** The punctuation that ends a word, as white space does. Without it, all but `_`. */
  wordBoundaries?: string;
  /** Of the text that no rule matches. Without it, `code`. */
  defaultContext?: TokenContext;
  keywords?: Readonly<Partial<Record<TokenContext, readonly string[]>>>;
  /** Text that seldom lies inside a token. After a jump in a long file, colouring starts behind such text. */
  anchor?: Pattern;
  brackets?: readonly Pair[];
  autoClosingPairs?: readonly Pair[];
  lineComment?: string;
  blockComment?: Pair;
  indent?: Indent;
}
