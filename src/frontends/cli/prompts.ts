import { createInterface } from 'node:readline';
import { printable } from '../../base/text/format-text.ts';

/** Asks for one line. Ctrl-C and Ctrl-D give nothing. */
export function input(prompt: string, initial = ''): Promise<string | undefined> {
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<string | undefined>((resolve) => {
    reader.once('close', () => resolve(undefined)).question(`${printable(prompt)} `, resolve);
    reader.write(initial);
  }).finally(() => reader.close());
}

/** Asks for one of a numbered list, by its number or the start of its label. */
export async function select(prompt: string, labels: readonly string[]): Promise<number | undefined> {
  process.stderr.write(printable(`${prompt}\n${labels.map((label, index) => `  ${index + 1}. ${label}\n`).join('')}`));
  for (;;) {
    const answer = (await input('Choose (empty cancels):'))?.trim().toLowerCase();
    if (!answer) return undefined;
    const index = labels.findIndex((label, at) => answer === String(at + 1) || label.toLowerCase().startsWith(answer));
    if (index >= 0) return index;
  }
}
