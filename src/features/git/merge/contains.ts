// Finds that one side has made all of the other's change, and perhaps more, as after a cherry-pick.
import { type Edit, flatMap } from './diff.ts';
import { hasLetter, type Line, type Text } from './source.ts';
import { otherThan, type Side, type Versions } from './versions.ts';
import { compareWords, keysOf, MAX_WORDS, startsLine, TERM, type Word, wordsOf } from './words.ts';

/** `whole` is the side that may contain the change from `base` to `part`. */
interface Roles<T> {
  base: T;
  part: T;
  whole: T;
}

/** `files` are the versions that the lines are from. They tell which names `whole` has changed throughout. */
export function containsChange(lines: Roles<readonly Line[]>, files: Roles<Text>): boolean {
  const isCode = files.base.syntax !== undefined;
  const isLost = (name: string): boolean => isCode && files.base.has(name) && !files.whole.has(name);
  const termsIn = (all: readonly Line[]): string[] => flatMap(all, ({ text }) => text.match(TERM) ?? []);
  const known = new Set(termsIn([...lines.base, ...lines.whole]));
  // This spares most places the comparison.
  if (termsIn(lines.part).some((term) => !known.has(term) && !isLost(term))) return false;
  // Where indentation may matter, only whole lines are compared.
  const split = (all: readonly Line[]): Word[] =>
    isCode ? wordsOf(all) : all.map(({ text }) => ({ text, key: text, lead: '\n' }));
  const words = { base: split(lines.base), part: split(lines.part), whole: split(lines.whole) };
  const isRenamed = (from: string, to: string): boolean => isLost(from) && !files.base.has(to) && !files.part.has(to);
  return Object.values(words).every(({ length }) => length <= MAX_WORDS) && containsWords(words, isRenamed);
}

/** Whether the other side has new code between two of a side's new lines in a row. The side may have dropped it since. */
export function isInterrupted(keys: Versions<readonly string[]>, side: Side): boolean {
  const [base, own, other] = [new Set(keys.base), new Set(keys[side]), keys[otherThan(side)]];
  const isNew = (key: string): boolean => !base.has(key) && hasLetter(key);
  const inOther = new Map(other.map((key, at) => [key, at] as const).reverse());
  const places = keys[side].map((key) => (isNew(key) ? inOther.get(key) : undefined));
  const isExtra = (key: string): boolean => isNew(key) && !own.has(key) && !key.startsWith('\0');
  return places.some((from, at) => from !== undefined && other.slice(from, places[at + 1] ?? 0).some(isExtra));
}

const countKept = (partners: Int32Array): number => partners.reduce((count, at) => count + Number(at >= 0), 0);

function startsStatement(words: readonly Word[], at: number): boolean {
  const [before = ';', own = ''] = [words[at - 1]?.key, words[at]?.key];
  const goesOn = /^(?:[-+*/%.?:=()&|]+|else)$/.test(before) || /^[-+*/%.?:=&|]+$/.test(own);
  return !own || (startsLine(words, at) && !goesOn);
}

const depthAt = (words: readonly Word[], at: number): number =>
  words.slice(0, at).reduce((depth, { key }) => depth + Number(key === '{') - Number(key === '}'), 0);

/** Whether `whole` has each run of words that `part` put in, unbroken, and none that it took out. */
function containsWords(
  { base, part, whole }: Roles<readonly Word[]>,
  isRenamed: (from: string, to: string) => boolean,
): boolean {
  const { partners: inPart, edits } = compareWords(base, part);
  const added = edits.filter(({ start, end }) => start < end);
  // Any rewrite would contain a deletion, or a bracket.
  if (!added.some(({ start, end }) => hasLetter(keysOf(part.slice(start, end)).join('')))) return false;

  const { partners: inWhole, edits: further } = compareWords(part, whole);
  for (const { from, to, start, end } of further) {
    const isOneForOne = to - from === 1 && end - start === 1;
    if (isOneForOne && isRenamed(part[from]?.key ?? '', whole[start]?.key ?? '')) inWhole[from] = start;
  }
  const placeOf = (at: number): number => (at < 0 ? -1 : (inWhole[at] ?? whole.length));
  const isKept = ({ start, end }: Edit): boolean => {
    const first = placeOf(start);
    const after = placeOf(start) + end - start;
    if (first < 0 || !inWhole.subarray(start, end).every((at, nth) => at === first + nth)) return false;
    // More words in their statement, as `* 2` after `+ y`, or a block around them, would change what they mean.
    const opens = placeOf(start - 1) === first - 1 || (startsLine(part, start) && startsStatement(whole, first));
    const closes = placeOf(end) === after || (startsLine(part, end) && startsStatement(whole, after));
    return opens && closes && depthAt(part, start) === depthAt(whole, first);
  };
  return added.every(isKept) && countKept(compareWords(base, whole).partners) <= countKept(inPart.map(placeOf));
}
