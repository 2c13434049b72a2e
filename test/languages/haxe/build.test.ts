import { renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { childrenWith, isAlive, sandbox, startEditor, toolPath } from '../../support/index.ts';
import { haxeMain, haxeProject } from '../../support/projects.ts';

test.each([
  ['--interp', 'interp'],
  ['--js out\\app.js', 'js'],
  ['-neko out/app.n', 'neko'],
])('a bare .hxml with %s builds without running, then runs', async (line, target) => {
  const box = sandbox({
    'build.hxml': `\ufeff# comment\r\ncommon.hxml\r\n\r\n--main Main\r\n${line}\r\n`,
    'common.hxml': '-p src\n-D mode=fast\n',
    'src/Main.hx': haxeMain('trace(haxe.macro.Compiler.getDefine("mode") #if debug + " debug" #end);'),
  });
  expect(await box.json(['project', 'info'])).toMatchObject({ sources: ['src'], main: 'Main', options: { target } });
  expect((await box.shine(['build'])).stdout).toBe('Build succeeded\n');
  expect((await box.shine(['run'])).stdout).toBe('src/Main.hx:3: fast debug\n');
  expect((await box.shine(['run', '--release'])).stdout).toBe('src/Main.hx:3: fast\n');
});

test('an .hxml with nothing in it gets a message', async () => {
  const { error } = await sandbox({ 'build.hxml': '# to do\n' }).json(['build']);
  expect(error.message).toMatch(/build\.hxml:1: it holds no compiler arguments/);
});

test('project set changes one line of an .hxml', async () => {
  const box = sandbox({ 'app.hxml': '# mine\r\n-cp  src\r\n--main Main\r\n--js a.js' });
  await box.json(['project', 'set', 'main', 'b.Other']);
  await box.json(['project', 'set', 'sources', 'src', 'lib']);
  await box.json(['project', 'set', 'output', 'b.js']);
  expect(box.read('app.hxml')).toBe('# mine\r\n-cp  src\r\n-cp lib\r\n--main b.Other\r\n--js b.js');
});

test('a haxelib is passed on, and a missing one is reported on the project file', async () => {
  const box = sandbox({
    ...haxeProject('Sys.println(Lib.NAME);', { extra: '<haxelib><library name="mine" /></haxelib>' }),
    '.haxelib/.keep': '',
  });
  expect((await box.json(['build'])).diagnostics).toMatchObject([
    {
      file: box.path('Hello.hxproj'),
      message: expect.stringMatching(/mine is not installed. Run: .*haxelib install mine$/),
    },
  ]);
  box.write({
    '.haxelib/mine/.dev': box.path('lib'),
    'lib/haxelib.json': '{"name":"mine","version":"1.0.0"}',
    'lib/Lib.hx': 'class Lib { public static var NAME = "from lib"; }',
  });
  expect((await box.shine(['run'])).stdout).toBe('from lib\n');
});

test.each(['JavaScript', 'interp'])('a failure in %s output lands at its Haxe line', async (platform) => {
  const body = 'throw new haxe.Exception("boom");';
  const files =
    platform === 'interp'
      ? { 'build.hxml': '-cp src\n--run Main', 'src/Main.hx': haxeMain(body) }
      : haxeProject(body, { platform, output: 'bin/a.js' });
  const box = sandbox(files);
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  expect((await editor.run('run')).diagnostics[0]).toMatchObject({
    file: box.path('src/Main.hx'),
    line: 3,
    severity: 'error',
    message: expect.stringContaining('boom'),
  });
});

test('a failed test lands at its line, and run --file runs the current class', async () => {
  const box = sandbox({
    ...haxeProject(),
    'test/TestMain.hx': haxeMain('throw "wrong";').replace('Main', 'TestMain'),
    'src/Other.hx': haxeMain('Sys.exit(5);').replace('Main', 'Other'),
  });
  const editor = await startEditor(box, { args: ['src/Other.hx'] });
  expect(await editor.run('test')).toMatchObject({ ok: false });
  expect((await editor.quickfix())[0]).toMatchObject({ file: box.path('test/TestMain.hx'), line: 3 });
  expect(await editor.run('run', '--file')).toMatchObject({ status: 5 });
});

const serversOf = (host) => childrenWith(host, '--wait');

test('a warm build gives what a cold one would', async () => {
  const constant = (value) => `class Limit { public static inline var MAX = ${value}; }`;
  const box = sandbox({
    ...haxeProject('Sys.println(Limit.MAX #if extra + 100 #end); Old.use();'),
    'src/Limit.hx': constant(1),
    'src/Old.hx': 'class Old { @:deprecated static function old() {} public static function use() old(); }',
  });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  const output = async () => {
    const result = await editor.run('build');
    expect(result).toMatchObject({ ok: true, diagnostics: [{ severity: 'warning', file: box.path('src/Old.hx') }] });

    return (await box.exec([toolPath('neko'), 'bin/Hello.n'])).stdout;
  };
  expect(await output()).toBe('1\n');
  const host = await editor.hostPid();
  const servers = serversOf(host);
  expect(servers).toHaveLength(1);

  const { mtime } = statSync(box.path('src/Limit.hx'));
  box.write({ 'src/Limit.hx': constant(2) });
  utimesSync(box.path('src/Limit.hx'), mtime, mtime);
  expect(await output()).toBe('2\n');
  expect(await output()).toBe('2\n');
  expect(serversOf(host)).toEqual(servers);

  renameSync(box.path('src/Limit.hx'), box.path('src/Moved.hx'));
  expect(await editor.run('build')).toMatchObject({ ok: false });
  renameSync(box.path('src/Moved.hx'), box.path('src/Limit.hx'));
  await editor.run('project', 'set', 'directives', 'extra');
  expect(await output()).toBe('102\n');

  process.kill(serversOf(host)[0], 'SIGKILL');
  rmSync(box.path('bin'), { recursive: true });
  expect(await output()).toBe('102\n');
});

test('a warm build follows what macros read, and sources that no class path names', async () => {
  const embed = (body) => `class Embed { public static macro function text() return macro $v{${body}}; }`;
  const constant = (value) => `package util; class Limit { public static inline var MAX = ${value}; }`;
  const box = sandbox({
    'build.hxml': '-cp src\n-main Main\n-neko a.n\n',
    'src/Main.hx': haxeMain('Sys.print(Embed.text() + util.Limit.MAX);'),
    'src/Embed.hx': embed('"pure"'),
    'util/Limit.hx': constant(1),
    'data/level.txt': 'one',
  });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  const after = async (files) => {
    box.write(files);
    // A time in whole seconds that stays the same hides the change from Haxe's server.
    for (const name of Object.keys(files)) utimesSync(box.path(name), 1e9, 1e9);
    const { fast, reason } = await editor.run('build');
    return [(await box.exec([toolPath('neko'), 'a.n'])).stdout, fast || reason];
  };
  expect(await after({ 'util/Limit.hx': constant(1) })).toEqual(['pure1', true]);
  expect(await after({ 'util/Limit.hx': constant(2) })).toEqual(['pure2', true]);
  const reads = 'a macro in src/Embed.hx may read files or run programs';
  expect(await after({ 'src/Embed.hx': embed('sys.io.File.getContent("data/level.txt")') })).toEqual(['one2', reads]);
  expect(await after({ 'data/level.txt': 'two' })).toEqual(['two2', reads]);
  expect(await after({ 'src/Embed.hx': embed('"again"') })).toEqual(['again2', true]);
  expect(await after({ 'src/util/Limit.hx': constant(3) })).toEqual(['again3', true]);
});

test('a warm build keeps nothing that an earlier one inferred, configured or failed to find', async () => {
  const constant = (pack, value) => `package ${pack}; class K { public static inline var V = ${value}; }`;
  const setup = (folder) => `class Setup { static function go() haxe.macro.Compiler.addClassPath("${folder}"); }`;
  const main = (body) => `import wild.*; ${haxeMain(`${body}; Sys.print(K.V + " " + Probe.has());`)}`;
  const box = sandbox({
    'build.hxml': '-cp src\n-main Main\n-neko a.n\n--macro Setup.go()\n',
    'src/Main.hx': main('Store.last = Source.get()'),
    'src/Store.hx': 'class Store { public static var last = null; }',
    'src/Source.hx': 'class Source { public static function get() return 1; }',
    'src/Setup.hx': setup('one'),
    'src/Probe.hx': 'class Probe { public static macro function has() return macro "-"; }',
    'one/K.hx': constant('', 1),
    'two/K.hx': constant('', 2),
  });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  const after = async (files) => {
    box.write(files);
    expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });
    return (await box.exec([toolPath('neko'), 'a.n'])).stdout;
  };
  expect(await after({})).toBe('1 -');
  expect(await after({ 'src/Source.hx': 'class Source { public static function get() return "a"; }' })).toBe('1 -');
  expect(await after({ 'src/Main.hx': main('Store.last = true') })).toBe('1 -');
  expect(await after({ 'src/Setup.hx': setup('two') })).toBe('2 -');
  expect(await after({ 'wild/K.hx': constant('wild', 3) })).toBe('3 -');
  const probe = `class Probe { public static macro function has()
    return try { haxe.macro.Context.getType("extra.K"); macro "yes"; } catch (_:Dynamic) macro "no"; }`;
  expect(await after({ 'src/Probe.hx': probe })).toBe('3 no');
  expect(await after({ 'extra/K.hx': constant('extra', 4) })).toBe('3 yes');
});

