import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readShellLine } from '../../src/frontends/cli/completion-shells.ts';

const QUOTINGS = [
  (word) => word.replace(/[^a-z]/g, '\\$&') || "''",
  (word) => `'${word.replaceAll("'", "'\\''")}'`,
  (word) => `"${word.replace(/["\\$`]/g, '\\$&')}"`,
];
const word = fc.string({ unit: fc.constantFrom(...'ab "\'\\$`:=é') });

test('words come back whole from each way of quoting them', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(word, fc.constantFrom(...QUOTINGS)), { minLength: 1 }), (parts) => {
      const line = parts.map(([text, quote]) => quote(text)).join('  ');
      expect(readShellLine(line)).toEqual({ words: parts.map(([text]) => text), quote: '' });
    }),
  );
});

test('a line may end in an open quote, or before its last word', () => {
  expect(readShellLine('shine "a b')).toEqual({ words: ['shine', 'a b'], quote: '"' });
  expect(readShellLine('shine ')).toEqual({ words: ['shine', ''], quote: '' });
});
