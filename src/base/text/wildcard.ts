/** Whether all of a text fits a pattern with `*` and `?`. Glob libraries backtrack, at times for seconds. */
export function matchesWildcard(pattern: string, text: string): boolean {
  let [inPattern, inText, star, resume] = [0, 0, -1, 0];
  while (inText < text.length) {
    if (pattern[inPattern] === '*') {
      star = inPattern++;
      resume = inText;
    } else if (pattern[inPattern] === '?' || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (star < 0) {
      return false;
    } else {
      inPattern = star + 1;
      inText = ++resume;
    }
  }
  return !/[^*]/.test(pattern.slice(inPattern));
}
