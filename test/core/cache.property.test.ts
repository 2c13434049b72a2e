import fc from 'fast-check';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { readStored, writeCache } from '../../src/core/config/store.ts';
import { sandbox } from '../support/index.ts';

const FORMAT = { version: 3, schema: v.object({}) };

test('a cache reads back as it was written, however long its lists are', () => {
  const file = sandbox().path('cache.json');
  const item = fc.oneof(
    fc.constant(undefined),
    fc.jsonValue({ maxDepth: 2 }),
    fc.nat(20_000).map((length) => '😀'.repeat(length)),
  );
  const fields = fc.dictionary(fc.constantFrom('a', 'b"', '1'), fc.oneof(item, fc.array(item)));
  fc.assert(
    fc.property(fields, (value) => {
      writeCache(file, FORMAT, value);
      expect(readStored(file, FORMAT)).toEqual(JSON.parse(JSON.stringify(value)));
    }),
  );
});
