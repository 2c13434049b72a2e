import { appendFileSync, cpSync, realpathSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NVIM, ROOT, sandbox, startEditor } from '../support/index.ts';
import { commit, must, newHome, pathWith, repositoryIn } from './machine.ts';

/** A clone that has its libraries, and still has to bundle. */
async function unbuilt(name = "my plugin's") {
  const box = newHome();
  const root = await repositoryIn(box, name);
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  return { box, root, shine: (...words) => box.exec([join(root, 'bin/shine'), ...words]) };
}

test('a clone from vim.pack builds itself at the first command, and again after an update', async () => {
  const box = newHome();
  const repository = await repositoryIn(box);
  const clone = join(box.env.HOME, '.local/share/nvim/site/pack/core/opt/shine');
  const init = [
    `vim.opt.packpath:append(vim.fn.stdpath('data') .. '/site')`,
    // Neovim 0.11 has only the package path.
    `if vim.pack then vim.pack.add({ 'file://${repository}' }, { confirm = false }) else vim.fn.system({ 'git', 'clone', 'file://${repository}', '${clone}' }) vim.cmd.packadd('shine') end`,
    'vim.o.more = false',
  ];
  const editor = await startEditor(box, { root: box.dir, init, ui: true });
  await editor.type('new project haxe Game');
  await expect.poll(() => editor.screen()).toContain('Building Shine: installing its libraries');
  await editor.until(`return vim.fn.expand('%:t') == 'Main.hx'`);
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  await expect.poll(() => editor.screen()).toContain('Hello, Game!');
  expect(await editor.lua(`vim.cmd.help('shine-install') return vim.fn.expand('%:t')`)).toBe('shine-install.txt');
  await editor.quit();
  expect(box.exists(join(clone, 'node_modules/vitest'))).toBe(false);
  expect(await must(box, ['git', 'status', '--porcelain'], { cwd: clone })).toBe('');

  const shine = () => box.exec([join(clone, 'bin/shine'), 'help', 'doctor']);
  expect((await shine()).stderr).toBe('');
  const feature = 'shine/src/features/tools/feature.ts';
  box.write({ [feature]: box.read(feature).replace('Check the tools', 'Probe the tools') });
  await commit(box, repository);
  await must(box, ['git', 'pull', '-q', 'origin', 'main'], { cwd: clone });
  expect(await shine()).toMatchObject({
    stdout: expect.stringContaining('Probe the tools'),
    stderr: 'Building Shine: bundling…\n',
  });
});

test('two first commands share one build, even after a build that was killed, and a copy needs none', async () => {
  const { box, root, shine } = await unbuilt();
  box.write({ [join(root, 'dist/building')]: '' });
  utimesSync(join(root, 'dist/building'), 1, 1);
  const both = await Promise.all([shine('--json', '--version'), shine('--json', '--version')]);
  expect(both.map(({ stdout }) => JSON.parse(stdout))).toEqual(Array(2).fill({ version: expect.any(String) }));
  expect(both.filter(({ stderr }) => stderr.includes('bundling'))).toHaveLength(1);
  cpSync(root, box.path('copy'), { recursive: true });
  expect(await box.exec([box.path('copy/bin/shine'), '--version'])).toMatchObject({ status: 0, stderr: '' });
});

test('a build that fails gets one message, and the next command tries again', async () => {
  const { box, root, shine } = await unbuilt();
  const sound = box.read(join(root, 'src/app.ts'));
  appendFileSync(join(root, 'src/app.ts'), '\n}');
  const message = /Cannot build Shine: .*Unexpected "}".* To see why, run "npm ci" in .*my plugin's$/;
  const { status, stdout } = await shine('--json', 'help');
  expect([status, JSON.parse(stdout).error.message]).toEqual([1, expect.stringMatching(message)]);

  const editor = await startEditor(box, { root });
  await editor.type('help');
  await expect.poll(() => editor.messages()).toMatch(new RegExp(`^Shine: ${message.source}`));
  box.write({ [join(root, 'src/app.ts')]: sound });
  expect(await editor.run('--version')).toHaveProperty('version');
});

test('a Node that is too old gets one plain message', async () => {
  const box = sandbox({ 'old.js': "Object.defineProperty(process.versions, 'node', { value: '18.19.0' });" });
  box.env.NODE_OPTIONS = `--require=${box.path('old.js')}`;
  const message = 'Node 20 or newer is needed, but .* is version 18.19.0. Install a newer one from nodejs.org.';
  expect(await box.shine(['help'])).toMatchObject({ status: 1, stderr: expect.stringMatching(`^${message}\n$`) });
  const editor = await startEditor(box);
  await editor.type('help');
  await expect.poll(() => editor.messages()).toMatch(new RegExp(`^Shine: ${message}$`));
});

test('without npm it says so', async () => {
  const box = newHome();
  const root = await repositoryIn(box);
  cpSync(process.execPath, box.path('lone/node'));
  // Some builds of Node look for their libraries beside their own folder.
  const env = { PATH: pathWith(box, 'sh'), LD_LIBRARY_PATH: join(realpathSync(process.execPath), '../../lib') };
  const { status, stderr } = await box.exec([box.path('lone/node'), join(root, 'bin/shine'), 'help'], { env });
  expect([status, stderr]).toEqual([1, expect.stringContaining('Cannot build Shine: npm was not found')]);
});

test('build.lua builds in a coroutine as lazy.nvim runs it, and yields its progress', async () => {
  const { box, root, shine } = await unbuilt();
  box.write({
    'manager.lua': `local build = coroutine.create(loadfile(arg[1]))
      while coroutine.status(build) ~= 'dead' do
        io.write(select(2, assert(coroutine.resume(build))) or '')
        vim.wait(10)
      end`,
  });
  expect(await must(box, [NVIM, '--clean', '-l', 'manager.lua', join(root, 'build.lua')])).toBe(
    'Building Shine: bundling…',
  );
  expect(await shine('--version')).toMatchObject({ status: 0, stderr: '' });
});

test("Neovim's own Node provider loads, builds and runs it", async () => {
  // Neovim cannot write a quote into its manifest.
  const { box, root } = await unbuilt('my plugin');
  const init = [
    `vim.g.node_host_prog = '${join(ROOT, 'node_modules/neovim/bin/cli.js')}'`,
    `vim.g.shine = { host = 'provider' }`,
  ];
  const first = await startEditor(box, { root, init });
  await expect(first.run('help')).rejects.toThrow('Run :UpdateRemotePlugins and restart');
  // With --clean, Neovim neither names nor reads a manifest by itself.
  await first.lua('vim.g.loaded_remote_plugins = ... vim.cmd.UpdateRemotePlugins()', box.path('rplugin.vim'));
  await first.quit();

  const editor = await startEditor(box, { root, init, args: ['-S', 'rplugin.vim'] });
  await editor.run('new', 'project', 'haxe', 'Game');
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  expect(await editor.hostPid()).toBe(null);

  await editor.lua(
    `vim.fn.jobwait({ (function(job) vim.fn.jobstop(job) return job end)(vim.fn['remote#host#Require']('node')) })`,
  );
  await expect(editor.run('help')).rejects.toThrow('provider has ended. Restart Neovim');
});
