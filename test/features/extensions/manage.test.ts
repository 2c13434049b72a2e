import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { toolPath } from '../../support/sandbox.ts';
import { ask, GLOBAL, sh, trusted } from './support.ts';

test('init trusts only an empty folder, and a script from OpenIDE gets the folder that it expects', async () => {
  const box = sandbox({
    'full/file': '',
    'old/file': '',
    [`${GLOBAL}/scripts/setup.sh`]: sh(`${ask('command-builtin|init "haxe,java"')}; touch .OpenIDE/mine`),
  });
  await box.exec(['mkdir', '-p', 'empty']);
  expect(await box.json(['init'], { cwd: 'empty' })).toMatchObject({ created: true, trusted: true });
  expect(await box.json(['init'], { cwd: 'full' })).toMatchObject({ folder: box.path('full/.shine'), trusted: false });
  expect((await box.shine(['setup'], { cwd: 'old' })).status).toBe(0);
  expect(await box.json(['init'], { cwd: 'old' })).toMatchObject({ folder: box.path('old/.OpenIDE'), created: false });
  expect(box.read('old/.OpenIDE/oi.config')).toBe('enabled.languages=haxe,java\ndefault.language=haxe\n');
});

test('init in Neovim sets up the project that was just made, not the folder above it', async () => {
  const box = sandbox();
  const editor = await startEditor(box);
  await editor.run('new', 'project', 'haxe', 'Game');
  expect(await editor.run('init')).toMatchObject({ folder: box.path('Game/.shine'), trusted: true });
});

test('the templates run and take commands, and rm keeps a copy', async () => {
  const box = await trusted({});
  await box.shine(['conf', `interpreter.rb=${toolPath('ruby')}`]);
  for (const name of ['py', 'sh', 'rb', 'js']) {
    const { file } = await box.json(['script', 'new', `${name}.${name}`, ...(name === 'js' ? ['-g'] : [])]);
    box.write({ [file]: box.read(file).replace(/(?:#|\/\/) (.*command.*)build/, '$1help') });
    expect((await box.shine([name, 'Ada'], { input: null })).stdout).toMatch(/^Hello Ada!\nUsage: shine/);
    const text = box.read(file).replace(/(command.*)help/, '$1nonsense');
    box.write({ [file]: text.replace(/(?:#|\/\/) (.*last_?command)/i, '$1') });
    expect(await box.shine([name], { input: null })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^Unknown command.*\n$/),
    });
  }
  expect(await box.json(['script'])).toMatchObject(
    ['local', 'local', 'local', 'global'].map((scope) => ({ scope, description: 'Says hello', problem: null })),
  );
  expect((await box.json(['script', 'new', 'py.rb'])).error.code).toBe('exists');
  expect((await box.json(['script', 'new', '../up.py'])).error.code).toBe('bad-name');
  expect((await box.json(['script', 'new', 'x'])).error.message).toContain('x.js, x.py, x.rb, x.sh');
  expect((await box.shine(['script', 'edit', 'py'])).stdout).toBe(`${box.path('.shine/scripts/py.py')}\n`);
  const { keptIn } = await box.write({ '.shine/scripts/py-files/data': 'mine' }).json(['script', 'rm', 'py']);
  expect([box.exists('.shine/scripts/py.py'), readFileSync(`${keptIn}/py-files/data`, 'utf8')]).toEqual([
    false,
    'mine',
  ]);
  for (const name of ['py', 'sh', 'rb', 'js']) await box.shine(['rscript', 'new', `${name}.${name}`]);
  const { stdout } = await box.shine(['codemodel', 'publish', 'build done x']);
  expect(stdout).toBe("Heard 'build' 'done' 'x'\n".repeat(4));
});

test('repl runs a script again on each save', async () => {
  const box = await trusted({ '.shine/scripts/s.sh': sh('echo one "$@"; sleep 300') });
  const run = box.startShine(['script', 'repl', 's', '-x']);
  await expect.poll(run.output).toContain('one -x');
  box.write({ '.shine/scripts/s.sh': sh('echo two "$@"') });
  await expect.poll(run.output).toMatch(/two -x\n.*status 0/);
  run.child.kill('SIGINT');
  expect((await run.done).status).toBe(130);
});

test('conf writes, edits lists, deletes and reads, and keeps the rest of the file', async () => {
  const box = await trusted({
    '.shine/shine.config': '\ufeff// mine\r\nx.old = 1\r\n',
    '.shine/scripts/s.sh': sh(''),
    '.shine/scripts/s-files/any.oicfgoptions': '\ufeffs.colour|Red | green\r\n\r\nno bar\r\n',
  });
  for (const words of [['x.list=a,b', '-g'], ['x.list+=c'], ['x.list-=a'], ['x.url=a=b'], ['x.old', '-d']]) {
    expect(await box.shine(['conf', ...words])).toEqual({ status: 0, stdout: '', stderr: '' });
  }
  expect(box.read('.shine/shine.config')).toBe('\ufeff// mine\r\nx.list=b,c\r\nx.url=a=b\r\n');
  const read = async (...words) => (await box.shine(['conf', 'read', ...words])).stdout;
  expect([await read('x.*'), await read('x.list', '-g'), await read('unset'), await read('cfgfile')]).toEqual([
    ...['x.list=b,c\nx.url=a=b\n', 'a,b\n', '\n', box.path('.shine/shine.config')],
  ]);
  expect(await box.json(['conf', 'list'])).toContainEqual({ key: 's.colour', description: 'Red | green' });
  expect((await box.json(['conf', 'keys=sometimes'])).error.code).toBe('bad-setting');
  expect((await box.json(['conf', 'a=1'], { cwd: '..' })).error.code).toBe('no-config-point');
});

test('profiles are made, cloned, loaded and removed', async () => {
  const box = await trusted({ '.shine/shine.config': 'k=default\n' });
  for (const line of ['profile clone work', 'profile load work', 'conf k+=work', 'profile init home -g']) {
    expect((await box.shine(line.split(' '))).status).toBe(0);
  }
  expect((await box.shine(['profile'])).stdout).toBe(
    '  default  local\n* work     local\n* default  global\n  home     global\n',
  );
  expect((await box.json(['conf', 'read', 'k'])).value).toBe('default,work');
  expect((await box.json(['profile', 'load', 'nope'])).error.code).toBe('no-profile');
  const { keptIn } = await box.json(['profile', 'rm', 'work']);
  expect(readFileSync(`${keptIn}/profile.work/shine.config`, 'utf8')).toBe('k=default,work\n');
  expect((await box.json(['conf', 'read', 'k'])).value).toBe('default');
});

test('touch makes a file with its folders, and never empties one', async () => {
  const box = sandbox({ old: 'text' });
  await Promise.all(['old', 'a/b/new'].map((name) => box.shine(['touch', name])));
  expect([box.read('old'), box.read('a/b/new')]).toEqual(['text', '']);
});

test('script new makes the configuration point that is missing, and tells of trust', async () => {
  const box = sandbox();
  expect((await box.shine(['script', 'new', 'a.sh'])).stderr).toContain(`until you trust ${box.dir}`);
  expect(box.exists('.shine/scripts/a.sh')).toBe(true);
});
