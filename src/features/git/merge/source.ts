// One version of a file, as the resolver compares it: by the lines that are not blank, whatever their spacing.
import type { Member, MergeSyntax } from '../language-api.ts';
import { flatMap } from './diff.ts';

export interface Line {
  text: string;
  /** The text with spaces for its comments and strings. */
  code: string;
  /** The blank lines above it. */
  blanks: string[];
  offset: number;
}

export const STRING = /(?<!\\)(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/;
/** Finds what keeps its spacing, a gap between two words, or other white space. */
const spacing = (kept: string): RegExp =>
  new RegExp(String.raw`(${kept})|(?<=[\p{L}\p{N}_$])(\s)\s*(?=[\p{L}\p{N}_$])|\s+`, 'gu');
const SPACING = spacing(STRING.source);
const MARKUP_SPACING = spacing(String.raw`>\s*[^<>\s][^<>]*</|${STRING.source}`);
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*/gu;

export const indentOf = (text: string): string => text.slice(0, text.length - text.trimStart().length);
/** Or a digit. */
export const hasLetter = (text: string): boolean => /[\p{L}\p{N}]/u.test(text);
export const namesIn = (code: string): string[] => code.match(NAME) ?? [];
export const textsOf = (lines: readonly Line[]): string[] => flatMap(lines, ({ blanks, text }) => [...blanks, text]);

export function hasWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); word && at >= 0; at = text.indexOf(word, at + 1)) {
    if (!/[\p{L}\p{N}_$]/u.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}

export function counter(items: readonly string[]): (item: string) => number {
  const counts = new Map<string, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return (item) => counts.get(item) ?? 0;
}

/** A version as a whole. */
export class Text {
  private blanked?: string;
  private found?: Member[];
  private counts?: (name: string) => number;
  private readonly words = new Map<string, boolean>();

  constructor(
    readonly text: string,
    readonly syntax: MergeSyntax | undefined,
  ) {}

  get code(): string {
    return (this.blanked ??= this.syntax?.codeOf(this.text) ?? this.text);
  }

  get declarations(): Member[] {
    return (this.found ??= this.syntax?.membersOf(this.text) ?? []);
  }

  parses(): boolean {
    if (!this.syntax || this.syntax.parses) return this.syntax?.parses?.(this.text) ?? true;
    const code = this.code;
    const open: number[] = [];
    for (let at = 0; at < code.length; at++) {
      const kind = bracketAt(code, at);
      if (kind > 0) open.push(kind);
      else if (kind < 0 && open.pop() !== -kind) return false;
    }
    return open.length === 0;
  }

  /** How many of its members have a name. */
  countOf(name: string): number {
    return (this.counts ??= counter(this.declarations.map((member) => member.name)))(name);
  }

  /** Whether its code has a word. */
  has(word: string): boolean {
    let found = this.words.get(word);
    if (found === undefined) this.words.set(word, (found = this.text.includes(word) && hasWord(this.code, word)));
    return found;
  }
}

function keyOf(text: string, syntax: MergeSyntax | undefined): string {
  if (!syntax) return text;
  if (!syntax.isMarkup && !text.includes('\t')) return text.replace(SPACING, '$1$2');
  return text.replace(syntax.isMarkup ? MARKUP_SPACING : SPACING, (_, kept, gap) => kept ?? (gap ? ' ' : ''));
}

export class Source extends Text {
  /** The last is empty, and holds the blank lines at the end. */
  readonly lines: Line[] = [];
  /** Equal for lines that differ only in spacing. */
  readonly keys: string[] = [];
  private all?: Member[];

  /** `known` remembers keys from one version to the next. */
  constructor(rows: readonly string[], syntax: MergeSyntax | undefined, known: Map<string, string>) {
    super(rows.join('\n'), syntax);
    const whole = this.code;
    let blanks: string[] = [];
    let offset = 0;
    for (const text of rows) {
      let key = known.get(text);
      if (key === undefined) known.set(text, (key = keyOf(text.trim(), syntax)));
      if (key) {
        const code = whole.slice(offset, offset + text.length);
        this.lines.push({ text, code, blanks, offset });
        // A line that was commented out is another line.
        this.keys.push(code.trim() ? key : `\0${key}`);
        blanks = [];
      } else blanks.push(text);
      offset += text.length + 1;
    }
    this.lines.push({ text: '', code: '', blanks, offset });
    this.keys.push('\0');
  }

  line(at: number): Line {
    return (at < 0 ? undefined : this.lines[at]) ?? { text: '', code: '', blanks: [], offset: this.text.length };
  }

  textOn(from: number, to: number): string {
    return this.text.slice(this.line(from).offset, this.line(to).offset);
  }

  codeOn(from: number, to: number): string {
    return this.code.slice(this.line(from).offset, this.line(to).offset);
  }

  /** How many of some lines are more than a comment. */
  countCode(from: number, to: number): number {
    return this.lines.slice(from, to).filter(({ code }) => code.trim()).length;
  }

  /** Its declarations and imports, in the order of the text. */
  get members(): Member[] {
    if (this.all) return this.all;
    const imports = this.lines
      .filter(({ code }) => this.syntax?.imports?.test(code))
      .map(({ code, offset }) => ({ name: code.trim(), start: offset, end: offset + code.length }));
    return (this.all = [...imports, ...this.declarations].sort((a, b) => a.start - b.start));
  }

  /** How many more brackets and blocks some lines open than they close. */
  depthOf(from: number, to: number): number {
    const start = this.line(from).offset;
    const end = this.line(to).offset;
    let depth = this.syntax?.blocks ? wordDepth(this.syntax, this.textOn(from, to)) : 0;
    for (let at = start, { code } = this; at < end; at++) depth += Math.sign(bracketAt(code, at));
    return depth;
  }
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** How many more blocks a text opens than it closes, by other marks than brackets. */
export const wordDepth = (syntax: MergeSyntax | undefined, text: string): number =>
  syntax?.blocks ? count(text, syntax.blocks[0]) - count(text, syntax.blocks[1]) : 0;

const BRACKETS = Int8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  return '{(['.indexOf(char) - '})]'.indexOf(char);
});

/** From 1 to 3 for an opening bracket, the negative for its partner, and 0 for any other character. */
export const bracketAt = (code: string, at: number): number => BRACKETS[Math.min(code.charCodeAt(at), 127)] ?? 0;
