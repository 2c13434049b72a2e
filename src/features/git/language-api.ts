declare module '../../core/app/language.ts' {
  interface Language {
    /** What `git resolve --auto` needs to know of one of its files. Without it, the file merges by lines and words. */
    merge?: (file: string) => Promise<MergeSyntax>;
  }
}

export interface MergeSyntax {
  /** The text with spaces for each comment and string. */
  codeOf(text: string): string;
  /** The declarations whose order does not matter, at any depth. */
  membersOf(text: string): Member[];
  /** It has elements, not statements. */
  isMarkup?: boolean;
  /** Without it, a text parses if the brackets of its code pair up. */
  parses?(text: string): boolean;
  /** A line that is one import. The group `path` is what it imports, and `alias` its other name, if it has one. */
  imports?: RegExp;
  /** A pattern for the word that such a line starts with. It is `import` unless given. */
  importWord?: string;
  /** Whether an import can have an effect although no code names it. */
  actsUnnamed?(line: string): boolean;
  /** An import also brings names other than its own, so one that both sides still have, or one added, is never dropped. */
  importsBringMore?: boolean;
  /** What nests as brackets do. Both need the `g` flag. */
  blocks?: readonly [open: RegExp, close: RegExp];
  /** A line that starts the next branch of such a block. */
  branch?: RegExp;
}

export interface Member {
  /** With the names of the members around it. */
  name: string;
  /** The types of its parameters, in a language where they tell methods of one name apart. */
  parameters?(): string | undefined;
  /** It is an item of a list, with commas between. */
  listed?: boolean;
  /** Offsets in the text, with its annotations and its semicolon. */
  start: number;
  end: number;
}
