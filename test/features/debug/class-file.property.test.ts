import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseClassLines } from '../../../src/languages/jvm/debug/class-file.ts';
import { sandbox } from '../../support/index.ts';

const SOURCE = `class Sample implements Comparable<Sample> {
  static final long WIDE = 1L << 40;
  double half = 0.25;

  public int compareTo(Sample other) {
    try {
      Runnable work = () ->
        System.out.println("é" + half);
      return 1;
    } finally { half++; }
  }
}
`;

test("a class file gives javac's lines, and one that is cut short or damaged never throws", async () => {
  const box = sandbox({ 'Sample.java': SOURCE });
  await box.exec(['javac', '-J-XX:TieredStopAtLevel=1', '-encoding', 'UTF-8', 'Sample.java']);
  const bytes = readFileSync(box.path('Sample.class'));
  const { source, lines } = parseClassLines(bytes);
  expect([source, new Set(lines)]).toEqual(['Sample.java', new Set([1, 3, 7, 8, 9, 10])]);

  const place = fc.nat(bytes.length - 1);
  fc.assert(
    fc.property(place, fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 8 }), (length, changes) => {
      expect([undefined, 'Sample.java']).toContain(parseClassLines(bytes.subarray(0, length))?.source);
      const damaged = Buffer.from(bytes);
      for (const [at, byte] of changes) damaged[at] = byte;
      expect(parseClassLines(damaged)?.lines.length ?? 0).toBeLessThan(bytes.length);
    }),
  );
});
