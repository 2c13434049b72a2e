import { execFileSync } from 'node:child_process';
import { existsSync, renameSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { below, haxeMain, haxeProject } from '../../support/projects.ts';

const BROKEN = haxeMain('trace(missing);');
const TYPE = `vim.api.nvim_buf_set_lines(0, 0, -1, false, vim.split(vim.trim(...), '\\n'))`;
const MAIN = 'top/app/src/Main.hx';

/** A project with unsaved text, inside another project that is a repository. */
async function editing(cwd) {
  const box = sandbox({ ...haxeProject(), ...below('top/app', haxeProject()), 'far/keep': '' });
  execFileSync('git', ['init', '-q', box.dir], { env: box.env });
  const editor = await startEditor(box, { cwd, args: [box.path(MAIN)] });
  await editor.event('ShineProjectOpened');
  await editor.lua(TYPE, BROKEN);
  return { box, editor, move: (from, to) => renameSync(box.path(from), box.path(to)) };
}

test.each([
  ['the project is renamed around the working folder', 'top/app', 'top/app', 'top/new', 'top/new'],
  ['the project is renamed, and the working folder is above it', '.', 'top/app', 'top/new', 'top/new'],
  ['a folder above it is renamed', '.', 'top', 'new', 'new/app'],
  ['a folder above it moves far, with the working folder', 'top/app/src', 'top', 'far/new', 'far/new/app'],
])('a build saves and builds the unsaved text in the new place when %s', async (_name, cwd, from, to, root) => {
  const { box, editor, move } = await editing(cwd);
  move(from, to);
  const file = box.path(root, 'src/Main.hx');
  expect(await editor.run('build')).toMatchObject({ ok: false, diagnostics: [{ file }] });
  expect(box.read(file)).toBe(BROKEN);
  expect(existsSync(box.path(from))).toBe(false);
  expect(await editor.messages()).toContain(`has moved to ${box.path(to)}`);
  expect(await editor.event('ShineProjectClosed')).toMatchObject({ root: box.path('top/app') });
});

test('buffers go with the working folder when another project takes the old name', async () => {
  const { box, editor, move } = await editing('top/app');
  move('top/app', 'top/old');
  box.write(below('top/app', haxeProject()));
  expect(await editor.run('build')).toMatchObject({ ok: false });
  expect([box.read('top/old/src/Main.hx'), box.read(MAIN)]).toEqual([BROKEN, haxeProject()['src/Main.hx']]);
});

test.each(['.', 'top/app'])('nothing acts on the folder above a deleted project, working in %s', async (cwd) => {
  const { box, editor } = await editing(cwd);
  rmSync(box.path('top/app'), { recursive: true });
  for (const words of [['build'], ['git', 'status'], ['clean']])
    await expect(editor.run(...words)).rejects.toThrow(`${box.path('top/app')} was moved or deleted`);
  expect(await editor.run('stop')).toEqual({ stopped: [] });
  await editor.lua(`vim.cmd.split(vim.fn.fnameescape(...))`, box.path('src/Main.hx'));
  await expect(editor.run('build')).rejects.toThrow('was not saved: its folder was moved or deleted');
  expect(existsSync(box.path('top/app'))).toBe(false);
  expect(`${(await editor.lines(1)).join('\n')}\n`).toBe(BROKEN);
});

test('opening a file in the new place of a project that moved far brings its unsaved text there', async () => {
  const { box, editor, move } = await editing('.');
  move('top/app', 'far/app');
  await expect(editor.run('build')).rejects.toMatchObject({ code: 'folder-gone' });
  await editor.edit('far/app/src/Main.hx');
  expect(await editor.run('build')).toMatchObject({ ok: false });
  expect(box.read('far/app/src/Main.hx')).toBe(BROKEN);
});

test('a file that changed in its new place is not overwritten', async () => {
  const { box, editor, move } = await editing('.');
  move('top/app', 'top/new');
  box.write({ 'top/new/src/Main.hx': haxeMain('trace(2);') });
  await expect(editor.run('build')).rejects.toThrow('was not saved');
  expect(box.read('top/new/src/Main.hx')).toBe(haxeMain('trace(2);'));
  expect(`${(await editor.lines()).join('\n')}\n`).toBe(BROKEN);
});

test('a new file in a new folder is still saved with its folder', async () => {
  const { box, editor } = await editing('top/app');
  await editor.edit('src/shop/Cart.hx');
  await editor.lua(TYPE, 'package shop;');
  await editor.run('build');
  expect(box.read('top/app/src/shop/Cart.hx')).toBe('package shop;\n');
});

test('a watch of a moved project does not go on to build the project above it', async () => {
  const { box, editor, move } = await editing('.');
  await editor.type('build --watch');
  await editor.event('ShineBuildDone');
  move('top/app', 'far/app');
  box.write({ 'far/app/src/Main.hx': haxeMain('trace(2);') });
  await editor.until(async () => (await editor.messages()).includes('was moved or deleted'));
  expect(await editor.events('ShineBuildDone')).toHaveLength(1);
  expect(existsSync(box.path('top/app'))).toBe(false);
});

test('a build waits for the user where the old and the new name both have unsaved text', async () => {
  const { box, editor, move } = await editing('.');
  move('top/app', 'far/app');
  await editor.lua(`vim.cmd.split('far/app/src/Main.hx') vim.api.nvim_buf_set_lines(0, 0, 0, false, { '// other' })`);
  await expect(editor.run('build')).rejects.toThrow('which is open too');
  expect(`${(await editor.lines(1)).join('\n')}\n`).toBe(BROKEN);
  expect(box.exists('top/app')).toBe(false);
});
