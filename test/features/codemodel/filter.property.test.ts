import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFilter } from '../../../src/features/codemodel/filter.ts';

const KEYS = ['name', 'signature'];
const textOf = (...parts) => fc.array(fc.constantFrom(...parts), { maxLength: 8 }).map((list) => list.join(''));
const value = textOf('a', 'b', 'é', '.', '(', ',', '[', '\\', '$');
const pattern = textOf('a', 'b', '.', '(', ',', '*', '*', '?');
const fits = (pattern, text) =>
  new RegExp(`^${pattern.replace(/[.(]/g, '\\$&').replaceAll('?', '.').replaceAll('*', '.*')}$`).test(text);

test('a record is accepted when all its values fit, and then it holds the needle', () => {
  fc.assert(
    fc.property(pattern, pattern, value, value, (first, second, name, signature) => {
      const filter = parseFilter(` name = ${first}, signature=${second}`, KEYS);
      expect(filter.accepts({ name })).toBe(fits(first, name));
      expect(filter.accepts({ name, signature })).toBe(fits(first, name) && fits(second, signature));
      if (filter.accepts({ name })) expect(name).toContain(filter.needle('name'));
    }),
  );
});

test('values find themselves, commas and all', () => {
  fc.assert(
    fc.property(value, value, (name, signature) => {
      const filter = parseFilter(`signature=${signature},name=${name}`, KEYS);
      expect(filter.accepts({ name, signature })).toBe(true);
      expect(filter.accepts({ name, signature: `${signature},` })).toBe(false);
    }),
  );
});

test('any query is read, or refused with the keys that exist', () => {
  fc.assert(
    fc.property(textOf('name', 'nmae', '=', ',', ' ', '\n', '*', 'constructor'), (query) => {
      try {
        parseFilter(query, KEYS);
      } catch (error) {
        expect(error).toMatchObject({ code: 'bad-query', message: expect.stringContaining('name, signature') });
      }
    }),
  );
});
