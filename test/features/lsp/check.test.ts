import { basename } from 'node:path';
import { afterAll, test } from 'vitest';
import { COMMON_FILETYPES } from '../../../src/features/lsp/filetypes.ts';
import { haxeProject } from '../../support/projects.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { fakeCommand, received } from './support.ts';

// These tests mostly wait for timers, so they run side by side.
const boxes = [];
afterAll(() => Promise.all(boxes.map((box) => box.dispose())));

/** Checks files with the fake server. Gives the verdict, then each finding. */
async function check(files, { fault = [], settings = '' } = {}) {
  const box = new Sandbox().write(files);
  boxes.push(box);
  box.write({ '.shine/shine.config': `server.command.py=${fakeCommand(box, ...fault)}\n${settings}\n` });
  await box.shine(['trust']);
  const { ok, diagnostics, error } = await box.json(['check']);
  if (error) throw new Error(error.message);
  return { box, found: [ok, ...diagnostics.map(({ file, message }) => `${basename(file)}: ${message}`)] };
}

test.concurrent('a clean project passes', async ({ expect }) => {
  expect((await check({ 'a.py': 'good' }, { fault: ['pull'] })).found).toEqual([true]);
  expect((await check({ 'a.py': 'good' })).found).toEqual([true]);
});

test.concurrent.for(['slow', 'indexing'])('waits for a file that is answered late: %s', async (manner, { expect }) => {
  const { found } = await check({ 'a.py': 'bad', 'b.py': `${manner} bad` });
  expect(found).toEqual([false, 'a.py: bad word', 'b.py: bad word']);
});

test.concurrent('an empty list that comes first is not taken for a pass', async ({ expect }) => {
  expect((await check({ 'a.py': 'emptyFirst bad' })).found).toEqual([false, 'a.py: bad word']);
});

test.concurrent('a file with no answer, or one for an older version, is not clean', async ({ expect }) => {
  const files = { 'a.py': 'good', 'b.py': 'never good', 'c.py': 'outdated good' };
  const { found } = await check(files, { settings: 'server.startSeconds=5' });
  expect(found).toEqual([
    false,
    expect.stringMatching(/^b.py: Not checked/),
    expect.stringMatching(/^c.py: Not checked/),
  ]);
});

test.concurrent('a server that says nothing of a clean file is made to answer', async ({ expect }) => {
  const { box, found } = await check({ 'a.py': 'bad', 'b.py': 'onlyChanges good' });
  expect(found).toEqual([false, 'a.py: bad word']);
  expect(box.read('b.py')).toBe('onlyChanges good');
});

test.concurrent('what a server says of the broken text is not reported, for any file', async ({ expect }) => {
  const { box, found } = await check({ 'a.py': 'bad', 'b.py': 'spreads good' });
  expect(found).toEqual([false, 'a.py: bad word']);
  expect(received(box, 'textDocument/didChange').at(-1).params.contentChanges).toEqual([{ text: 'spreads good' }]);
  expect([box.read('a.py'), box.read('b.py')]).toEqual(['bad', 'spreads good']);
});

test.concurrent('a server that checks on save is told of one', async ({ expect }) => {
  expect((await check({ 'a.py': 'onSave bad' }, { fault: ['saves'] })).found).toEqual([false, 'a.py: bad word']);
});

test.concurrent('a pull is repeated when it is cancelled or refreshed, and one that is refused fails', async ({
  expect,
}) => {
  const files = { 'a.py': '-32802 -32801 bad', 'b.py': 'refresh bad', 'c.py': 'refused good' };
  const { found } = await check(files, { fault: ['pull'] });
  expect(found).toEqual([false, 'a.py: bad word', 'b.py: bad word', expect.stringMatching(/^c.py: Not checked/)]);
});

test.concurrent("a user's server also checks files outside the project's source folders", async ({ expect }) => {
  expect((await check({ ...haxeProject(), 'tools/a.py': 'bad' })).found).toEqual([false, 'a.py: bad word']);
});

test.concurrent("the language of a document is Neovim's filetype for it", async ({ expect }) => {
  const filetypes = new Map([...COMMON_FILETYPES, ['bash', 'sh'], ['toy', 'py']]);
  const files = Object.fromEntries([...filetypes.keys()].map((suffix) => [`a.${suffix}`, 'bad']));
  const { box } = await check(files, { settings: `server.extensions.py=${[...filetypes.keys()]}` });
  const opened = received(box, 'textDocument/didOpen').map(({ params }) => params.textDocument);
  expect(new Map(opened.map(({ uri, languageId }) => [uri.split('.').at(-1), languageId]))).toEqual(filetypes);
});
