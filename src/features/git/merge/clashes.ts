// Tells when changes to different words are two ways to one end, so that both together are wrong.
import { hasLetter } from './source.ts';
import { SIDES, type Versions } from './versions.ts';
import { type Compared, keysOf, startsLine, type Word, type WordEdit } from './words.ts';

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
export function countsTwice({ words, edits }: Compared): boolean {
  const added = edits.map(({ side, from, start, end }) => ({
    side,
    from,
    text: keysOf(words[side].slice(start, end)).join(''),
  }));
  const isShared = ({ side, from, text }: (typeof added)[number]): boolean =>
    added.some((other) => other.side !== side && other.from === from && other.text === text);
  return (
    added.some((edit) => COUNT.test(edit.text) && isShared(edit)) &&
    SIDES.every((side) => added.some((edit) => edit.side === side && edit.text.includes(',') && !isShared(edit)))
  );
}

/** Lines with a key and its value. A line break stands for the changed part of the key. */
const ENTRIES = [
  // put("a", 1) or put(A, 1)
  /\bput\w*\([^,()]*\n[^,()]*,/,
  // setProperty("a", 1)
  /\bset\w*\(\s*(["'])[^"']*\n[^"']*\1\s*,/,
  // "a": 1, "a" => 1 or all["a"] = 1
  /(?:^|[([{,])\s*(["'])[^"']*\n[^"']*\1\s*(?::|=>|\]\s*=)/,
  // a.b = 1 or a: 1, unless it ends as a statement does
  /^(?:- )?[\w.-]*\n[\w.-]*\s*[:=].*[^;({,]$/,
];

/** Whether one side gave an entry another key, which may make it another entry, and the other side changed its value. */
export function editsReplacedEntry(edits: readonly WordEdit[], base: readonly Word[]): boolean {
  return edits.some(({ side, from, to }) => {
    let [first, last] = [from, to];
    while (!startsLine(base, first)) first--;
    while (!startsLine(base, last)) last++;
    if (!edits.some((other) => other.side !== side && to < other.from && other.from <= last)) return false;
    const spaced = (at: number, text: string): string => (at > first && base[at]?.lead ? ` ${text}` : text);
    const textOn = (start: number, end: number): string =>
      base
        .slice(start, end)
        .map(({ text }, nth) => spaced(start + nth, text))
        .join('');
    const line = textOn(first, from) + (from < to ? spaced(from, '\n') : '\n') + textOn(to, last);
    return ENTRIES.some((entry) => entry.test(line));
  });
}
