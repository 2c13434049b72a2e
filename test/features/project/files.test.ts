import { chmodSync, lstatSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';

const CLEAN = haxeProject(undefined, { source: 'é' })['Hello.hxproj'];

test.each([
  ['a BOM and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  [
    'backslashes, capitals and blank lines',
    (text) => Buffer.from(`\n\n${text.replace('bin/', 'bin\\').replace('False', 'FALSE')}\n\n`),
  ],
  ['a licence above its declaration', (text) => Buffer.from(`<!--\n  Licensed to you.\n-->\n${text}`)],
  [
    'comments and CDATA',
    (text) => Buffer.from(text.replace('<build>', '<!-- <class path="no"/> --><x><![CDATA[<build>]]></x><build>')),
  ],
])('a file with %s reads like a clean one, and an edit keeps its form', async (_name, save) => {
  const box = sandbox({ 'Hello.hxproj': save(CLEAN) });
  const expected = { sources: ['é'], main: 'Main', output: 'bin/Hello.n', options: { enabledebug: false } };
  expect(await box.json(['project', 'info'])).toMatchObject(expected);
  await box.json(['project', 'set', 'main', 'a.Other']);
  expect(readFileSync(box.path('Hello.hxproj')).equals(save(CLEAN.replace('"Main"', '"a.Other"')))).toBe(true);
});

test('names that look like numbers stay text, and entities are not expanded', async () => {
  const text = CLEAN.replace('"é"', '"007"').replace('"Main"', '"1e3"').replace('directives=""', 'directives="&big;"');
  const box = sandbox({
    'Hello.hxproj': text.replace('<project', '<!DOCTYPE project [<!ENTITY big "boom">]><project'),
  });
  expect(await box.json(['project', 'info'])).toMatchObject({
    sources: ['007'],
    main: '1e3',
    options: { directives: '&big;' },
  });
});

test.each(
  [
    ['', /Hello\.hxproj:1: the file is empty/],
    [CLEAN.slice(0, CLEAN.indexOf('</classpaths>')), /Hello\.hxproj:9: the file ends before/],
    [CLEAN.replace('</output>', '</outpt>'), /Hello\.hxproj:7: broken XML/],
    [CLEAN.replace('  <build>', '<<<<<<< HEAD\n<build>'), /Hello\.hxproj:11: a merge conflict/],
    [`${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`, /deeper than the limit of 100/],
    [CLEAN + ' '.repeat(9 << 20), /limit of 8 MB/],
    ['<html/>', /not <project>/],
  ].map(([text, message]) => ({ text, message })),
)('a bad file is refused: $message', async ({ text, message }) => {
  const { status, stderr } = await sandbox({ 'Hello.hxproj': text }).shine(['build']);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
});

test('an edit keeps the mode and a link, and a bad value changes nothing', async () => {
  const box = sandbox(haxeProject());
  renameSync(box.path('Hello.hxproj'), box.path('real.txt'));
  symlinkSync('real.txt', box.path('Hello.hxproj'));
  chmodSync(box.path('real.txt'), 0o640);
  expect(await box.json(['project', 'set', 'directives', 'a<b', '"c" & d'])).toMatchObject({
    options: { directives: 'a<b\n"c" & d' },
  });
  expect([lstatSync(box.path('Hello.hxproj')).isSymbolicLink(), statSync(box.path('real.txt')).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
  const before = box.read('real.txt');
  expect((await box.json(['project', 'set', 'enabledebug', 'maybe'])).error.message).toContain(
    'must be one of true, false',
  );
  expect((await box.json(['project', 'set', 'mian', 'X'])).error.message).toContain('Did you mean "main"?');
  expect(box.read('real.txt')).toBe(before);
});

test('a read-only file and a full disk leave the old file whole', async () => {
  const box = sandbox(haxeProject());
  const before = box.read('Hello.hxproj');
  const limited = ['sh', '-c', 'trap "" XFSZ; ulimit -f 1; exec "$@"', 'sh', process.execPath, join(ROOT, 'bin/shine')];
  const full = await box.exec([...limited, 'project', 'set', 'directives', 'x'.repeat(5000)]);
  expect(full).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Hello.hxproj: the file would pass the size limit'),
  });
  chmodSync(box.path('Hello.hxproj'), 0o444);
  expect((await box.json(['project', 'set', 'main', 'X'])).error.code).toBe('read-only');
  expect([box.read('Hello.hxproj'), readdirSync(box.dir)]).toEqual([before, ['Hello.hxproj', 'src']]);
});

test('two project files need a choice, which is remembered', async () => {
  const box = sandbox({ ...haxeProject(), ...haxeProject(undefined, { name: 'Other' }) });
  expect((await box.json(['build'])).error).toMatchObject({
    code: 'several-projects',
    message: expect.stringContaining('Hello.hxproj, Other.hxproj'),
  });
  await box.json(['project', 'open', 'Other.hxproj']);
  expect(await box.json(['project', 'info'], { cwd: 'src' })).toMatchObject({ name: 'Other' });
  expect(await box.json(['project', 'list'])).toMatchObject([{ name: 'Other', root: box.dir }]);
});

test('project init adopts existing sources, which then run', async () => {
  const box = sandbox({
    'code/app/Start.hx': 'package app;\nclass Start { static function main() Sys.println("adopted"); }',
  });
  expect(await box.json(['project', 'init'])).toMatchObject({ type: 'haxe', sources: ['code'], main: 'app.Start' });
  expect((await box.shine(['run'])).stdout).toBe('adopted\n');
  expect((await box.json(['project', 'init'])).error.code).toBe('exists');
});

test('project delete lists what will go, asks, and follows no link', async () => {
  const box = sandbox({ 'outside/keep.txt': 'kept' });
  await box.shine(['new', 'project', 'haxe', 'Gone']);
  symlinkSync('../outside', box.path('Gone/link'));
  const asked = await box.shine(['project', 'delete', 'Gone']);
  expect(asked).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Gone\.hxproj[\s\S]*src\/ \(1 file\)[\s\S]*--yes/),
  });
  expect(box.exists('Gone/src/Main.hx')).toBe(true);
  await box.shine(['project', 'delete', 'Gone', '--yes']);
  expect([box.exists('Gone'), box.read('outside/keep.txt'), await box.json(['project', 'list'])]).toEqual([
    false,
    'kept',
    [],
  ]);
});
