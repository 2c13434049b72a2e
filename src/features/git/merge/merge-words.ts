// Merges changes to different words of the same lines.
import { countsTwice, editsReplacedEntry, haveClash } from './clashes.ts';
import { changed, isSame } from './diff.ts';
import { hasLetter, type Line } from './source.ts';
import { mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';
import { compareSides, keysOf, MIN_LIKENESS, startsLine, type Word, type WordEdit } from './words.ts';

const countLines = (words: readonly Word[], from: number, to: number): number =>
  words.slice(from, to).filter((_, nth) => startsLine(words, from + nth)).length;

/** The merged lines. Nothing, if the sides change the same word or words that touch, or if one rewrote the text. */
export function mergeWords(lines: Versions<readonly Line[]>): string[] | undefined {
  const compared = compareSides(lines);
  if (!compared || Object.values(compared.words).some(({ length }) => length === 1)) return undefined;
  const { words, partners, edits } = compared;
  const keys = mapVersions(words, keysOf);
  const added = ({ side, start, end }: WordEdit): string[] => keys[side].slice(start, end);
  const isRewritten = (side: Side): boolean => {
    const kept = keys.base.filter((key, at) => (partners[side][at] ?? -1) >= 0 && hasLetter(key)).length;
    return kept < MIN_LIKENESS * Math.min(...[keys.base, keys[side]].map((all) => all.filter(hasLetter).length));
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
  const wholeLinesOf = ({ from, to }: WordEdit): number => Math.max(countLines(words.base, from, to + 1) - 1, 0);
  /** The same edit, or one that puts the same words in and deletes more beside them, short of a whole line. */
  const covers = (a: WordEdit, b: WordEdit): boolean =>
    a.side !== b.side &&
    isSame(added(a), added(b)) &&
    (a.from === b.from && a.to === b.to
      ? a.side === 'ours'
      : b.from < b.to &&
        a.from <= b.from &&
        b.to <= a.to &&
        (a.from === b.from || a.to === b.to) &&
        wholeLinesOf(a) === wholeLinesOf(b));
  const addsLine = ({ side, from, to, start, end }: WordEdit): boolean =>
    countLines(words[side], start, end) > countLines(words.base, from, to);
  /** It adds or drops whole items of a list. Their comma stands between them and the next. */
  const isItem = (edit: WordEdit): boolean =>
    (edit.from === edit.to ? added(edit).at(-1) : edit.start === edit.end && keys.base[edit.to - 1]) === ',' &&
    /^[(,]$/.test(keys.base[edit.from - 1] ?? '');
  /** Lines that both sides add with only punctuation between them, such as a shared `);`, have no order. */
  const touch = (a: WordEdit, b: WordEdit): boolean =>
    b.from < a.to ||
    (b.from === a.to && !(isItem(a) && b.from < b.to && b.start < b.end && !added(b).includes(','))) ||
    (a.side !== b.side && addsLine(a) && addsLine(b) && !hasLetter(keys.base.slice(a.to, b.from).join('')));
  let last: WordEdit | undefined;
  const distinct = edits.filter((b) => !edits.some((a) => covers(a, b))).sort((a, b) => a.from - b.from);
  if (editsReplacedEntry(distinct, words.base)) return undefined;
  if (haveClash(distinct, words) || (distinct.length < edits.length && countsTwice(compared))) return undefined;
  for (const edit of distinct) {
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
