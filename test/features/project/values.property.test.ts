import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandWords } from '../../../src/features/project/ide-values.ts';

const text = (characters) => fc.string({ unit: fc.constantFrom(...characters) });

test('words in double quotes come back whole', () => {
  fc.assert(
    fc.property(fc.array(text("a \t\\'$(é|")), (words) => {
      expect(commandWords(words.map((word) => `"${word}"`).join(' '))).toEqual(words);
    }),
  );
});

test('splitting any line loses only quotes and blanks', () => {
  const bare = (line) => line.replace(/["\s]/g, '');
  fc.assert(fc.property(text('ab "\\\t'), (line) => void expect(bare(commandWords(line).join(''))).toBe(bare(line))));
});
