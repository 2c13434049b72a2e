// Merges changes to different words of the same lines.
import { changed, type Edit, editsOf, flatMap, isSame, match } from './diff.ts';
import { counter, hasLetter, type Line, namesIn, STRING, textsOf } from './source.ts';
import { mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';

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
const MIN_LIKENESS = 0.5;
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

const countLines = (words: readonly Word[], from: number, to: number): number =>
  words.slice(from, to).filter((_, nth) => startsLine(words, from + nth)).length;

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

/** The merged lines. Nothing, if the sides change the same word or words that touch, or if one rewrote the text. */
export function mergeWords(lines: Versions<readonly Line[]>): string[] | undefined {
  const words = mapVersions(lines, wordsOf);
  if (Object.values(words).some(({ length }) => length === 1 || length > MAX_WORDS)) return undefined;
  const keys = mapVersions(words, keysOf);
  const compared = { ours: compareWords(words.base, words.ours), theirs: compareWords(words.base, words.theirs) };
  const partners = { ours: compared.ours.partners, theirs: compared.theirs.partners };
  const edits = SIDES.flatMap((side) =>
    compared[side].edits.map(({ from, to, start, end }) => ({ from, to, start, end, side })),
  );
  const added = ({ side, start, end }: Edit & { side: Side }): string[] => keys[side].slice(start, end);
  const isRewritten = (side: Side): boolean => {
    const kept = partners[side].filter((partner) => partner >= 0).length - 1;
    return kept < MIN_LIKENESS * (Math.min(keys.base.length, keys[side].length) - 1);
  };
  // A version may also be written as several numbers.
  const setsNumber = (side: Side) => edits.some((edit) => edit.side === side && /^\d+$/.test(added(edit).join()));
  const isVersion = SIDES.every(setsNumber) && keys.base.some((key) => /version/i.test(key));
  if (isVersion || SIDES.some(isRewritten)) return undefined;

  const merged: Word[] = [];
  let at = 0;
  const leadAt = (index: number, side: Side): string | undefined => words[side][partners[side][index] ?? -1]?.lead;
  const copyTo = (end: number): void => {
    for (const { lead, text, key, trailing } of words.base.slice(at, end)) {
      merged.push({
        text,
        key,
        trailing,
        lead: changed(lead, leadAt(at, 'ours') ?? lead, leadAt(at, 'theirs') ?? lead),
      });
      at++;
    }
  };
  type Own = (typeof edits)[number];
  /** The same edit, or one that puts the same words in and deletes more beside them. */
  const covers = (a: Own, b: Own): boolean =>
    a.side !== b.side &&
    isSame(added(a), added(b)) &&
    (a.from === b.from && a.to === b.to
      ? a.side === 'ours'
      : b.from < b.to && a.from <= b.from && b.to <= a.to && (a.from === b.from || a.to === b.to));
  const addsLine = ({ side, from, to, start, end }: Own): boolean =>
    countLines(words[side], start, end) > countLines(words.base, from, to);
  /** Lines that both sides add with only punctuation between them, such as a shared `);`, have no order. */
  const touch = (a: Own, b: Own): boolean =>
    b.from <= a.to ||
    (a.side !== b.side && addsLine(a) && addsLine(b) && !hasLetter(keys.base.slice(a.to, b.from).join('')));
  let last: Own | undefined;
  for (const edit of edits.filter((b) => !edits.some((a) => covers(a, b))).sort((a, b) => a.from - b.from)) {
    if (last && touch(last, edit)) return undefined;
    copyTo(edit.from);
    for (const [nth, word] of words[edit.side].slice(edit.start, edit.end).entries()) {
      const old = words.base[at]?.lead;
      const other = nth === 0 && edit.to > at ? leadAt(at, otherThan(edit.side)) : undefined;
      merged.push(other !== undefined && word.lead === old ? { ...word, lead: other } : word);
    }
    at = edit.to;
    last = edit;
  }
  copyTo(words.base.length);
  // One side has joined two lines, and the other has ended the first with a comment.
  const isSwallowed = ({ text, lead, trailing }: Word, nth: number) =>
    merged[nth - 1]?.trailing && text && !trailing && !lead.includes('\n');
  return merged.some(isSwallowed)
    ? undefined
    : merged
        .map(({ lead, text }) => lead + text)
        .join('')
        .split('\n');
}