test('a warm build gives the warnings of the modules that an edit cannot reach, for as long as they hold', async () => {
  const reader = (pack, body) => `package ${pack}; class Reader { public function new(input) { ${body} } }`;
  const box = sandbox({
    'build.hxml': '-cp src\n-main Main\n-neko a.n\n',
    'src/Main.hx': haxeMain('new png.Reader(1); new gif.Reader(1);'),
    'src/Old.hx': 'class Old { @:deprecated public static function f() {} }',
    'src/png/Reader.hx': reader('png', ''),
    'src/gif/Reader.hx': reader('gif', 'Old.f();'),
  });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  const after = async (files) => {
    box.write(files);
    const { ok, fast, diagnostics } = await editor.run('build');
    expect(fast).toBe(true);
    return ok && diagnostics.map(({ file }) => file);
  };
  const warning = [box.path('src/gif/Reader.hx')];
  expect(await after({})).toEqual(warning);
  expect(await after({})).toEqual(warning);
  expect(await after({ 'src/png/Reader.hx': reader('png', 'trace(1);') })).toEqual(warning);
  expect(await after({ 'src/png/Reader.hx': reader('png', 'nope;') })).toBe(false);
  expect(await after({ 'src/png/Reader.hx': reader('png', 'trace(2);') })).toEqual(warning);
  expect(await after({ 'src/Old.hx': 'class Old { public static function f() {} }' })).toEqual([]);
  expect(await after({ 'src/Old.hx': 'class Old { @:deprecated public static function f() {} }' })).toEqual(warning);
  expect(await after({ 'src/Main.hx': haxeMain('new png.Reader("a");') })).toEqual([]);
});

