import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fill, fillAndTidy } from '../../../src/features/templates/fill.ts';

const template = fc.string({
  unit: fc.constantFrom('$name ', ' $empty ', '$other ', '$', 'x', '{', '\n', '\r\n', '\t'),
});
const value = fc.string({ unit: fc.constantFrom('$name', '$&', '$1', 'a', '\\'), minLength: 1 });

test('a value is put in once, as it is, and unknown tokens stay', () => {
  fc.assert(
    fc.property(
      template,
      value,
      (text, name) => void expect(fill(text, { name })).toBe(text.split('$name').join(name)),
    ),
  );
});

test('tidying changes nothing but blanks, and leaves none at the end of a line', () => {
  fc.assert(
    fc.property(template, value, (text, name) => {
      const tidy = fillAndTidy(text, { name, empty: '' });
      expect(tidy.replace(/\s/g, '')).toBe(fill(text, { name, empty: '' }).replace(/\s/g, ''));
      expect(tidy).not.toMatch(/[ \t]$/m);
    }),
  );
});
