/** A longer line is passed on in pieces, which bounds memory. */
export const MAX_LINE_LENGTH = 1 << 20;

/** Turns pieces of text into lines, without their LF or CRLF. `end` passes on a last line that has neither. */
export function readLines(onLine: (line: string) => void): { write(text: string): void; end(): void } {
  let rest = '';
  const pass = (line: string): void => onLine(line.endsWith('\r') ? line.slice(0, -1) : line);
  const end = (): void => {
    if (rest) pass(rest);
    rest = '';
  };
  return {
    write(text) {
      const lines = text.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      for (const line of lines) pass(line);
      if (rest.length > MAX_LINE_LENGTH) end();
    },
    end,
  };
}
