import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseSnapshot } from '../../../src/features/git/undo/format.ts';

const path = fc
  .array(fc.constantFrom('a', 'b c', '..', '.', '', '.git', '.GIT', '...'))
  .map((parts) => parts.join('/'));
const files = fc.oneof({ arbitrary: fc.array(fc.record({ path }), { maxLength: 2 }), weight: 4 }, fc.jsonValue());

test('a snapshot is refused, or names only paths in the working tree', () => {
  fc.assert(
    fc.property(files, (saved) => {
      let snapshot;
      try {
        snapshot = parseSnapshot(JSON.stringify({ version: 1, leaves: {}, files: saved }), 'ref');
      } catch (error) {
        expect(error.code).toBe('bad-snapshot');
        return;
      }
      for (const { path } of snapshot.files) expect(posix.join('/root', path)).toMatch(/^\/root\/(?!\.git(\/|$))./i);
    }),
  );
});
