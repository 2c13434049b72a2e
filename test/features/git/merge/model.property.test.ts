import fc from 'fast-check';
import { expect, test } from 'vitest';
import { match } from '../../../../src/features/git/merge/diff.ts';
import { gitLines, mergeFile } from '../../../../src/features/git/merge/merge-text.ts';
import { MergeModel } from '../../../../src/features/git/merge/model.ts';
import { mapVersions } from '../../../../src/features/git/merge/versions.ts';
import { languages } from '../../../../src/languages/index.ts';

const lines = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 4 });
const CODE = ['a();', '  a();', 'b(1, 2);', 'b(1, 3);', 'int x;', 'int y;', '', '// c', 'import a.B;', '{ }'];
const textOf = (list) => list.map((line) => `${line}\n`).join('');

/** Versions with conflicts between lines that all have once, and the result with their markers. */
const conflicted = (part) =>
  fc.array(fc.record({ base: part, ours: part, theirs: part }), { minLength: 1, maxLength: 4 }).map((parts) => {
    const whole = (linesOf) => ['class A {', ...parts.flatMap((one, at) => [...linesOf(one), `int same${at};`]), '}'];
    const marked = ({ ours, theirs }) => ['<<<<<<< o', ...ours, '=======', ...theirs, '>>>>>>> t'];
    return { parts, versions: mapVersions(parts[0], (_, name) => whole((one) => one[name])), result: whole(marked) };
  });

test('partners are equal, and come in order', () => {
  const list = fc.array(fc.constantFrom(...'abcdefg'), { maxLength: 30 });
  fc.assert(
    fc.property(list, list, (a, b) => {
      const pairs = [...match(a, b).entries()].filter(([, partner]) => partner >= 0);
      for (const [at, [own, partner]] of pairs.entries()) {
        expect(a[own]).toBe(b[partner]);
        expect(partner).toBeGreaterThan(pairs[at - 1]?.[1] ?? -1);
      }
    }),
  );
});

test('the hunks turn the result into each version, whatever was edited and whatever looks like a marker', () => {
  const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(2), lines('mine', 'a();')), { maxLength: 2 });
  fc.assert(
    fc.property(conflicted(lines(...CODE, '=======', '>>>>>>> t')), edits, ({ versions, result }, changes) => {
      const edited = changes.reduce((text, [at, count, own]) => text.toSpliced(at, count, ...own), result);
      const hunks = new MergeModel(versions, edited, 7).hunks();
      for (const [name, version] of Object.entries(versions)) {
        const put = (text, { result: [from, to], [name]: own }) =>
          text.toSpliced(from, to - from, ...version.slice(...own));
        expect(hunks.reduceRight(put, edited)).toEqual(version);
      }
    }),
  );
});

test('the resolver invents no word, loses no new one, and counts what it leaves', async () => {
  const wordsOf = (text) => new Set(text.match(/\w+/g));
  await fc.assert(
    fc.asyncProperty(conflicted(lines(...CODE)), fc.constantFrom('A.java', 'notes'), async (input, file) => {
      const versions = mapVersions(input.versions, textOf);
      const merged = await mergeFile(languages, file, versions, textOf(input.result), 7);
      if (!merged) return;
      const [own, { base, ours, theirs }] = [wordsOf(merged.text), mapVersions(versions, wordsOf)];
      expect([...own].filter((word) => !ours.has(word) && !theirs.has(word) && !/^[ot]$/.test(word))).toEqual([]);
      expect([...ours, ...theirs].filter((word) => !base.has(word) && !own.has(word))).toEqual([]);
      expect(gitLines(merged.text).filter((line) => line === '=======')).toHaveLength(merged.left);
    }),
  );
});
