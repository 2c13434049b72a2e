import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseGlob } from '../../../src/features/lsp/glob.ts';
import { sandbox } from '../../support/index.ts';

const matches = (pattern, file, ...rest) => parseGlob(pattern, '/p', ...rest).some((glob) => glob.matches(file));

test.each([
  ['*.py', ['a.py', '.py', '.a.py'], ['d/a.py', 'a.pyc', '../a.py']],
  ['**/*.py', ['a.py', 'd/e/a.py'], ['apy']],
  ['src/**', ['src/a', 'src/d/a'], ['srcs/a']],
  ['a/**/b', ['a/b', 'a/x/y/b'], ['a/xb']],
  ['a**b', ['ab', 'axb'], ['a/b']],
  ['a?c', ['abc', 'a😀c'], ['ac', 'a/c']],
  ['example.[0-9]', ['example.0'], ['example.a', 'example.[0-9]']],
  ['example.[!0-9]', ['example.a', 'example.!'], ['example.0', 'example./']],
  ['[^a][9-0-][]]', ['^-]', 'a-]'], ['b-]', 'a5]']],
  ['**/*.{ts,{c,m}js}', ['a.ts', 'd/a.cjs'], ['a.js']],
  ['{**/a,b/*}{,.x}', ['d/a', 'b/c', 'a.x'], ['d/b/c']],
  ['{a}{1..3}{[,}],z}', ['a1..3,', 'a1..3}'], ['a2z']],
  ['!(a|b)+@$"\\.{[', ['!(a|b)+@$"\\.{['], ['a']],
  ['{/p/a,/q}/*', ['a/x', '../q/x'], ['x']],
])('%s', (pattern, fitting, others) => {
  expect([...fitting, ...others].filter((name) => matches(pattern, `/p/${name}`))).toEqual(fitting);
});

test('the folders of an absolute pattern are literal, whatever their names hold', () => {
  const folder = 'p (1)/[x]/{a,b}/*';
  const box = sandbox({ [`${folder}/old`]: '' });
  expect(matches(`${box.path(folder)}/src/**`, box.path(folder, 'src/A.java'))).toBe(true);
  expect(matches(`${box.path(folder)}/src/**`, box.path('p (1)/x/a/y/src/A.java'))).toBe(false);
});

test('a leading ** can match the names of the base', () => {
  expect([true, false].map((wholePath) => matches('**/p/*', '/p/a', wholePath))).toEqual([true, false]);
});

test('a glob reaches only as deep as it can match, and only the hidden folders that it names', () => {
  const reached = (pattern) =>
    ['a', 'a/b', '.git', 'a/.conf', 'node_modules'].filter((name) => parseGlob(pattern, '/p')[0].reaches(`/p/${name}`));
  expect(['*.x', '*/*.x', '**/*.x', '**/.conf/*'].map(reached)).toEqual([
    [],
    ['a'],
    ['a', 'a/b'],
    ['a', 'a/b', 'a/.conf'],
  ]);
});

test('a path matches each pattern that is made from it, and no longer with another suffix', () => {
  const letter = fc.constantFrom(...'ab(|+$^ é😀');
  const wildcard = (one) =>
    fc.constantFrom(one, '?', '*', `[${one}z]`, '[!0-9]', `{z,${one}}`).map((glob) => [one, glob]);
  const name = fc.array(letter.chain(wildcard), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 3 }), (names) => {
      const [path, pattern] = [0, 1].map((side) =>
        names.map((pairs) => pairs.map((pair) => pair[side]).join('')).join('/'),
      );
      expect(['.x', '.y'].map((suffix) => matches(`${pattern}.x`, `/p/${path}${suffix}`))).toEqual([true, false]);
    }),
  );
});

test('no pattern is an error', () => {
  const pattern = fc.string({ unit: fc.constantFrom(...'*?[]{}!,-/\\^a.\n') });
  fc.assert(fc.property(pattern, (text) => void expect(matches(text, '/p/a')).toBeTypeOf('boolean')));
});
