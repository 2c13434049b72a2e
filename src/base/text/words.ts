import { ShineError } from '../errors.ts';

interface Word {
  text: string;
  start: number;
  /** Past the end of the line when its quote is still open. */
  end: number;
}

/**
 * Splits a typed line into words. A quote groups at the start of a word or after `=`, so `it's` needs no escape. A
 * backslash only escapes a blank or a quote (and, inside double quotes, itself), so Windows paths stay whole.
 * Nothing is expanded.
 */
function scanWords(line: string): Word[] {
  const words: Word[] = [];
  for (let at = 0; at < line.length; at++) {
    if (/\s/.test(line.charAt(at))) continue;
    const start = at;
    let text = '';
    let quote = '';
    for (; at < line.length && (quote || !/\s/.test(line.charAt(at))); at++) {
      const char = line.charAt(at);
      const escapable = quote === '"' ? /["\\]/ : /[\s"']/;
      if (char === '\\' && quote !== "'" && escapable.test(line.charAt(at + 1))) text += line.charAt(++at);
      else if (char === quote) quote = '';
      else if (!quote && /["']/.test(char) && (at === start || line[at - 1] === '=')) quote = char;
      else text += char;
    }
    words.push({ text, start, end: quote ? at + 1 : at });
  }
  return words;
}

export function splitWords(line: string): string[] {
  const words = scanWords(line);
  if ((words.at(-1)?.end ?? 0) > line.length) {
    throw new ShineError('usage', `A quote is not closed in: ${line}. Close it, or put a backslash before it.`);
  }
  return words.map(({ text }) => text);
}

/** Splits a line that is still being typed. `lead` is the word at its end, which starts at `start` and may be empty. */
export function splitPartial(line: string): { words: string[]; lead: string; start: number } {
  const words = scanWords(line);
  const last = (words.at(-1)?.end ?? -1) >= line.length ? words.pop() : undefined;
  return { words: words.map(({ text }) => text), lead: last?.text ?? '', start: last?.start ?? line.length };
}

/** Writes a word without quotes, so that the user can type more of it. */
export const escapeWord = (word: string): string => word.replace(/[\s"']/g, '\\$&');

/** Writes words so that `splitWords` reads them back. It is for people to read, never for a shell. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (/^[^\s"'\\]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`)).join(' ');
}

export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** The items between commas, without blanks around them and without empty ones. */
export const splitList = (text: string): string[] => text.split(',').flatMap((item) => item.trim() || []);
