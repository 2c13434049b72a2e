// OpenIDE's quoting, on which existing scripts depend. It differs from that of `:Shine`.

/**
 * Splits at spaces. A quote groups only at the start of a word; a backslash keeps it from closing, and stays in the
 * text. Empty words vanish.
 */
export function splitCommand(line: string): string[] {
  const words: string[] = [];
  for (let at = 0; at < line.length; at++) {
    const first = line.charAt(at);
    if (first === ' ') continue;
    const quoted = first === '"' || first === "'";
    const start = quoted ? at + 1 : at;
    at = line.indexOf(quoted ? first : ' ', start);
    while (quoted && at > 0 && line[at - 1] === '\\') at = line.indexOf(first, at + 1);
    if (at < 0) at = line.length;
    if (at > start) words.push(line.slice(start, at));
  }
  return words;
}

/** An event as reactive scripts get it: on one line, each word in single quotes. */
export const quoteEvent = (words: readonly string[]): string =>
  words.map((word) => `'${word.replace(/[\r\n]+/g, ' ')}'`).join(' ');
