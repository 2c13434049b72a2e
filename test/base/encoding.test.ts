import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox } from '../support/index.ts';

const hex = (digits) => Buffer.from(digits, 'hex');

function project(encoding, source, value) {
  const parts = [
    `<?xml version="1.0" encoding="${encoding}"?>\r\n<project version="2"><classpaths><class path="`,
    source,
    '"/></classpaths><build><option directives="',
    value,
    '"/></build><!--',
    source,
    '--></project>',
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

test.each([
  ['windows-1251', 'eaeee4', 'код', 'Я€', 'df88'],
  ['ISO-8859-2', 'bc72f364b36f', 'źródło', 'Ř', 'd8'],
  // 8790 is a second spelling of 81e0, and 表 ends in the byte of a backslash.
  ['Shift_JIS', '8790955c', '≒表', '≒', '81e0'],
  ['ISO-2022-JP', '1b24423c221b2842', '滋', '日', '1b2442467c1b2842'],
  ['windows-1252', '80', '€', 'é', 'e9'],
  ['ISO-8859-1', 'e9', 'é', '€', Buffer.from('&#8364;').toString('hex')],
  ['x-unknown', 'c3a9', 'é', 'é', Buffer.from('&#233;').toString('hex')],
])('a project in %s opens, and saving changes only the value', async (name, source, meant, typed, written) => {
  const box = sandbox({ 'A.hxproj': project(name, hex(source), 'old') });
  const { sources, options } = await box.json(['project', 'set', 'directives', `${typed}😀`]);
  expect([sources, options.directives]).toEqual([[meant], `${typed}😀`]);
  const value = Buffer.concat([hex(written), Buffer.from('&#128512;')]);
  expect(readFileSync(box.path('A.hxproj'))).toEqual(project(name, hex(source), value));
});

test('an ASCII file takes new text in the encoding that it declares', async () => {
  const box = sandbox({ 'A.hxproj': project('KOI8-R', 'src', 'old') });
  await box.json(['project', 'set', 'directives', 'я']);
  expect(readFileSync(box.path('A.hxproj'))).toEqual(project('KOI8-R', 'src', hex('d1')));
});

test('a Latin-1 file that does not say so refuses text that it cannot hold', async () => {
  const bytes = project('UTF-8', hex('e9'), 'old');
  const box = sandbox({ 'A.hxproj': bytes });
  expect((await box.json(['project', 'set', 'directives', 'я'])).error.code).toBe('encoding');
  expect(readFileSync(box.path('A.hxproj'))).toEqual(bytes);
});
