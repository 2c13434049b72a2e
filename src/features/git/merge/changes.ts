// What one side did to the base, as edits that are as small as they can be.
import { bestPairs, type Edit, editsOf, match } from './diff.ts';
import { chunksOf } from './members.ts';
import { indentOf, type Source } from './source.ts';
import type { Side } from './versions.ts';
import { likeness, termsOf } from './words.ts';

export interface Change extends Edit {
  side: Side;
  /** The stretch of the base that it could as well be in, where the same lines stand on both ends of it. */
  low: number;
  high: number;
}

export const isInsertion = ({ from, to }: Edit): boolean => from === to;
export const isDeletion = ({ start, end }: Edit): boolean => start === end;

/** The most pairs of lines that are tried as edits of each other. */
const MAX_PAIRS = 10_000;

export function findChanges(base: Source, source: Source, side: Side): Change[] {
  const edits = editsOf(match(base.keys, source.keys), source.keys.length);
  const changes: Change[] = [];
  for (const [at, edit] of edits.entries()) {
    const floor = changes.at(-1)?.to ?? 0;
    const ceiling = edits[at + 1]?.from ?? base.keys.length - 1;
    const parts: (Edit & Partial<Change>)[] =
      isInsertion(edit) || isDeletion(edit) ? [slide(base, source, edit, floor, ceiling)] : split(base, source, edit);
    for (const { from, to, start, end, low = from, high = to } of parts)
      changes.push({ from, to, start, end, low, high, side });
  }
  return changes;
}

/** A side's changes that touch, as one: it may only have broken its lines elsewhere. */
export function runsOf(changes: readonly Change[]): Change[] {
  const runs: Change[] = [];
  const last: Partial<Record<Side, Change>> = {};
  for (const change of changes) {
    const run = last[change.side];
    if (run?.to === change.from) Object.assign(run, { to: change.to, end: change.end });
    else runs.push((last[change.side] = { ...change }));
  }
  return runs;
}

/** Moves added or deleted lines to where they read as a whole: a method with its comment, not with the next one's. */
function slide(base: Source, side: Source, edit: Edit, floor: number, ceiling: number): Omit<Change, 'side'> {
  const [source, start, end] = isInsertion(edit) ? [side, edit.start, edit.end] : [base, edit.from, edit.to];
  let up = 0;
  let down = 0;
  while (edit.from + up > floor && source.keys[start + up - 1] === source.keys[end + up - 1]) up--;
  while (edit.to + down < ceiling && source.keys[start + down] === source.keys[end + down]) down++;
  const boundary = (at: number): number => {
    const { text, blanks } = source.line(at);
    return Number(blanks.length > 0) * 4 - indentOf(text).length / 100;
  };
  let best = 0;
  let most = -Infinity;
  for (let by = up; by <= down && up < down; by++) {
    const closes = source.depthOf(start + by, start + by + 1) < 0;
    const isMembers = chunksOf(source, [start + by, end + by]) !== undefined;
    const score = boundary(start + by) + boundary(end + by) + Number(isMembers) * 20 - Number(closes) * 10;
    if (score >= most) [best, most] = [by, score];
  }
  const from = edit.from + best;
  const to = edit.to + best;
  const [low, high] = isInsertion(edit) ? [edit.from + up, edit.to + down] : [from, to];
  return { from, to, start: edit.start + best, end: edit.end + best, low, high };
}

/** Parts the lines that were edited from those that were added, deleted or rewritten around them. */
function split(base: Source, side: Source, { from, to, start, end }: Edit): Edit[] {
  const count = (to - from) * (end - start);
  if (count === 1 || count > MAX_PAIRS) return [{ from, to, start, end }];
  const old = base.lines.slice(from, to).map((line) => termsOf([line]));
  const own = side.lines.slice(start, end).map((line) => termsOf([line]));
  const pairs = bestPairs(old.length, own.length, (i, j) => likeness(old[i] ?? [], own[j] ?? []));
  const parts: Edit[] = [];
  const add = (i: number, j: number): void => {
    const last = parts.at(-1);
    const part = { from: last?.to ?? from, to: from + i, start: last?.end ?? start, end: start + j };
    if (!isInsertion(part) || !isDeletion(part)) parts.push(part);
  };
  for (const [i, j] of pairs) {
    add(i, j);
    add(i + 1, j + 1);
  }
  add(old.length, own.length);
  return parts;
}
