import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Header } from 'tar';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../../support/index.ts';
import { GLOBAL, packageFiles, sh, trusted } from './support.ts';

const DATA = '.shine/scripts/tool-files/preserved-data/notes';
const action = (line) => [{ local: `command|${line}`, global: `command|${line} -g` }];
const scripts = (box) => readdirSync(box.path('.shine/scripts'));

/** Serves the sandbox's `site` folder on this machine. */
async function serve(box) {
  const server = createServer(({ url }, response) =>
    box.exists(`site${url}`) ? response.end(readFileSync(box.path(`site${url}`))) : response.writeHead(404).end(),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  box.cleanups.push(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

test('a built package installs, updates with its data, and is removed', async () => {
  const actions = { 'post-install-actions': action('conf t=1'), 'post-uninstall-actions': action('conf t -d') };
  const box = await trusted({
    ...packageFiles('v1', 'v1', actions, { 'state/private': '', 'old.txt': '' }),
    ...packageFiles('v2', 'v2', actions, { 'preserved-data/notes': 'default', 'preserved-data/more': 'new' }),
  });
  await box.shine(['package', 'build', 'v1/tool', 'out']);
  expect((await box.shine(['package', 'install', 'out/tool.oipkg'])).stdout).toBe('Installed tool v1\n');
  expect([box.read('.shine/shine.config'), box.exists('.shine/scripts/tool-files/state')]).toEqual(['t=1\n', false]);
  expect((await box.json(['package', 'install', 'v2'])).error.code).toBe('exists');

  box.write({ [DATA]: 'mine', '.shine/shine.config': 't=2\n' });
  box.write({ '.shine/scripts/tool-files/old.txt': 'edited' });
  const updated = await box.json(['package', 'update', 'v2']);
  expect(updated).toMatchObject({ from: 'v1', version: 'v2' });
  expect(readFileSync(`${updated.keptIn}/tool-files/old.txt`, 'utf8')).toBe('edited');
  expect((await box.shine(['tool'])).stdout).toBe('tool v2\n');
  expect([box.read(DATA), box.read(`${DATA}/../more`), box.read('.shine/shine.config')]).toEqual([
    'mine',
    'new',
    't=2\n',
  ]);
  expect(box.exists('.shine/scripts/tool-files/old.txt')).toBe(false);
  expect(await box.json(['package', 'list'])).toMatchObject([{ id: 'tool', version: 'v2', scope: 'local' }]);

  const { keptIn } = await box.json(['package', 'remove', 'tool']);
  expect([scripts(box), box.read('.shine/shine.config')]).toEqual([[], '']);
  expect(readFileSync(`${keptIn}/tool-files/preserved-data/notes`, 'utf8')).toBe('mine');
});

test('a script of your own becomes a package with no manifest written by hand', async () => {
  const box = await trusted({ '.shine/scripts/mine.sh': sh('echo mine') });
  await box.shine(['package', 'build', 'mine']);
  await box.shine(['package', 'install', 'mine.oipkg', '-g']);
  expect((await box.shine(['mine'], { cwd: '..' })).stdout).toBe('mine\n');
});

test('a name installs from a source, with its dependencies, even in a circle', async () => {
  const offer = (id) => ({ id, version: 'v1', package: `${id}.oipkg` });
  const needs = (id) => ({ dependencies: [{ id, versions: ['v1'] }] });
  const box = await trusted({
    ...packageFiles('a', 'v1', needs('lib')),
    ...packageFiles('b', 'v1', { id: 'lib', target: 'language-script', language: 'haxe', ...needs('tool') }),
    'site/list.source': JSON.stringify({ origin: 'elsewhere', packages: [offer('tool'), offer('lib'), offer('gone')] }),
  });
  await Promise.all(['a', 'b'].map((folder) => box.shine(['package', 'build', folder, 'site'])));
  const url = await serve(box);
  await box.shine(['package', 'src', 'add', 'main', `${url}/list.source`]);
  expect((await box.shine(['package', 'install', 'tool'])).stdout).toBe('Installed lib v1, tool v1\n');
  expect(box.exists('.shine/languages/haxe-files/scripts/lib.sh')).toBe(true);
  expect((await box.json(['package', 'install', 'gone'])).error.message).toContain('gone.oipkg (status 404)');
  expect((await box.json(['package', 'install', 'unknown'])).error.code).toBe('no-package');
  await box.shine(['package', 'install', `${url}/tool.oipkg`, '-g']);
  expect(box.exists(`${GLOBAL}/scripts/tool.sh`)).toBe(true);
});

test('a manifest with a wrong field is refused by name, but one that is installed stays listed', async () => {
  const box = await trusted({
    ...packageFiles('a', 'v1', { dependencies: ['lib'] }),
    ...packageFiles('b', 1, { dependencies: { tar: '^7' } }),
    ...packageFiles('c', undefined),
    ...packageFiles(`${GLOBAL}/scripts`, 'v0', { dependencies: ['lib'], 'pre-install-actions': 'x' }),
  });
  const problem = async (folder) => (await box.json(['package', 'install', folder])).error.message;
  expect(await problem('./a')).toContain('package.json: "dependencies.0" must be an object');
  expect(await problem('./c')).toContain('package.json: "version" is missing');
  await box.json(['package', 'install', './b']);
  expect(await box.json(['package', 'list'])).toMatchObject([{ version: '1' }, { version: 'v0' }]);
});

test('an update that fails leaves the old version', async () => {
  const hook = (when) => ({ 'oi-package-update.sh': `#!/bin/sh\n[ $1 != ${when} ] || echo 'error|not now'` });
  const box = await trusted({
    ...packageFiles('.shine/scripts', 'v1', {}, { 'preserved-data/notes': 'mine' }),
    ...packageFiles('before', 'v2', {}, hook('before-update')),
    ...packageFiles('after', 'v2', {}, hook('after-update')),
    ...packageFiles('manifest', 'v2', {}, { 'package.json': '{\n"id": }' }),
    ...packageFiles('needy', 'v2', { dependencies: [{ id: 'absent' }] }),
    'cut.oipkg': gzipSync('x'.repeat(5000)).subarray(0, 30),
  });
  const causes = {
    before: 'not now',
    after: 'not now',
    manifest: 'package.json:2',
    needy: 'absent',
    'cut.oipkg': 'no sound',
  };
  for (const [name, cause] of Object.entries(causes)) {
    expect((await box.json(['package', 'update', `./${name}`])).error.message).toContain(cause);
    expect([scripts(box), box.read(DATA)]).toEqual([['tool-files', 'tool.sh'], 'mine']);
    expect(box.read('.shine/scripts/tool.sh')).toContain('v1');
  }
});

test('an archive cannot write outside its folder', async () => {
  const box = await trusted({ ...packageFiles('up', 'v1', { target: 'language-script', language: '../../..' }) });
  const link = (path, linkpath, type = 'SymbolicLink') => ({ path, linkpath, type });
  const archives = [
    [{ path: '../../../../../../work/escaped' }],
    [{ path: box.path('escaped') }],
    [link('tool-files/out', box.dir), { path: 'tool-files/out/escaped' }],
    [link('tool-files/out', '../..')],
    [link('tool-files/a/here', '..'), link('tool-files/a/out', 'here/..')],
    [link('tool-files/hard', '../../x', 'Link')],
  ];
  for (const entries of archives) {
    const blocks = entries.map((entry) => {
      const header = new Header({ type: 'File', size: 0, mode: 0o644, mtime: new Date(0), ...entry });
      header.encode();
      return header.block;
    });
    writeFileSync(box.path('bad.oipkg'), gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)])));
    expect((await box.json(['package', 'install', 'bad.oipkg'])).error.message).toContain('leads outside its folder');
  }
  expect((await box.json(['package', 'install', 'up'])).error.message).toContain('"language" must be fit');
  expect([box.exists('escaped'), readdirSync(box.path('../cache/shine/packages'))]).toEqual([false, []]);
});

