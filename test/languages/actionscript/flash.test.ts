import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sendSignal } from '../../../src/base/process/watchdog.ts';
import { requestedHosts, withBrowser } from '../../support/browser.ts';
import { sandbox, startEditor } from '../../support/index.ts';
import { forJvm, residentCompilers } from '../../support/jvm.ts';
import { EXAMPLES } from './build-support.ts';

const movie = (body, members = '', imports = '') =>
  `package {\nimport flash.display.*; ${imports}\npublic class Main extends Sprite {\n${members}\npublic function Main() { ${body} }\n}}`;
const project = (platform, more = '') => `<project version="2">
  <output><movie path="bin/a &lt;&quot;#b&gt;.swf"/><movie platform="${platform}"/>${more}</output>
  <classpaths><class path="src"/><class path="locale\\{locale}"/></classpaths>
  <compileTargets><compile path="src\\Main.as"/></compileTargets>
</project>`;
const FLASH = project('Flash Player', '<movie version="11"/>').replace(/<class path="locale.*?>/, '');
const FONT = join(EXAMPLES, 'mxroyale/tourdeflexmodules/src/mx/effects/assets/OpenSans-Regular.ttf');
const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8DwHwAFBQIAX8jx0gAAAABJRU5ErkJggg==';

const consoleOf = async (editor) =>
  (await editor.lua('return vim.fn.getbufline("shine://console", 1, "$")')).join('\n');

test('with no SDK, F5 plays a movie and its embedded files in Ruffle, and a crashed compiler is started again', async () => {
  const members = `[Embed(source="dot.png")] private var Dot:Class;
    [Embed(source="note.txt", mimeType="application/octet-stream")] private var Note:Class;
    [Embed(source = 'Sans.ttf', fontFamily = 'a (b)',
      unicodeRange="U+0041-U+0043")] private var junk:String;`;
  const body = `var score:* = new Score();
    score.addEventListener('propertyChange', function(event:*):void { trace(event.property, event.newValue); });
    score.points = 7;
    var font:Font = Font.enumerateFonts()[0];
    trace("100%c", Bitmap(new Dot()).width, font.fontName, font.hasGlyphs("ABC"), font.hasGlyphs("D"), new Note());`;
  const box = forJvm(
    withBrowser(
      sandbox({
        'Game.as3proj': FLASH,
        'src/Main.as': movie(body, members, 'import flash.text.Font;'),
        'src/Score.as': 'package { [Bindable] public class Score { public var points:int; } }',
        'src/Sans.ttf': readFileSync(FONT),
        'src/dot.png': Buffer.from(PIXEL, 'base64'),
        'src/note.txt': 'one',
      }),
    ),
  );
  const editor = await startEditor(box, { args: ['src/Main.as'] });
  const shown = () => consoleOf(editor);
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:/) });
  await expect.poll(shown).toContain('100%c 1 a (b) true false one');
  expect(await shown()).toBe('points 7\n100%c 1 a (b) true false one\n');
  box.write({ 'src/note.txt': 'two' });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: false, reason: 'note.txt was changed' });
  await expect.poll(shown).toContain('100%c 1 a (b) true false two');
  box.write({ 'src/Main.as': box.read('src/Main.as').replace('U+0043', 'U+0044') });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });
  await expect.poll(shown).toContain('a (b) true true');
  await expect.poll(() => requestedHosts(box)).toEqual(['127.0.0.1']);
  await editor.run('stop');
  expect(requestedHosts(box).filter((host) => host !== '127.0.0.1')).toEqual([]);

  // mxmlc, which takes over in the end, embeds no font.
  box.write({ 'src/Main.as': movie('') });
  const host = await editor.hostPid();
  const crash = () => residentCompilers(host, 'ResidentRoyale').map((pid) => sendSignal(pid, 'SIGKILL'));
  expect(crash()).toHaveLength(1);
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: false });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });
  expect(await editor.messages()).not.toContain('crash');

  expect(crash()).toHaveLength(1);
  const crashing = setInterval(crash, 5);
  box.cleanups.push(() => clearInterval(crashing));
  for (const _ of [1, 2]) {
    expect(await editor.run('build')).toMatchObject({ ok: true, fast: false });
  }
  expect((await editor.messages()).match(/keeps crashing.*/g)).toEqual([expect.stringMatching(/See \S+shine\.log$/)]);
});

