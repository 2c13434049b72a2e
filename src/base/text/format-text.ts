/** Breaks a text at spaces into lines of at most `width` characters. Its own line breaks stay. */
export function wrap(text: string, width: number): string[] {
  return text.split('\n').flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(' ')) {
      const last = lines.at(-1);
      if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
      else lines.push(word);
    }
    return lines;
  });
}

/** Aligns rows into columns. With a `width`, the last column wraps to fit it. */
export function columns(rows: readonly (readonly string[])[], width = Number.POSITIVE_INFINITY): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, cell] of row.slice(0, -1).entries()) widths[index] = Math.max(widths[index] ?? 0, cell.length);
  }
  return rows.flatMap((row) => {
    const head = row.slice(0, -1).reduce((text, cell, index) => text + cell.padEnd((widths[index] ?? 0) + 2), '');
    return wrap(row.at(-1) ?? '', Math.max(width - head.length, 30)).map((line, index) =>
      ((index ? ' '.repeat(head.length) : head) + line).trimEnd(),
    );
  });
}

/** Replaces control characters, so that a name from a file cannot drive the terminal. Tabs and line breaks stay. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