test('errors and warnings land in every reporting style', async () => {
  const box = sandbox({
    'src/Main.hx': `class Main { static function f(a:{x:Int}) {}
      static function main() { Notes.add(); f({x: "a"});
      var list:Int = [1,
      2]; } }`,
    'src/Notes.hx': `class Notes { public static macro function add() {
      haxe.macro.Context.warning("mind", haxe.macro.Context.currentPos()); return macro null; } }`,
  });
  for (const style of ['classic', 'indent', 'pretty', 'pretty\n-D message.no-color']) {
    box.write({ 'build.hxml': `-cp src\n-main Main\n--interp\n-D message.reporting=${style}` });
    const { diagnostics } = await box.json(['build']);
    expect(diagnostics, style).toMatchObject([
      {
        file: box.path('src/Main.hx'),
        line: 2,
        column: 32,
        severity: 'warning',
        message: expect.stringMatching(/mind$/),
      },
      {
        line: 2,
        severity: 'error',
        message: expect.stringMatching(/String should be Int\n(.|\n)*For function argument 'a'$/),
      },
      { line: 3, column: 1, severity: 'error', message: 'Array<Int> should be Int' },
    ]);
  }
});

test('these tests run on the series of Haxe that they are meant for', async () => {
  const { version } = (await sandbox().json(['tools'])).find(({ id }) => id === 'haxe');
  expect(version.slice(0, 3)).toBe(process.env.SHINE_TEST_HAXE);
});

test('an idle compiler exits', async () => {
  const box = sandbox(haxeProject());
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  await editor.run('build');
  const servers = serversOf(await editor.hostPid());
  expect(servers).toHaveLength(1);
  box.write({ '.shine/shine.config': 'build.idleMinutes=0.05\n' });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });
  await expect.poll(() => servers.filter(isAlive)).toEqual([]);
});
