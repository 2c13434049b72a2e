import { once } from 'node:events';
import { readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { afterAll, test } from 'vitest';
import { isAlive, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { attached, change, diagnostics, FAKE, fakeCommand, received, request, state } from './support.ts';

/** Longer than it takes to notice a change and restart. */
const QUIET_MS = 2500;

// These tests mostly wait for timers, so they run side by side.
const boxes = [];
afterAll(() => Promise.all(boxes.map((box) => box.dispose())));

function sandbox(files) {
  boxes.push(new Sandbox().write(files));
  return boxes.at(-1);
}

async function open({ fault = [], settings = '', trust = true, ...options } = {}) {
  const box = sandbox({ ...haxeProject(), 'src/a.toy': 'good\n' });
  const configure = (more) =>
    box.write({ '.shine/shine.config': `server.command.toy=${fakeCommand(box, ...fault)}\n${more}\n` });
  configure(settings);
  if (trust) await box.shine(['trust']);
  return { box, configure, editor: await startEditor(box, { args: ['src/a.toy'], servers: true, ...options }) };
}

const serverSends = (editor, message) =>
  editor.lua(`vim.lsp.get_clients({ bufnr = 0 })[1]:notify('test/send', ...)`, message);
const answerTo = (box, id) => received(box).find((message) => message.id === id && !message.method);
const count = (text, part) => text.split(part).length - 1;

test.concurrent('carries the protocol both ways, past stray output', async ({ expect }) => {
  const { box, editor } = await open({ fault: ['noisy'], settings: 'server.settings.toy={"toy":{"size":3}}' });
  await attached(editor);
  await change(editor, 'good', '😀 bad');
  await expect.poll(() => diagnostics(editor)).toMatchObject([{ line: 1, column: 6, message: 'bad word' }]);
  expect(
    received(box)
      .map(({ method }) => method)
      .slice(0, 5),
  ).toEqual(['started', 'initialize', 'initialized', 'workspace/didChangeConfiguration', 'textDocument/didOpen']);
  expect(received(box, 'workspace/didChangeConfiguration')[0].params).toEqual({ settings: { toy: { size: 3 } } });

  for (const text of ['é😀'.repeat(200_000), `${'x'.repeat(50_000)} "shutdown" logMessage" shine-request-0`]) {
    expect(await request(editor, 'test/echo', { text })).toEqual({ text });
  }

  const items = [{ section: 'toy.size' }, { section: 'none' }];
  await serverSends(editor, { id: 101, method: 'workspace/configuration', params: { items } });
  await expect.poll(() => answerTo(box, 101)?.result).toEqual([3, null]);

  const start = { line: 0, character: 0 };
  const changes = {
    [await editor.lua('return vim.uri_from_bufnr(0)')]: [{ range: { start, end: start }, newText: '>' }],
  };
  await serverSends(editor, { id: 102, method: 'workspace/applyEdit', params: { edit: { changes } } });
  await expect.poll(() => answerTo(box, 102)?.result).toMatchObject({ applied: true });
  expect(await editor.lines()).toEqual(['>😀 bad']);

  await serverSends(editor, {
    method: '$/progress',
    params: { token: 't', value: { kind: 'begin', title: 'Indexing' } },
  });
  await editor.until(`return vim.lsp.status():find('Indexing')`);

  const id = await editor.lua(`local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    local _, id = client:request('test/never', {}, function() end)
    client:cancel_request(id)
    return id`);
  await expect.poll(() => received(box, '$/cancelRequest')).toMatchObject([{ params: { id } }]);

  await serverSends(editor, { method: 'window/logMessage', params: { type: 4, message: 'for the log' } });
  await serverSends(editor, { method: 'window/showMessage', params: { type: 2, message: 'for the user' } });
  await expect.poll(() => editor.messages()).toContain('for the user');
  expect((await editor.messages()).trim()).toBe('Shine: node: for the user');
  const { stdout } = await box.shine(['server', 'log']);
  for (const text of ['fake server on stderr', 'for the log', 'not a message']) expect(stdout).toContain(text);
});

test.concurrent('registers and unregisters capabilities, and watches the files that globs name', async ({ expect }) => {
  const { box, editor } = await open();
  await attached(editor);
  const formats = () => editor.lua(`return vim.lsp.get_clients()[1]:supports_method('textDocument/formatting', 0)`);
  const watchers = [
    { globPattern: '**/*.{cfg,toy}' },
    { globPattern: { baseUri: `file://${box.dir}`, pattern: '*.new' }, kind: 1 },
    { globPattern: { baseUri: { uri: `file://${box.base}/outside/new`, name: '' }, pattern: '**/*.lib' } },
    { globPattern: '**/.hidden/*.conf' },
  ];
  box.write({ '../linked/old.txt': '', 'src/.hidden/old.txt': '' });
  symlinkSync('../linked', box.path('link'));
  const registrations = [
    { id: 'w', method: 'workspace/didChangeWatchedFiles', registerOptions: { watchers } },
    { id: 'f', method: 'textDocument/formatting' },
  ];
  expect(await formats()).toBe(false);
  await serverSends(editor, { id: 101, method: 'client/registerCapability', params: { registrations } });
  await editor.until(() => answerTo(box, 101));
  expect(await formats()).toBe(true);

  const seen = () =>
    received(box, 'workspace/didChangeWatchedFiles').flatMap(({ params }) =>
      params.changes.map(({ uri, type }) => `${type} ${relative(box.dir, fileURLToPath(uri))}`),
    );
  box.write({ 'src/deep/é r/b.cfg': '', 'src/other.txt': '', 'top.new': '', 'src/low.new': '' });
  await expect.poll(seen).toEqual(expect.arrayContaining(['1 src/deep/é r/b.cfg', '1 top.new']));
  box.write({ '../outside/new/x/c.lib': '', '../linked/d.cfg': '', 'src/.hidden/e.conf': '' });
  await expect
    .poll(seen)
    .toEqual(expect.arrayContaining(['1 ../outside/new/x/c.lib', '1 link/d.cfg', '1 src/.hidden/e.conf']));
  box.write({ 'top.new': 'more', 'src/a.toy': 'more' });
  await expect.poll(seen).toContain('2 src/a.toy');
  rmSync(box.path('src/deep'), { recursive: true });
  await expect.poll(seen).toContain('3 src/deep/é r/b.cfg');
  expect(seen().join()).not.toMatch(/other|low|2 top/);

  await serverSends(editor, {
    id: 102,
    method: 'client/unregisterCapability',
    params: { unregisterations: registrations },
  });
  await editor.until(() => answerTo(box, 102));
  expect(await formats()).toBe(false);
  box.write({ 'late.cfg': '' });
  await sleep(500);
  expect(seen().join()).not.toContain('late');
});

test.concurrent('a crash warns once and the unsaved text works again; status, stop and restart reach it from a terminal', async ({
  expect,
}) => {
  const { box, editor } = await open();
  let client = await attached(editor);
  await change(editor, 'good', 'bad');
  for (let crash = 0; crash < 2; crash++) {
    await expect.poll(() => received(box, 'textDocument/didOpen')).toHaveLength(crash + 1);
    process.kill((await editor.run('server', 'status'))[0].pid, 'SIGKILL');
    client = await attached(editor, client);
  }
  await expect
    .poll(() => received(box, 'textDocument/didOpen').map(({ params }) => params.textDocument.text))
    .toEqual(['good\n', 'bad\n', 'bad\n']);
  await expect.poll(() => diagnostics(editor)).toHaveLength(1);
  expect((await editor.messages()).trim()).toBe(
    'Shine: node crashed: it was ended by SIGKILL. Restarting it. See: :Shine server log',
  );

  const { pid } = received(box, 'started').at(-1);
  const [status] = await box.json(['server', 'status']);
  expect(status).toMatchObject({ language: 'toy', project: 'Hello', root: box.dir, state: 'running', pid });
  expect(status.memory).toBeGreaterThan(2 ** 20);
  expect((await box.shine(['server', 'status'])).stdout).toMatch(
    new RegExp(`toy +Hello +running +${pid} +\\d+ MB +\\d+s`),
  );
  const sockets = join(box.env.XDG_RUNTIME_DIR, 'shine');
  expect(readdirSync(sockets).join()).toContain('lsp-');
  expect(statSync(sockets).mode & 0o077).toBe(0);

  await box.shine(['server', 'stop']);
  await expect.poll(() => isAlive(pid)).toBe(false);
  expect(
    received(box)
      .map(({ method }) => method)
      .slice(-2),
  ).toEqual(['shutdown', 'exit']);
  await editor.until('return #vim.lsp.get_clients() == 0');
  expect(await state(editor)).toBe('stopped');
  await box.shine(['server', 'restart']);
  await attached(editor, client);
});

test.concurrent('changes that arrive together restart it once, and others not at all', async ({ expect }) => {
  const { box, configure, editor } = await open();
  const client = await attached(editor);
  configure('build.unrelated=1');
  box.write(haxeProject());
  await sleep(QUIET_MS);
  expect(received(box, 'started')).toHaveLength(1);
  configure('server.settings.toy={"a":1}');
  box.write(haxeProject('', { output: 'bin/Other.n' }));
  configure('server.settings.toy={"a":2}');
  await attached(editor, client);
  await sleep(QUIET_MS);
  expect(received(box, 'workspace/didChangeConfiguration').map(({ params }) => params.settings)).toEqual([
    {},
    { a: 2 },
  ]);
  expect(received(box, 'started').map(({ pid }) => isAlive(pid))).toEqual([false, true]);
});

test.concurrent('gives up after five crashes in mid-message, and says why', async ({ expect }) => {
  const { box, editor } = await open({ fault: ['dies'], ui: true });
  await expect.poll(() => state(editor)).toBe('failed');
  expect(received(box, 'started')).toHaveLength(5);
  await expect
    .poll(() => editor.screen())
    .toMatch(/crashed 5 times in a row and stays stopped: it exited with status 3/);
  expect(count(await editor.messages(), 'Shine: node crashed')).toBe(2);
  expect(await editor.isBlocked()).toBe(false);
});

test.concurrent.for([
  ['silent', 'it did not answer in 1.5 seconds'],
  ['garbage', 'it did not answer in 1.5 seconds'],
  ['refuses', 'no licence'],
])('a server that is %s at the start gets one message and is ended', async ([fault, cause], { expect }) => {
  const { box, editor } = await open({
    fault: [fault],
    settings: `server.startSeconds=${fault === 'refuses' ? 60 : 1.5}`,
  });
  await expect.poll(() => editor.messages()).toContain(`node failed: ${cause}`);
  expect((await editor.messages()).trim().split('\n')).toHaveLength(1);
  expect(await state(editor)).toBe('failed');
  expect(received(box, 'started').filter(({ pid }) => isAlive(pid))).toEqual([]);
  await editor.until('return #vim.lsp.get_clients({ _uninitialized = true }) == 0');
});

test.concurrent('a broken project file stops the server, and its repair brings it back', async ({ expect }) => {
  const { box, editor } = await open();
  const client = await attached(editor);
  box.write({ 'Hello.hxproj': '<project' });
  await expect.poll(() => isAlive(received(box, 'started')[0].pid)).toBe(false);
  await expect.poll(() => editor.messages()).toContain('Hello.hxproj:1');
  box.write(haxeProject());
  await attached(editor, client);
});

test.concurrent('a wrong setting is named, and correcting it starts the server', async ({ expect }) => {
  const { configure, editor } = await open({ settings: 'server.settings.toy={oops' });
  await expect.poll(() => editor.messages()).toMatch(/shine.config:2: server.settings.toy must be a JSON object/);
  configure('server.command.toy=no-such-server');
  await expect.poll(() => editor.messages()).toContain('Cannot start no-such-server: it was not found');
  configure('');
  await attached(editor);
});

test.concurrent('Neovim quits while a server that ignores shutdown still runs, and that one is killed', async ({
  expect,
}) => {
  const { box, editor } = await open({ fault: ['stubborn'] });
  await attached(editor);
  const [{ pid }] = received(box, 'started');
  const host = await editor.hostPid();
  void editor.keys(':qall<CR>');
  await once(editor.child, 'exit');
  expect(isAlive(pid)).toBe(true);
  await expect.poll(() => [isAlive(pid), isAlive(host)]).toEqual([false, false]);
  expect(received(box, 'shutdown')).toHaveLength(1);
});

test.concurrent('a killed host leaves no server, and the next command brings it back', async ({ expect }) => {
  const { box, editor } = await open({ fault: ['stubborn'] });
  const client = await attached(editor);
  process.kill(await editor.hostPid(), 'SIGKILL');
  await expect.poll(() => isAlive(received(box, 'started')[0].pid)).toBe(false);
  await editor.run('server', 'restart');
  await attached(editor, client);
  process.kill(await editor.hostPid(), 'SIGKILL');
  await expect.poll(() => isAlive(received(box, 'started')[1].pid)).toBe(false);
});

test.concurrent('reaches a server over TCP', async ({ expect }) => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const { editor } = await open({ fault: ['tcp', String(port)], settings: `server.port.toy=${port}` });
  await attached(editor);
  expect(await request(editor, 'test/echo', { over: 'tcp' })).toEqual({ over: 'tcp' });
});

test.concurrent('nothing starts before trust, and revoking it stops the server', async ({ expect }) => {
  const { box, editor } = await open({ trust: false });
  await expect.poll(() => editor.messages()).toContain('until you trust');
  expect(await box.json(['check'])).toMatchObject({ error: { code: 'untrusted' } });
  expect(received(box)).toEqual([]);
  await editor.run('trust');
  await attached(editor);
  await editor.run('trust', '--revoke');
  await expect.poll(() => isAlive(received(box, 'started')[0].pid)).toBe(false);
  expect(await editor.run('server', 'status')).toEqual([]);
});

test.concurrent('with autostart off, only a restart starts it', async ({ expect }) => {
  const { box, editor } = await open({ settings: 'server.autostart=false' });
  await editor.event('ShineAttached');
  await sleep(500);
  expect(received(box)).toEqual([]);
  await editor.run('server', 'restart');
  await attached(editor);
});

test.concurrent("stays out of the way of the user's own server, whether that starts first or later", async ({
  expect,
}) => {
  const own = (fault) =>
    `vim.lsp.start({ name = 'mine', cmd = { ${[process.execPath, FAKE, '/dev/null', fault].map((word) => JSON.stringify(word))} } })`;
  const names = (editor) =>
    editor.lua('return vim.tbl_map(function(client) return client.name end, vim.lsp.get_clients())');
  const first = await open({
    init: `vim.api.nvim_create_autocmd('BufReadPost', { callback = function() ${own('late')} end })`,
  });
  await attached(first.editor);
  await first.editor.event('ShineAttached');
  await sleep(1000);
  expect(await names(first.editor)).toEqual(['mine']);
  expect(received(first.box)).toEqual([]);

  const later = await open();
  await attached(later.editor);
  await later.editor.lua(own('none'));
  await expect.poll(() => names(later.editor)).toEqual(['mine']);
  await expect.poll(() => isAlive(received(later.box, 'started')[0].pid)).toBe(false);
});

test.concurrent('a declared server needs no project, in the editor or for check', async ({ expect }) => {
  const box = sandbox({ 'a.one': 'good\r\né😀 bad\r\n', 'sub/b.page.two': 'good\n', 'other.two': 'bad' });
  const configure = (...fault) =>
    box.write({
      '.shine/shine.config': `server.command.toy=${fakeCommand(box, ...fault)}\nserver.extensions.toy=one,.page.two\n`,
    });
  configure();
  await box.shine(['trust']);
  expect(await box.shine(['check'])).toMatchObject({ status: 1, stdout: 'a.one:2:4: error: bad word\n1 error\n' });
  expect(received(box, 'textDocument/didOpen')).toHaveLength(2);
  const editor = await startEditor(box, { args: ['sub/b.page.two'], servers: true });
  await attached(editor);
  expect(await editor.run('server', 'status')).toMatchObject([{ language: 'toy', root: box.dir }]);
  await editor.quit();
  configure('huge');
  expect((await box.json(['check'])).error.message).toContain('a message of more than 256 MB');
});

test.concurrent("a server's diagnostics go with it, also those of files that are not open", async ({ expect }) => {
  const { box, editor } = await open();
  await attached(editor);
  const start = { line: 0, character: 0 };
  const uri = await editor.lua('return vim.uri_from_fname(...)', box.path('src/Main.hx'));
  const params = { uri, diagnostics: [{ range: { start, end: start }, message: 'old' }] };
  await serverSends(editor, { method: 'textDocument/publishDiagnostics', params });
  const shown = () => editor.lua('return #vim.diagnostic.get()');
  await expect.poll(shown).toBe(1);
  await editor.run('server', 'restart');
  await expect.poll(shown).toBe(0);
});
