import { readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isAlive, sandbox, startEditor } from '../../support/index.ts';
import { below, haxeMain, haxeProject } from '../../support/projects.ts';

test('run passes on input, arguments and the exit status, and --json keeps stdout to itself', async () => {
  const box = sandbox(haxeProject('Sys.println(Sys.stdin().readLine() + Sys.args()); Sys.exit(7);'));
  expect(await box.shine(['run', '--', '--json', 'a b'], { input: 'in\n' })).toMatchObject({
    status: 7,
    stdout: 'in[--json,a b]\n',
  });
  const { stdout, stderr } = await box.shine(['run', '--json'], { input: 'in\n' });
  expect([JSON.parse(stdout).status, stderr]).toEqual([7, 'in[]\n']);
});

test("the run's settings are remembered, and a command line overrides them once", async () => {
  const box = sandbox({
    ...haxeProject(),
    'data/x': '',
    'src/tool/Other.hx':
      'package tool; class Other { static function main() Sys.println([Sys.args().join("+"), Sys.getEnv("A"), Sys.getCwd()].join(" ")); }',
  });
  for (const words of [
    ['args', '--', '-x', 'a b'],
    ['env', 'A=1=2'],
    ['cwd', 'data'],
    ['main', 'src/tool/Other.hx'],
  ])
    await box.shine(['run', 'config', ...words]);
  expect((await box.shine(['run'])).stdout).toBe(`-x+a b 1=2 ${box.dir}/data/\n`);
  expect((await box.shine(['run', '--env', 'A=3', '--cwd', '.', 'z'])).stdout).toBe(`z 3 ${box.dir}/\n`);
  await box.shine(['run', 'config', 'reset']);
  expect((await box.shine(['run'])).stdout).toBe('hello\n');
});

test('named run configurations are kept apart, listed, completed and deleted', async () => {
  const box = sandbox({ ...haxeProject(), 'src/Main.hx': haxeMain('Sys.println(Sys.args());') });
  const configure = (...words) => box.json(['run', 'config', ...words]);
  await configure('args', 'usual');
  await configure('--name', '__proto__', 'args', 'named');
  expect(await configure('--name=b', 'jvm', '-Xmx1g', '--add-opens', 'a/b=c')).toMatchObject({
    args: [],
    jvm: ['-Xmx1g', '--add-opens', 'a/b=c'],
    names: ['__proto__', 'b'],
  });
  expect((await configure('tool', 'deploy')).error.message).toContain('"deploy" is none');
  expect((await box.shine(['run', '--config', '__proto__'])).stdout).toBe('[named]\n');
  const editor = await startEditor(box);
  await editor.run('run', 'config');
  expect(await editor.lua(`return vim.fn.getcompletion('Shine debug --config ', 'cmdline')`)).toEqual([
    '__proto__',
    'b',
  ]);
  expect(await configure('--name', 'b', 'reset')).toMatchObject({ args: ['usual'], names: ['__proto__'] });
  expect((await box.json(['run', '--config', 'b'])).error.message).toContain('has no run configuration "b"');
});

test('a failed build exits with 1 and does not run the old program', async () => {
  const box = sandbox(haxeProject());
  await box.shine(['build']);
  box.write({ 'src/Main.hx': haxeMain('nope();') });
  expect(await box.shine(['run'])).toMatchObject({
    status: 1,
    stdout: 'Build failed: 1 error\n',
    stderr: expect.stringContaining('Unknown identifier'),
  });
});

test('pre- and post-build commands run in order, with variables as whole words', async () => {
  const extra = `<preBuildCommand>"$(ProjectDir)\\note.sh" pre $(ProjectDir) $(BuildConfig) $(Unknown)
    RELEASE: ./note.sh only-release</preBuildCommand><postBuildCommand alwaysRun="True">cmd /c ./note.sh post $(OutputName)</postBuildCommand>`;
  const files = { ...haxeProject('nope();', { extra }), 'note.sh': '#!/bin/sh\nprintf "[%s]" "$@" >> log\n' };
  const box = sandbox(Object.fromEntries(Object.entries(files).map(([name, text]) => [`a $(b) "c/${name}`, text])));
  expect(await box.json(['build'], { cwd: 'a $(b) "c' })).toMatchObject({ ok: false });
  expect(box.read('a $(b) "c/log')).toBe(`[pre][${box.path('a $(b) "c')}][debug][$(Unknown)][post][Hello.n]`);
});

