import { distance } from 'fastest-levenshtein';

/** A sentence, with its leading space, that offers the candidate that a mistyped word most likely meant, if any. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  const sorted = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let bestCost = Math.max(2, typed.length / 3) + 0.01;
  for (const candidate of candidates) {
    const lower = candidate.toLowerCase();
    const edits = distance(typed, lower);
    // Swapped letters and a cut-off word are the likeliest slips, so they cost no more than one edit.
    const slip = (edits === 2 && sorted(typed) === sorted(lower)) || (typed.length > 1 && lower.startsWith(typed));
    const cost = slip ? Math.min(edits, 1) : edits;
    if (cost < bestCost && cost < typed.length) [best, bestCost] = [candidate, cost];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
