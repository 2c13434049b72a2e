import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';

const GLOBAL = '../config/shine/templates';

test('a new Haxe project runs, tests and cleans, in a folder with awkward characters', async () => {
  const box = sandbox();
  const cwd = `a "b" $c %d #é/my-game`;
  expect(await box.json(['new', 'project', 'haxe', cwd])).toMatchObject({
    name: 'MyGame',
    root: box.path(cwd),
    sources: ['src'],
    main: 'Main',
  });
  expect(await box.shine(['run'], { cwd })).toMatchObject({ status: 0, stdout: 'Hello, MyGame!\n' });
  expect((await box.shine(['test'], { cwd })).stdout).toBe('1 test passed\nTests passed\n');
  await box.shine(['clean'], { cwd });
  expect(readdirSync(box.path(cwd))).toEqual(['.gitignore', 'MyGame.hxproj', 'src', 'test']);
});

test('with no arguments Neovim asks, then opens the main file', async () => {
  const box = sandbox();
  const editor = await startEditor(box, { ui: true });
  const number = (await box.json(['template', 'list'])).findIndex(({ name }) => name === 'haxe') + 1;
  await editor.type('new project');
  await editor.until(`return vim.fn.getcmdprompt() ~= ''`);
  await editor.keys(`${number}<CR>`);
  await editor.until(`return vim.fn.getcmdprompt():find('folder')`);
  await editor.keys('Hello<CR>');
  await editor.until(`return vim.fn.expand('%:.') == 'Hello/src/Main.hx'`);
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
});

test.each([
  [['haxe', 'full'], 'not-empty'],
  [['haxe', 'new/9lives'], 'bad-name'],
  [['haxe', 'class'], 'bad-name'],
  [['hxae', 'Hello'], 'no-template'],
  [['haxe'], 'needs-answer'],
  [['long', 'new/Hello'], 'file-system'],
])('new project %j is refused, and leaves nothing', async (words, code) => {
  const box = sandbox({
    'full/mine.txt': '',
    [`${GLOBAL}/projects/Long/a.txt`]: '',
    [`${GLOBAL}/projects/Long/z$ProjectName`]: '',
  });
  const name = code === 'file-system' ? ['--name', 'N'.repeat(300)] : [];
  expect((await box.json(['new', 'project', ...words, ...name])).error.code).toBe(code);
  expect(readdirSync(box.dir, { recursive: true })).toEqual(['full', 'full/mine.txt']);
});

test("a template in Moonshine's layout works when dropped in", async () => {
  const folder = `${GLOBAL}/projects/Haxe Toy Project`;
  const binary = Buffer.from('\x89PNG\0\0$ProjectName\xff', 'latin1');
  const box = sandbox({
    [`${folder}.xml`]:
      '<templates><template displayHome="true"><name>Haxe Toy Project</name><description>A toy</description></template></templates>',
    [`${folder}/$Settings.hxproj.template`]:
      '<project version="2"><output><movie path="$ProjectOutput"/><movie platform="$ProjectPlatform"/></output><classpaths><class path="$SourcePath"/></classpaths><compileTargets><compile path="$SourceFile"/></compileTargets></project>',
    [`${folder}/src/$ProjectName.hx.template`]: 'class $ProjectName {} // $unknown\r\n',
    [`${folder}/plain.txt`]: '$ProjectName',
    [`${folder}/logo.png.template`]: binary,
    [`${folder}/build_web/run.sh`]: '#!/bin/sh\n',
    [`${folder}/build_air/air.xml`]: '',
  });
  expect(await box.json(['template', 'list'])).toContainEqual(
    expect.objectContaining({ name: 'haxe-toy', description: 'A toy', origin: 'global' }),
  );
  expect(await box.json(['new', 'project', 'Haxe Toy Project', 'toy'])).toMatchObject({
    name: 'Toy',
    main: 'Toy',
    output: 'bin/Toy.n',
  });
  expect([box.read('toy/src/Toy.hx'), box.read('toy/plain.txt'), readdirSync(box.path('toy/build'))]).toEqual([
    'class Toy {} // $unknown\r\n',
    '$ProjectName',
    ['run.sh'],
  ]);
  expect(readFileSync(box.path('toy/logo.png')).equals(binary)).toBe(true);
  expect(statSync(box.path('toy/build/run.sh')).mode & 0o100).toBe(0o100);
});

test("Moonshine's name for a template's POM is filled in", async () => {
  const folder = `${GLOBAL}/projects/Toy Project`;
  const box = sandbox({ [`${folder}/$pom.xml.template`]: '<project/>', [`${folder}/src/main/java/Main.java`]: '' });
  expect(await box.json(['new', 'project', 'toy', 'toy'])).toMatchObject({ file: box.path('toy/pom.xml') });
});

test('new Haxe types are tidy, compile, and overwrite nothing', async () => {
  const box = sandbox();
  await box.shine(['new', 'project', 'haxe', '.', '--name', 'Shop']);
  const make = (...words) => box.json(['new', 'file', ...words]);
  for (const words of [
    ['interface', 'api.Priced'],
    ['interface', 'shop.Named'],
    ['class', 'Base'],
    ['enum', 'shop.Size'],
  ])
    await make(...words);
  expect(
    await make(
      'class',
      'shop.Cart',
      '--extends',
      'Base',
      '--implements',
      'api.Priced,shop.Named',
      '--modifier',
      'final',
    ),
  ).toEqual({ file: box.path('src/shop/Cart.hx') });
  expect(box.read('src/shop/Cart.hx')).toBe(
    'package shop;\n\nimport api.Priced;\n\nfinal class Cart extends Base implements Priced implements Named {\n}\n',
  );
  expect(box.read('src/Base.hx')).toBe('class Base {\n}\n');
  expect(await box.json(['new', 'file', 'class', 'Item'], { cwd: 'src/shop' })).toEqual({
    file: box.path('src/shop/Item.hx'),
  });
  await box.shine(['project', 'set', 'additional', 'shop.Cart', 'shop.Size', 'shop.Item']);
  expect(await box.json(['build'])).toMatchObject({ ok: true, diagnostics: [] });

  expect((await make('class', 'Main')).error.message).toContain('already exists');
  expect(box.read('src/Main.hx')).toContain('greeting');
  for (const name of ['lower', 'a.class.B', 'A B']) expect((await make('class', name)).error.code).toBe('bad-name');
  expect((await make('component', 'Box')).error.message).toContain('There are: class, enum, interface, css, text, xml');
  await make('xml', 'a&b');
  expect(box.read('a&b.xml')).toContain('name="a&amp;b"');
});

test('an edited template replaces the built-in one until it is reset', async () => {
  const box = sandbox();
  const { path } = await box.json(['template', 'edit', 'css']);
  box.write({ [path]: '/* mine: $fileName */' });
  await box.shine(['new', 'file', 'css', 'a']);
  expect((await box.json(['template', 'reset', 'css'])).error.code).toBe('needs-answer');
  await box.shine(['template', 'reset', 'css', '--yes']);
  await box.shine(['new', 'file', 'css', 'b']);
  expect([box.read('a.css'), box.read('b.css')]).toEqual(['/* mine: a */', '/* b */\n']);
});

test('in Neovim a plain name goes beside the current file, wherever the working folder is', async () => {
  const box = sandbox();
  const editor = await startEditor(box);
  await editor.run('new', 'project', 'haxe', 'Hello');
  expect(await editor.run('new', 'file', 'css', 'look')).toEqual({ file: box.path('Hello/src/look.css') });
  expect(await editor.run('new', 'file', 'text', './notes')).toEqual({ file: box.path('notes.txt') });
});
