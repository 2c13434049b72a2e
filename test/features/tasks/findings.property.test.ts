import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFindings } from '../../../src/features/tasks/findings.ts';
import { sandbox } from '../../support/index.ts';

const NAMES = ['a.py', 'a b/é.py'];
const place = fc.integer({ min: 1, max: 99_999 });
const finding = fc.record({
  name: fc.constantFrom(...NAMES),
  line: place,
  column: place,
  severity: fc.constantFrom('error', 'warning', 'info'),
  message: fc.string().map((text) => text.trim()),
});

test("a tool's findings are read back from among any other lines", () => {
  const box = sandbox(Object.fromEntries(NAMES.map((name) => [name, ''])));
  fc.assert(
    fc.property(finding, fc.array(fc.string({ unit: 'binary' })), ({ name, ...found }, noise) => {
      const text = `${name}:${found.line}:${found.column}: ${found.severity}: ${found.message}`;
      expect(parseFindings([...noise, text], box.dir)).toEqual([{ ...found, file: box.path(name) }]);
    }),
  );
});

test.each([
  ['Compiling a.py... a.py:3:1: error: no', [{ line: 3, message: 'no' }]],
  ['Checking...a.py:3: warning: odd', [{ line: 3, message: 'odd' }]],
  ['Checking... a.py:3: expected more', [{ line: 3, message: 'expected more' }]],
  ['CC a.py:3: error: no', [{ line: 3, message: 'no' }]],
  ['In file included from a.py:3:', []],
])('a finding is told from the unfinished line before it: %s', (line, found) => {
  expect(parseFindings([line], sandbox({ 'a.py': '' }).dir)).toMatchObject(found);
});

test('a folder that make enters is read after an unfinished line', () => {
  const box = sandbox({ 'a.py': '', 'lib/a.py': '' });
  const lines = [`Building lib... make[1]: Entering directory '${box.path('lib')}'`, 'a.py:1: no'];
  expect(parseFindings(lines, box.dir)).toMatchObject([{ file: box.path('lib/a.py') }]);
});
