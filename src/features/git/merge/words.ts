// Cuts lines into words, and compares those.
import { type Edit, editsOf, flatMap, match } from './diff.ts';
import { counter, type Line, namesIn, STRING, textsOf } from './source.ts';
import { mapSides, mapVersions, SIDES, type Side, type Versions } from './versions.ts';

export interface Word {
  text: string;
  /** The white space before it. */
  lead: string;
  key: string;
  /** It may be in a comment that lasts to the end of the line. */
  trailing?: boolean;
}

/** A number is one word with its dots and dashes, since half of one version or date and half of another is neither. */
const WORD = String.raw`v?\d[\w.:-]*\w|[\p{L}\p{N}_$\u{80}-\u{10ffff}]+|[-+*/%&|^<>!=]=+|&&|\|\||\+\+|--|->|=>|\S`;
const WORDS = new RegExp(String.raw`(\s*)(?:(${STRING.source})|${WORD})`, 'gu');
/** Inside quotes the spacing counts, and only it parts words: a path or a pattern is one. */
const QUOTED = /^.|\s+|\S+?(?=\s|.$)|.$/gsu;
/** The share of words that two texts must have in common, for one to count as an edit of the other. */
export const MIN_LIKENESS = 0.5;
export const MAX_WORDS = 5000;

export function wordsOf(lines: readonly Line[]): Word[] {
  const words: Word[] = [];
  let rest = '';
  for (const [at, { text, code, blanks }] of lines.entries()) {
    const kept = text.trimEnd();
    let trailing = false;
    rest += at > 0 ? ['', ...blanks, ''].join('\n') : '';
    WORDS.lastIndex = 0;
    for (let found = WORDS.exec(kept); found; found = WORDS.exec(kept)) {
      const { 1: lead = '', 2: quoted } = found;
      const start = found.index + lead.length;
      trailing ||= !quoted && (kept.startsWith('//', start) || kept.startsWith('#', start));
      rest += lead;
      for (const word of quoted?.match(QUOTED) ?? [found[0].slice(lead.length)]) {
        words.push({ text: word, lead: rest, key: quoted || code[start] !== ' ' ? word : `\0${word}`, trailing });
        rest = '';
      }
    }
    rest += text.slice(kept.length);
  }
  return [...words, { text: '', lead: rest, key: '' }];
}

export const keysOf = (words: readonly Word[]): string[] => words.map(({ key }) => key);

export const startsLine = (words: readonly Word[], at: number): boolean =>
  at === 0 || !words[at]?.key || words[at].lead.includes('\n');

/** Added or deleted words that could stand in several places are put where they are whole lines. */
export function compareWords(old: readonly Word[], own: readonly Word[]): { partners: Int32Array; edits: Edit[] } {
  const partners = match(keysOf(old), keysOf(own));
  const found = editsOf(partners, own.length);
  const edits: Edit[] = [];
  for (const [at, edit] of found.entries()) {
    const { from, to } = edit;
    const [words, start, end] = from === to ? [own, edit.start, edit.end] : [old, from, to];
    const floor = edits.at(-1)?.to ?? 0;
    const ceiling = found[at + 1]?.from ?? old.length;
    let up = 0;
    let down = 0;
    if (from === to || edit.start === edit.end) {
      while (from + up > floor && words[start + up - 1]?.key === words[end + up - 1]?.key) up--;
      while (to + down < ceiling && words[start + down]?.key === words[end + down]?.key) down++;
    }
    const isLines = (by: number): boolean => startsLine(words, start + by) && startsLine(words, end + by);
    const by = [0, ...Array.from({ length: down - up + 1 }, (_, nth) => down - nth)].find(isLines) ?? 0;
    for (let passed = from + by; passed < from; passed++) partners[passed + to - from] = edit.end + passed - from;
    for (let passed = 0; passed < by; passed++) partners[from + passed] = edit.start + passed;
    partners.fill(-1, from + by, to + by);
    edits.push({ from: from + by, to: to + by, start: edit.start + by, end: edit.end + by });
  }
  return { partners, edits };
}

export interface WordEdit extends Edit {
  side: Side;
}

export interface Compared {
  words: Versions<Word[]>;
  /** For each word of the base, its place in a side, or -1. */
  partners: Record<Side, Int32Array>;
  edits: WordEdit[];
}

/** What each side did to the words of the base. Nothing, if there are too many. */
export function compareSides(lines: Versions<readonly Line[]>): Compared | undefined {
  const words = mapVersions(lines, wordsOf);
  if (Object.values(words).some(({ length }) => length > MAX_WORDS)) return undefined;
  const compared = mapSides((side) => compareWords(words.base, words[side]));
  const edits = SIDES.flatMap((side) =>
    compared[side].edits.map(({ from, to, start, end }) => ({ from, to, start, end, side })),
  );
  return { words, partners: mapSides((side) => compared[side].partners), edits };
}

export const TERM = /[\p{L}\p{N}_$]+/gu;

/** The sorted words of some lines, without their punctuation unless one has nothing else. */
export const termsOf = (lines: readonly Line[]): string[] =>
  flatMap(lines, ({ text }) => text.match(TERM) ?? text.match(/\S/g) ?? []).sort();

/** Whether no word is more or less frequent than the sides made it, as when both moved it to another line. */
export function accountsForWords(lines: Versions<readonly Line[]>, merged: readonly string[]): boolean {
  const terms = mapVersions(lines, (all) => namesIn(textsOf(all).join(' ')));
  const own = namesIn(merged.join(' '));
  const { base, ours, theirs } = mapVersions(terms, counter);
  const count = counter(own);
  return terms.base.every((term) => {
    const a = ours(term) - base(term);
    const b = theirs(term) - base(term);
    const gain = count(term) - base(term);
    return Math.min(a, 0) + Math.min(b, 0) <= gain && gain <= Math.max(a, 0) + Math.max(b, 0);
  });
}

/** From 0 to 1, or 0 where they are too unlike. Both are `termsOf` something. */
export function likeness(a: readonly string[], b: readonly string[]): number {
  let shared = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const own = a[i] ?? '';
    const other = b[j] ?? '';
    if (own === other) shared++;
    if (own <= other) i++;
    if (other <= own) j++;
  }
  const share = (2 * shared) / (a.length + b.length);
  return share >= MIN_LIKENESS ? share : 0;
}