test("an untrusted folder's sources and uninstall actions are not used", async () => {
  const box = sandbox({
    ...packageFiles('.shine/scripts', 'v1', { 'pre-uninstall-actions': action('touch ran') }),
    ...packageFiles('site', 'v1', { id: 'lib' }),
    '.shine/sources/s.source': JSON.stringify({ packages: [{ id: 'lib', package: '../../site' }] }),
  });
  expect((await box.json(['package', 'install', 'lib'])).error.code).toBe('no-package');
  expect((await box.shine(['package', 'remove', 'tool'])).status).toBe(0);
  expect(box.exists('ran')).toBe(false);
  await box.shine(['trust']);
  expect((await box.shine(['package', 'install', 'lib'])).stdout).toBe('Installed lib v1\n');
});

test('the stored journal of an update that was cut short undoes it', async () => {
  const stage = '.shine/scripts/.shine-stage-99999999-0';
  const { [`${stage}/new/tool.sh`]: script, ...waiting } = packageFiles(`${stage}/new`, 'v2');
  const box = await trusted({});
  box.write({ ...packageFiles(`${stage}/old`, 'v1'), ...waiting, '.shine/scripts/tool.sh': script });
  cpSync(join(ROOT, 'test/fixtures/stored/package-journal-1.json'), box.path(stage, 'journal.json'));
  expect((await box.shine(['tool'])).stdout).toBe('tool v1\n');
  expect(scripts(box)).toEqual(['tool-files', 'tool.sh']);
});

test("a pipe in a package's state does not stop its update or removal", async () => {
  const box = await trusted({ ...packageFiles('v1', 'v1', {}, { 'state/data': 'kept' }), ...packageFiles('v2', 'v2') });
  await box.shine(['package', 'install', './v1']);
  const makePipe = () => box.exec(['mkfifo', '.shine/scripts/tool-files/state/pipe']);
  await makePipe();
  expect((await box.json(['package', 'update', './v2'])).version).toBe('v2');
  await makePipe();
  const { keptIn } = await box.json(['package', 'remove', 'tool']);
  expect(box.read(`${keptIn}/tool-files/state/data`)).toBe('kept');
});
