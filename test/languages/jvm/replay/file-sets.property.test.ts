import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcard } from '../../../../src/base/text/wildcard.ts';
import { antMatcher } from '../../../../src/languages/jvm/replay/file-sets.ts';

const word = (...letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 2 });
const parts = (part) => fc.array(part, { minLength: 1, maxLength: 3 });

function matches([first, ...rest], names) {
  if (first === undefined) return names.length === 0;
  if (first === '**') return matches(rest, names) || (names.length > 0 && matches([first, ...rest], names.slice(1)));
  return names.length > 0 && matchesWildcard(first, names[0]) && matches(rest, names.slice(1));
}

test('a pattern matches folder by folder', () => {
  const pattern = parts(fc.oneof(fc.constant('**'), word('a', '.', '(', '*', '?')));
  fc.assert(
    fc.property(pattern, parts(word('a', '.', '(')), (pieces, names) => {
      expect(antMatcher([pieces.join('/')])(names.join('/'))).toBe(matches(pieces, names));
    }),
  );
});

test('a pattern may have backslashes, and with a final one takes all below', () => {
  expect(['a/b/c.txt', 'a/c.txt'].map(antMatcher(['a\\b\\']))).toEqual([true, false]);
});
