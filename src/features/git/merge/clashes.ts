// Tells when changes to different words are two ways to one end, so that both together are wrong.
import type { Edit } from './diff.ts';
import { hasLetter, type Line } from './source.ts';
import { mapSides, mapVersions, otherThan, SIDES, type Side, type Versions } from './versions.ts';
import { compareWords, keysOf, MAX_WORDS, type Word, wordsOf } from './words.ts';

export interface WordEdit extends Edit {
  side: Side;
}

const OPERATOR = /^(?:[-+*/%!]|[-+*/%<>!=]=+|&&|\|\||\+\+|--)$/;
const ACCESS = /^(?:public|protected|private|internal)$/;
const SEPARATOR = /^[,;{}]$/;

/** Without a space before it, an angle bracket is more likely around a type. */
const isOperator = ({ key, lead }: Word): boolean => OPERATOR.test(key) || (/^[<>]$/.test(key) && lead !== '');

/** `edits` are in the order of the base, each only once. */
export function haveClash(edits: readonly WordEdit[], words: Versions<readonly Word[]>): boolean {
  const added = ({ side, start, end }: WordEdit): Word[] => words[side].slice(start, end);
  const changesLogic = (edit: WordEdit): boolean =>
    added(edit).some(isOperator) || words.base.slice(edit.from, edit.to).some(isOperator);
  const termsOf = (edit: WordEdit): string[] =>
    added(edit).flatMap(({ key }) => (ACCESS.test(key) ? 'public' : hasLetter(key) && key[0] !== '\0' ? key : []));
  const [terms, isLogic] = [edits.map(termsOf), edits.map(changesLogic)];
  return edits.some((first, at) => {
    let isOneExpression = true;
    let from = first.to;
    for (let nth = at + 1; nth < edits.length; nth++) {
      const next = edits[nth] as WordEdit;
      const between = words.base.slice(from, next.from);
      if (between.some(({ key, lead }) => /^[;{}]$/.test(key) || lead.includes('\n\n'))) return false;
      isOneExpression &&= !between.some(({ key }) => SEPARATOR.test(key));
      from = next.to;
      if (next.side === first.side) continue;
      // As `i <= n` and `i < n + 1`, or as a parameter that one side put first and the other last.
      if (isOneExpression && isLogic[at] && isLogic[nth]) return true;
      const isAdded = first.from === first.to && next.from === next.to;
      if (isAdded && terms[at]?.some((term) => terms[nth]?.includes(term))) return true;
    }
    return false;
  });
}

const COUNT = /^\d+$|\?|\{\}|%[sd]/;

/** Whether each side added an item of its own to a list, and both raised a number or added a placeholder alike. */
export function countsTwice(lines: Versions<readonly Line[]>): boolean {
  const words = mapVersions(lines, wordsOf);
  if (Object.values(words).some(({ length }) => length > MAX_WORDS)) return false;
  const edits = mapSides((side) =>
    compareWords(words.base, words[side]).edits.map(({ from, start, end }) => ({
      from,
      text: keysOf(words[side].slice(start, end)).join(''),
    })),
  );
  const isShared = (side: Side, { from, text }: { from: number; text: string }): boolean =>
    edits[otherThan(side)].some((other) => other.from === from && other.text === text);
  return (
    edits.ours.some((edit) => COUNT.test(edit.text) && isShared('ours', edit)) &&
    SIDES.every((side) => edits[side].some((edit) => edit.text.includes(',') && !isShared(side, edit)))
  );
}
