import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchReader } from '../../../src/features/git/objects.ts';
import { cut, sizes } from '../../support/pieces.ts';

const NAME = 'a'.repeat(40);
const content = fc.oneof(
  fc.uint8Array({ maxLength: 50 }).map(Buffer.from),
  fc.constantFrom('', '\n', `${NAME} blob 3\n`, `${NAME} missing\n`).map((text) => Buffer.from(text)),
);
const printed = (objects) =>
  Buffer.concat(objects.flatMap((bytes) => [Buffer.from(`${NAME} blob ${bytes.length}\n`), bytes, Buffer.from('\n')]));

test('every object comes out byte for byte, however the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(content), sizes, (objects, sizes) => {
      const found = objects.map(() => []);
      const read = batchReader((index, bytes) => found[index].push(bytes));
      for (const piece of cut(printed(objects), sizes)) read(piece);
      expect(found.map((pieces) => Buffer.concat(pieces))).toEqual(objects);
    }),
  );
});

test('a missing object is an error that names it, wherever it stands', () => {
  fc.assert(
    fc.property(fc.array(content), sizes, (before, sizes) => {
      const pieces = cut(Buffer.concat([printed(before), Buffer.from(`${NAME} missing\n`)]), sizes);
      const read = batchReader(() => {});
      expect(() => pieces.map(read)).toThrow(`${NAME} missing. Check the repository: git fsck`);
    }),
  );
});
