import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { isFile } from '../../src/base/fs/paths.ts';
import { onPath } from '../../src/core/app/find-tool.ts';
import { ROOT, sandbox, TOOLS } from '../support/index.ts';

/** What lets a package manager reach its registry. A sandbox leaves it out, as it slows Node's start. */
export const ONLINE = { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };

/** A PATH that holds only these programs of this machine. */
export function pathWith(box, ...programs) {
  const folder = join(box.base, `path-${programs.join('-')}`);
  mkdirSync(folder, { recursive: true });
  for (const program of programs) {
    symlinkSync(program === 'node' ? process.execPath : onPath(program), join(folder, program));
  }
  return folder;
}

/** A PATH with Node and the system's own programs, but for those that match. */
export function pathWithout(box, unwanted) {
  const folder = join(box.base, 'path');
  mkdirSync(folder);
  for (const name of readdirSync('/usr/bin')) {
    if (!unwanted.test(name)) symlinkSync(join('/usr/bin', name), join(folder, name));
  }
  return `${pathWith(box, 'node')}:${folder}`;
}

/** A sandbox whose home is empty, and whose environment does not lead to this checkout. Haxe is on its PATH. */
export function newHome() {
  const box = sandbox({}, { tools: false });
  const inherited = Object.entries(box.env).filter(([name]) => !/^(npm_|XDG_(?!RUNTIME)|NODE_ENV|VITEST)/.test(name));
  const path = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules'));
  box.env = {
    ...Object.fromEntries(inherited),
    ...ONLINE,
    HOME: join(box.base, 'home'),
    PATH: [...path, join(TOOLS, 'haxe/bin'), join(TOOLS, 'neko/bin')].join(':'),
    // npm keeps the machine's registry, and its cache spares the downloads.
    npm_config_userconfig: process.env.npm_config_userconfig ?? join(homedir(), '.npmrc'),
    npm_config_cache: process.env.npm_config_cache ?? join(homedir(), '.npm'),
    npm_config_prefer_offline: 'true',
  };
  mkdirSync(box.env.HOME);
  return box;
}

/** Runs a program that has to succeed, and gives its standard output. */
export async function must(box, argv, options = {}) {
  const { status, stdout, stderr } = await box.exec(argv, options);
  expect(status, `${argv.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Makes a git repository of this checkout as it is now, without its tests. Gives its folder. */
export async function repositoryIn(box, name = 'shine') {
  const listed = await must(box, ['git', '-c', 'safe.directory=*', 'ls-files', '-coz', '--exclude-standard'], {
    cwd: ROOT,
  });
  for (const file of listed.split('\0')) {
    if (isFile(join(ROOT, file)) && !file.startsWith('test/')) cpSync(join(ROOT, file), box.path(name, file));
  }
  await must(box, ['git', 'init', '-q'], { cwd: name });
  await commit(box, name);
  return box.path(name);
}

export async function commit(box, cwd) {
  await must(box, ['git', 'add', '-A'], { cwd });
  await must(box, ['git', 'commit', '-qm', 'Change'], { cwd });
}