const FLEX = 'xmlns:fx="http://ns.adobe.com/mxml/2009" xmlns:s="library://ns.adobe.com/flex/spark"';
const LACKS = [
  [
    'Main.as',
    movie('Alert.show(a); Alert.show(b);', '', 'import mx.controls.Alert;'),
    'mx.controls.Alert needs the Flex SDK',
  ],
  ['Main.as', movie('var c:Context3D, d:Program3D;', '', 'import flash.display3D.*;'), 'needs the Flex or AIR SDK'],
  [
    'Main.as',
    movie('', '[Embed(source="a.ttf", fontName="A", embedAsCFF="true")] var A:Class;'),
    'This embedded font needs',
  ],
  ['Main.mxml', `<s:Application ${FLEX}><s:Button/><s:Label/></s:Application>`, 'MX components needs the Flex SDK'],
  ['Main.as', movie('slip;', '', 'import mx.controls.Alert;'), 'undefined property slip'],
];

test('what needs an SDK says so in one line, and a slip does not', async () => {
  const box = forJvm(sandbox({ 'asconfig.json': '{}', 'a.ttf': 'font' }));
  const editor = await startEditor(box);
  for (const [name, text, message] of LACKS) {
    for (const old of ['Main.as', 'Main.mxml']) rmSync(box.path(old), { force: true });
    box.write({ 'asconfig.json': `{ "files": ["${name}"] }`, [name]: text });
    const { diagnostics } = await editor.run('build');
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
      { file: box.path(name), message: expect.stringContaining(message) },
    ]);
    await expect.poll(() => consoleOf(editor)).toContain(message);
    expect((await consoleOf(editor)).match(/Error: /g)).toHaveLength(1);
  }
  box.write({ 'asconfig.json': '{ "config": "nod", "files": ["Main.as"] }' });
  expect((await box.json(['build'])).error.message).toContain('"config" is "nod"');
});

test("an AIR application gets its SDK's options, its assets and a filled-in descriptor", async () => {
  const descriptor = (version, content) =>
    `<application xmlns="http://ns.adobe.com/air/application/${version}"><initialWindow><content>${content}</content></initialWindow></application>`;
  const config = {
    config: 'airmobile',
    application: { ios: 'src/Phone.xml' },
    compilerOptions: { 'source-path': ['src'], output: 'bin/A&B.swf' },
    copySourcePathAssets: true,
    mainClass: 'Main',
  };
  const box = sandbox({
    'asconfig.json': JSON.stringify(config),
    'src/Main.as': '',
    'src/Phone.xml': descriptor('33.1', '[replaced]'),
    'src/data/level.txt': 'one',
    'old/Old.as3proj': project('AIR Mobile', '<movie version="51"/>'),
    'sdk/bin/mxmlc': '#!/bin/sh\n',
    'sdk/bin/adl': '#!/bin/sh\ncat "$1"; ls -R "$2"\n',
    'sdk/air-sdk-description.xml': '<air-sdk-description><version>51.1.3</version></air-sdk-description>',
  });
  box.env.AIR_HOME = box.path('sdk');
  expect((await box.shine(['run'])).stdout).toContain(descriptor('51.1', 'A&amp;B.swf'));
  expect([box.read('src/Phone.xml'), box.read('bin/data/level.txt')]).toEqual([
    descriptor('33.1', '[replaced]'),
    'one',
  ]);
  expect(['bin/Main.as', 'bin/Phone.xml'].filter(box.exists)).toEqual([]);
  await box.write({ 'src/data/level.txt': 'two' }).json(['build']);
  expect(box.read('bin/data/level.txt')).toBe('two');
  expect((await box.json(['build', '--dry-run'], { cwd: 'old' })).commands[0]).toEqual(
    expect.arrayContaining(['-source-path+=locale/{locale}', '-swf-version=51']),
  );
});
