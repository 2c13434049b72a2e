import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ONLINE, pathWith, pathWithout } from '../../install/machine.ts';
import { isAlive, sandbox, TOOLS } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';

const bare = (files = {}) => sandbox(files, { tools: false });
const toolsIn = (box, ...parts) => join(box.env.XDG_DATA_HOME, 'shine/tools', ...parts);
const actions = ({ tools }) => Object.fromEntries(tools.map(({ id, action }) => [id, action]));

test('Haxe and Neko come from Debian, with their dependencies, on a machine that has no package lists', async () => {
  const box = bare(haxeProject('Sys.println(~/l+/.replace("hello", "LL"));'));
  const others = readFileSync('/var/lib/dpkg/status', 'utf8')
    .split('\n\n')
    .filter((stanza) => !/^Package: (haxe|neko|libneko2)$/m.test(stanza));
  box.write({
    '../apt/status': others.join('\n\n'),
    '../apt/lists/partial/.keep': '',
    '../apt/conf': `Dir::State "${box.base}/apt"; Dir::State::status "${box.base}/apt/status"; Dir::Cache "${box.base}/apt";`,
  });
  box.env.XDG_DATA_HOME = join(box.base, `a b'"$é`);
  box.env.PATH = pathWithout(box, /^(haxe|neko)/);
  expect((await box.shine(['run'])).stderr).toContain('Haxe 4.0 or newer is needed, but none was found');

  const env = { APT_CONFIG: join(box.base, 'apt/conf') };
  const { status, stdout, stderr } = await box.shine(['tools', 'install', 'haxe'], { env });
  expect(stderr).toContain('Installing Haxe from Debian');
  expect(stdout).toMatch(/^Installed: Haxe 4\.3\.\d+, Neko 2[\d.]+\./);
  expect(status).toBe(0);
  expect(await box.shine(['run'])).toMatchObject({ status: 0, stdout: 'heLLo\n' });
  expect((await box.exec([toolsIn(box, 'haxe/bin/haxelib'), 'version'])).stdout).toMatch(/^4\.\d/);
  expect(readFileSync(toolsIn(box, 'haxe/bin/haxe'), 'utf8')).toContain('NEKOPATH');
  expect(actions(await box.json(['tools', 'install', 'haxe']))).toMatchObject({ haxe: 'found', neko: 'found' });
});

test('a Neovim that is too old is passed over for one from conda-forge', async () => {
  const box = bare({ 'old/nvim': '#!/bin/sh\necho NVIM v0.7.2\n' });
  box.env.PATH = `${box.path('old')}:${pathWith(box, 'node', 'micromamba')}`;
  // The machine's package cache spares a download.
  const env = { ...ONLINE, MAMBA_ROOT_PREFIX: process.env.MAMBA_ROOT_PREFIX ?? join(TOOLS, '../../mamba') };
  const nvim = async () => (await box.json(['tools'])).find(({ id }) => id === 'nvim');
  expect((await nvim()).problem).toMatch(/0\.11 or newer is needed, but .* is version 0\.7\.2.*tools install editor/);
  expect(actions(await box.json(['tools', 'install', 'nvim'], { env }))).toEqual({ nvim: 'installed' });
  const { path, source } = await nvim();
  expect(source).toBe('installed');
  const script = '+lua io.write(vim.fn.filereadable(vim.env.VIMRUNTIME .. "/filetype.lua"))';
  expect((await box.exec([path, '--clean', '--headless', script, '+q'])).stdout).toBe('1');
});

test('with no package manager it says what to install by hand', async () => {
  const box = bare();
  const { status, stdout } = await box.shine(['tools', 'install', 'neko'], { env: { PATH: pathWith(box, 'node') } });
  expect(stdout).toBe(
    'Installing Neko needs one of these on PATH: apt-get, brew. Install Neko 2 or newer from nekovm.org, then put it on PATH or set tools.neko.\n',
  );
  expect(status).toBe(1);
});

test("a language's tools include those that it borrows, and an optional one that cannot be had is skipped", async () => {
  const box = bare();
  const env = { PATH: pathWith(box, 'node'), JAVA_HOME: '', JDK_HOME: '', GRADLE_HOME: '', GRAILS_HOME: '' };
  const result = await box.json(['tools', 'install', 'groovy'], { env });
  expect(actions(result)).toMatchObject({ jdk: 'failed', gradle: 'skipped', grails: 'skipped' });
});

test('a mistyped name gets the nearest one', async () => {
  const { status, stderr } = await bare().shine(['tools', 'install', 'haex']);
  expect([status, stderr]).toEqual([2, 'There are no tools for "haex". Did you mean "haxe"?\n']);
});

test('a wrong setting is reported, since it would hide the new copy', async () => {
  const box = bare({ '../config/shine/shine.config': 'tools.neko=/no/such\n' });
  const { status, stdout } = await box.shine(['tools', 'install', 'neko']);
  expect(stdout).toMatch(/shine\.config:1: tools\.neko is \/no\/such, but there is no neko there/);
  expect(status).toBe(1);
});

/** A micromamba that makes a Neovim of that version, and then does `last`. */
function withManager(box, version, last) {
  box.write({
    'fake/micromamba': `#!/bin/sh\nPATH=/usr/bin:/bin\nmkdir -p "$4/bin"\nprintf '#!/bin/sh\\necho NVIM v${version}\\n' > "$4/bin/nvim"\nchmod +x "$4/bin/nvim"\n${last}\n`,
  });
  box.env.PATH = box.path('fake');
}

test.each([
  ['fails', '0.12.0', 'echo "error: disk on fire" >&2; exit 1', 'micromamba failed (error: disk on fire)'],
  ['gives an old version', '0.9.0', '', 'its version, 0.9.0, is too old'],
])('when the package manager %s, the earlier copy stays', async (_, version, last, cause) => {
  const box = bare();
  withManager(box, '0.11.1', '');
  await box.shine(['tools', 'install', 'nvim']);
  withManager(box, version, last);
  const { status, stdout } = await box.shine(['tools', 'install', '--force', 'nvim']);
  expect(stdout).toContain(`Cannot install Neovim from conda-forge: ${cause}. Try again`);
  expect(status).toBe(1);
  expect((await box.exec([toolsIn(box, 'nvim/bin/nvim')])).stdout).toBe('NVIM v0.11.1\n');
  expect(readdirSync(toolsIn(box, '.copies/nvim'))).toHaveLength(1);
});

test.each(['SIGINT', 'SIGKILL'])('%s in mid-install leaves no half tool, and the next try works', async (signal) => {
  const box = bare();
  withManager(box, '0.12.0', `echo $$ > "${box.path('pid')}"; sleep 300`);
  const running = box.startShine(['tools', 'install', 'nvim']);
  await expect.poll(() => box.exists('pid') && box.read('pid')).toMatch(/\n/);
  // The manager may be quicker than Shine, which answers only once it has told its watchdog of it.
  await box.shine(['server', 'status']);
  running.child.kill(signal);
  await running.done;
  await expect.poll(() => isAlive(Number(box.read('pid')))).toBe(false);
  expect(existsSync(toolsIn(box, 'nvim'))).toBe(false);

  withManager(box, '0.12.0', '');
  const both = await Promise.all([1, 2].map(() => box.json(['tools', 'install', 'nvim'])));
  expect(both.map(({ ok }) => ok)).toEqual([true, true]);
  expect(readdirSync(toolsIn(box, '.copies/nvim'))).toHaveLength(1);
});
