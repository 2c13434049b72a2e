import { chmodSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { FolderWatcher } from '../../../src/base/fs/folder-watcher.ts';
import { sandbox } from '../../support/index.ts';

const VERBS = [undefined, 'created', 'changed', 'deleted'];

/** Gives a function that makes changes, and lists what is reported before a last file that it writes. */
function watch(box, root = '.') {
  const seen = [];
  const controller = new AbortController();
  new FolderWatcher([box.path(root), box.path('../marks')], {
    signal: controller.signal,
    onChange: (changes) => seen.push(...changes.map(({ file, type }) => `${VERBS[type]} ${relative(box.dir, file)}`)),
    onError: (message) => seen.push(message),
  });
  box.cleanups.push(() => controller.abort());
  let marks = 0;
  return async (change) => {
    change();
    box.write({ [`../marks/${++marks}`]: '' });
    await expect.poll(() => seen).toContain(`created ../marks/${marks}`);
    return seen
      .splice(0)
      .filter((line) => !line.includes('marks'))
      .sort();
  };
}

test('reports files as they are made, saved and deleted, but not those in hidden folders', async () => {
  const box = sandbox({ 'a/old': '', '.git/index': '', 'node_modules/x': '' });
  const after = watch(box);
  expect(
    await after(() => box.write({ 'a/b/new': '', '.git/index': '1', 'node_modules/x': '1', '../beside': '' })),
  ).toEqual(['created a/b', 'created a/b/new']);
  expect(await after(() => renameSync(box.write({ 'a/tmp': '1' }).path('a/tmp'), box.path('a/old')))).toEqual([
    'changed a/old',
  ]);
  expect(await after(() => chmodSync(box.path('a'), 0o700))).toEqual([]);
  expect(await after(() => rmSync(box.path('a/b'), { recursive: true }))).toEqual(['deleted a/b', 'deleted a/b/new']);
});

test('follows links to folders under each name, but none that leads back', async () => {
  const box = sandbox({ 'real/old': '', '../outside/old': '' });
  const links = { in: 'real', out: '../outside', '../outside/back': '../work', 'real/up': '../..', self: 'self' };
  for (const [link, target] of Object.entries(links)) symlinkSync(target, box.path(link));
  const after = watch(box);
  expect(await after(() => box.write({ 'real/a': '', '../outside/b': '' }))).toEqual([
    'created in/a',
    'created out/b',
    'created real/a',
  ]);
  expect(await after(() => rmSync(box.path('in')))).toEqual([
    'deleted in',
    'deleted in/a',
    'deleted in/old',
    'deleted in/up',
  ]);
});

test('a root may come later, and be replaced along with its parents', async () => {
  const box = sandbox({ 'a/b/other': '' });
  const after = watch(box, 'a/b/c/root');
  expect(await after(() => box.write({ 'a/b/c/root/x': '' }))).toEqual(['created a/b/c/root', 'created a/b/c/root/x']);
  const replace = () => {
    rmSync(box.path('a'), { recursive: true });
    box.write({ 'a/b/c/root/y': '' });
  };
  expect(await after(replace)).toEqual(expect.arrayContaining(['created a/b/c/root/y', 'deleted a/b/c/root/x']));
  expect(await after(() => box.write({ 'a/b/c/root/y': '1' }))).toEqual(['changed a/b/c/root/y']);
});
