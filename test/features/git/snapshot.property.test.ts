import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSnapshot, VERSION } from '../../../src/features/git/undo/format.ts';

const safePart = fc.constantFrom('a', 'b c', '...', '.gitignore', 'x.git', 'l\udce9');
const unsafePart = fc.constantFrom('..', '.', '', '.git', '.GIT');
const safePaths = fc.array(fc.array(safePart, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/')));
const unsafePath = fc
  .tuple(fc.array(safePart, { maxLength: 2 }), unsafePart, fc.array(safePart, { maxLength: 2 }))
  .map((parts) => parts.flat().join('/'));

const snapshotWith = (files, notes) => ({
  version: VERSION,
  leaves: {},
  files: files.map((path) => ({ path })),
  resume: { notes: notes.map((path) => ({ path })) },
});
const parse = (snapshot) => parseSnapshot(JSON.stringify(snapshot), 'file');

test('a snapshot whose paths stay inside is read as it is', () => {
  fc.assert(
    fc.property(safePaths, safePaths, (files, notes) => {
      expect(parse(snapshotWith(files, notes))).toEqual(snapshotWith(files, notes));
    }),
  );
});

test('one path that leads outside or into .git, or is no text, has a snapshot refused', () => {
  const bad = fc.oneof(unsafePath, fc.constantFrom(null, 1, ['a']));
  fc.assert(
    fc.property(safePaths, bad, (safe, path) => {
      expect(() => parse(snapshotWith([...safe, path], safe))).toThrow('file is damaged');
      expect(() => parse(snapshotWith(safe, [path, ...safe]))).toThrow('file is damaged');
    }),
  );
});