test('build --watch rebuilds on a change, until another terminal stops it', async () => {
  const box = sandbox(haxeProject());
  const watching = box.startShine(['build', '--watch']);
  await expect.poll(watching.output).toContain('Build succeeded. Watching');
  box.write({ 'src/Main.hx': haxeMain('deep.Part.go();') });
  await expect.poll(watching.output).toContain('Build failed: 1 error');
  box.write({ 'src/deep/Part.hx': 'package deep; class Part { public static function go() {} }' });
  await expect.poll(watching.output).toMatch(/Build failed[\s\S]*Build succeeded/);
  expect((await box.shine(['stop'])).stdout).toContain('Stopped watch');
  expect((await watching.done).stdout).toMatch(/^Build /);
});

test.each(['SIGINT', 'SIGKILL'])('%s on the command ends its program', async (signal) => {
  const box = sandbox(haxeProject('Sys.command("echo $$; exec sleep 300");'));
  const running = box.startShine(['run']);
  await expect.poll(running.output).toMatch(/^\d+\n/);
  // The program may be quicker than Shine, which answers only once it has told its watchdog of it.
  await box.shine(['server', 'status']);
  running.child.kill(signal);
  await expect.poll(() => isAlive(Number.parseInt(running.output(), 10))).toBe(false);
});

test('two Neovims and a terminal build one project in turn', async () => {
  const extra = '<preBuildCommand>mkdir busy</preBuildCommand><postBuildCommand>rmdir busy</postBuildCommand>';
  const box = sandbox(haxeProject(undefined, { extra }));
  const editors = [await startEditor(box), await startEditor(box)];
  const results = await Promise.all([box.json(['build']), ...editors.map((editor) => editor.run('build'))]);
  expect(results.map(({ ok }) => ok)).toEqual([true, true, true]);
});

const listing = (box) => readdirSync(box.dir, { recursive: true }).sort();

test.each([
  ['beside hand-written files', { platform: 'JavaScript', output: 'bin/app.js' }],
  ['in a source folder', { output: 'src/app.n' }],
  ['a folder that holds the sources', { platform: 'PHP', output: '.' }],
  ['a folder with assets', { platform: 'PHP', output: 'bin' }],
  ['behind a link out of the project', { output: 'out/app.n' }],
])('clean deletes only what was built when the output is %s', async (_name, options) => {
  const box = sandbox({
    ...haxeProject('trace(1);', options),
    'bin/index.html': 'mine',
    '../outside/keep.txt': 'mine',
  });
  symlinkSync('../outside', box.path('out'));
  const files = () => [...listing(box), ...readdirSync(box.path('../outside'))].filter((name) => /\.\w+$/.test(name));
  const before = files();
  await box.shine(['build']);
  expect(files()).not.toEqual(before);
  expect((await box.shine(['clean'])).status).toBe(0);
  expect(files()).toEqual(before);
});

test.each(['src/Main.hx', '../outside.txt', 'Hello.hxproj'])(
  'clean refuses the output %s, and says why',
  async (output) => {
    const box = sandbox({ ...haxeProject(undefined, { output }), '../outside.txt': 'mine' });
    expect((await box.json(['clean'])).error).toMatchObject({
      code: 'unsafe-output',
      message: expect.stringContaining('because it '),
    });
    expect(box.exists(output)).toBe(true);
  },
);

test("a build uses the project's settings, also from a file in a folder whose name starts like the project's", async () => {
  const project = below('app', { ...haxeProject(), '.shine/shine.config': 'build.idleMinutes=soon' });
  const editor = await startEditor(sandbox({ ...project, 'app2/notes.txt': '' }), { args: ['app2/notes.txt'] });
  await editor.lua(
    `vim.cmd.cd('app') require('shine').run({ 'build' }, function(err) vim.g.said = err and err.code or 'built' end)`,
  );
  expect(await editor.until('return vim.g.said')).toBe('bad-setting');
});
