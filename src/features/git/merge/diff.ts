// Patience diff: rare items anchor the comparison, as in git's merge, so a `}` does not pair two unrelated blocks.

/** From the first index, up to but not including the second. */
export type Range = [from: number, to: number];

/** A stretch of the base, and what a side has in its place. */
export interface Edit {
  from: number;
  to: number;
  start: number;
  end: number;
}

/** The most cells in the table of an exact comparison. */
const MAX_CELLS = 1 << 20;
const MAX_DEPTH = 50;

/** The lists with a number for each item, which is the same for equal items. */
export function numbered(...lists: readonly (readonly string[])[]): number[][] {
  const [first = []] = lists;
  const known = new Map<string, number>();
  const all: number[][] = [];
  let unused = 0;
  for (const list of lists) {
    const numbers: number[] = [];
    const guide = all[0];
    // Most items follow as they do in the first list, and comparing is quicker than hashing.
    let next = 0;
    for (const item of list) {
      let number = guide && item === first[next] ? guide[next] : known.get(item);
      if (number === undefined) known.set(item, (number = guide ? first.length + unused++ : numbers.length));
      if (number === guide?.[next]) next++;
      else if (number < first.length) next = number + 1;
      numbers.push(number);
    }
    all.push(numbers);
  }
  return all;
}

type Items = readonly number[];

/** For each item of `a`, the index of its partner in `b`, or -1. Partners come in order. */
export function match(a: readonly string[], b: readonly string[]): Int32Array {
  const [left = [], right = []] = numbered(a, b);
  return matchNumbers(left, right);
}

/** As `match`, for lists that were `numbered` together. */
export function matchNumbers(a: Items, b: Items): Int32Array {
  const partners = new Int32Array(a.length).fill(-1);
  const seen = new Int32Array(a.reduce((most, item) => Math.max(most, item), 0) + 1);
  const compare = (from: number, to: number, start: number, end: number, depth: number): void => {
    while (from < to && start < end && a[from] === b[start]) partners[from++] = start++;
    while (from < to && start < end && a[to - 1] === b[end - 1]) partners[--to] = --end;
    if (from === to || start === end || depth > MAX_DEPTH) return;
    const left = a.slice(from, to);
    const right = b.slice(start, end);
    const isSmall = left.length * right.length <= MAX_CELLS;
    const unique = findUnique(left, right, seen);
    const anchors = longestRun(unique.some((at) => at >= 0) || isSmall ? unique : findRepeated(left, right));
    let at = from;
    let other = start;
    for (let nth = 0; nth < anchors.length; nth++) {
      const i = from + nth;
      const j = start + (anchors[nth] ?? -1);
      if (j < start) continue;
      if (at < i && other < j) compare(at, i, other, j, depth + 1);
      partners[i] = j;
      at = i + 1;
      other = j + 1;
    }
    if (at > from) compare(at, to, other, end, depth + 1);
    const exact = at > from ? [] : bestPairs(left.length, right.length, (i, j) => Number(left[i] === right[j]));
    for (const [i, j] of exact) partners[from + i] = start + j;
  };
  compare(0, a.length, 0, b.length, 0);
  return partners;
}

/**
 * For each item of `a`, its place in `b` if each list has it once, or else a negative number.
 * `seen` has a 0 for each number of `a`, before and after.
 */
function findUnique(a: Items, b: Items, seen: Int32Array): number[] {
  for (let at = 0; at < a.length; at++) seen[a[at] ?? 0] = seen[a[at] ?? 0] ? -1 : at + 1;
  const places = a.map(() => -1);
  for (let at = 0; at < b.length; at++) {
    const own = (seen[b[at] ?? 0] ?? 0) - 1;
    if (own >= 0) places[own] = places[own] === -1 ? at : -2;
  }
  for (const item of a) seen[item] = 0;
  return places;
}

/** Pairs the nth place of each item in one list with its nth place in the other. */
function findRepeated(a: Items, b: Items): number[] {
  const places = new Map<number, number[]>();
  for (const [at, item] of [...b.entries()].reverse()) if (!places.get(item)?.push(at)) places.set(item, [at]);
  return a.map((item) => places.get(item)?.pop() ?? -1);
}

/** The places, with a negative number for all but their longest rising run. */
function longestRun(places: readonly number[]): readonly number[] {
  const found = places.filter((place) => place >= 0);
  if (found.every((place, at) => at === 0 || place > (found[at - 1] ?? 0))) return places;
  const tails: number[] = [];
  const before = places.map((place, at) => {
    if (place < 0) return -1;
    let low = 0;
    for (let high = tails.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((places[tails[middle] ?? 0] ?? 0) < place) low = middle + 1;
      else high = middle;
    }
    tails[low] = at;
    return low > 0 ? (tails[low - 1] ?? -1) : -1;
  });
  const run = places.map(() => -1);
  for (let at = tails.at(-1) ?? -1; at >= 0; at = before[at] ?? -1) run[at] = places[at] ?? -1;
  return run;
}

/** The pairs of indices, in order, whose scores have the highest sum. Too large a table gives none. */
export function bestPairs(rows: number, columns: number, score: (row: number, column: number) => number): Range[] {
  if (rows * columns > MAX_CELLS) return [];
  const sums = new Float32Array((rows + 1) * (columns + 1));
  const sum = (i: number, j: number): number => sums[i * (columns + 1) + j] ?? 0;
  for (let i = rows - 1; i >= 0; i--) {
    for (let j = columns - 1; j >= 0; j--) {
      sums[i * (columns + 1) + j] = Math.max(sum(i + 1, j), sum(i, j + 1), sum(i + 1, j + 1) + score(i, j));
    }
  }
  const pairs: Range[] = [];
  for (let i = 0, j = 0; i < rows && j < columns; ) {
    const own = score(i, j);
    if (own > 0 && sum(i, j) === Math.fround(sum(i + 1, j + 1) + own)) pairs.push([i++, j++]);
    else if (sum(i, j) === sum(i + 1, j)) i++;
    else j++;
  }
  return pairs;
}

/** What lies between the partners that `match` found. `length` is that of its second list. */
export function editsOf(partners: Int32Array, length: number): Edit[] {
  const edits: Edit[] = [];
  let from = 0;
  let start = 0;
  for (let at = 0; at <= partners.length; at++) {
    const partner = partners[at] ?? length;
    if (partner < 0) continue;
    if (at > from || partner > start) edits.push({ from, to: at, start, end: partner });
    from = at + 1;
    start = partner + 1;
  }
  return edits;
}

export const isSame = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((item, at) => item === b[at]);

/** The side that changed a value; ours if both did. */
export const changed = <T>(base: T, ours: T, theirs: T): T => (ours === base ? theirs : ours);

/** As the method of arrays, which takes several times as long. */
export function flatMap<T, U>(items: readonly T[], listOf: (item: T) => readonly U[]): U[] {
  const all: U[] = [];
  for (let at = 0; at < items.length; at++) {
    const list = listOf(items[at] as T);
    for (let nth = 0; nth < list.length; nth++) all.push(list[nth] as U);
  }
  return all;
}

export const within = <T>(list: readonly T[], ranges: readonly Range[]): T[] =>
  flatMap(ranges, (range) => list.slice(...range));
