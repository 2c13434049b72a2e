import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcard } from '../../../../src/base/text/wildcard.ts';
import { antMatcher, listNames } from '../../../../src/languages/jvm/replay/file-sets.ts';
import { sandbox } from '../../../support/index.ts';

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

test('a listing skips folders, but no file that matches', () => {
  const names = ['a/a/a/b', 'a/a/b', 'a/b', 'ab/a/b', 'b'];
  const { dir } = sandbox(Object.fromEntries(names.map((name) => [name, ''])));
  const pattern = fc.array(fc.constantFrom('a', 'b', '*', '**', 'a*', ''), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(pattern, fc.constantFrom('/', '\\'), (pieces, separator) => {
      const includes = [pieces.join(separator)];
      expect(listNames({ folder: dir, includes, excludes: [] })).toEqual(names.filter(antMatcher(includes)));
    }),
  );
});
