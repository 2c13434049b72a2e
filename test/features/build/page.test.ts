import { symlinkSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ConsoleText } from '../../../src/features/build/page/console.ts';
import { PageServer, withScript } from '../../../src/features/build/page/server.ts';
import { findFile } from '../../../src/features/build/page/site.ts';
import { browserProcesses, requestedHosts, withBrowser } from '../../support/browser.ts';
import { isAlive, sandbox, startEditor } from '../../support/index.ts';
import { haxeMain, haxeProject } from '../../support/projects.ts';
import { listeningAddresses } from '../debug/processes.ts';

const page = (body) => ({
  ...haxeProject(body, { platform: 'JavaScript', output: 'bin/main.js' }),
  'bin/index.html': '<!doctype html><script src="main.js"></script><img src="gone.png">',
});

/** Sends the path as it is written, which `fetch` would tidy. */
function send(url, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const answer = async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) });
    request(url, { path, agent: false, ...options }, answer)
      .on('error', reject)
      .end(body);
  });
}

describe('the server', () => {
  async function serve(more = () => ({})) {
    const box = sandbox({
      'secret.txt': 'secret',
      'site-2/secret.txt': 'secret',
      'site/.env': 'secret',
      'site/index.html': '<!DOCTYPE html>\n<p>é',
      'site/sub/a b#é.txt': '0123456789',
      'site/sub/page.html': '',
      'player/player.wasm': 'player',
    });
    symlinkSync('../secret.txt', box.path('site/link.txt'));
    symlinkSync('..', box.path('site/up'));
    symlinkSync('.env', box.path('site/env.txt'));
    symlinkSync('sub', box.path('site/inside'));
    const controller = new AbortController();
    onTestFinished(() => controller.abort());
    const messages = [];
    const viewable = { open: box.path('site/index.html'), extra: box.path('player'), ...more(box) };
    const { url } = await new PageServer(viewable, (message) => messages.push(message)).listen(controller.signal);
    return { box, url, viewable, messages, get: (path, options) => send(url, path, options) };
  }

  test("gives out the page's files, in ranges too, and those of its player", async () => {
    const { get } = await serve();
    expect((await get('/')).body).toMatch(/^<!DOCTYPE html>\n<script src="[^"]+"><\/script><p>é$/);
    expect((await get('/inside/a%20b%23%C3%A9.txt?x')).body).toBe('0123456789');
    const ranged = (range) => get('/sub/a%20b%23%C3%A9.txt', { headers: { range } });
    expect(await ranged('bytes=7-99')).toMatchObject({ status: 206, body: '789' });
    expect(await ranged('bytes=10-')).toMatchObject({ status: 416 });
    expect((await get('/__shine/extra/player.wasm')).headers['content-type']).toBe('application/wasm');
  });

  test('leads to a page in a folder below, or serves one that was generated', async () => {
    const below = await serve((box) => ({ folder: box.path('site'), open: box.path('site/sub/page.html') }));
    expect((await below.get('/?a=1')).headers.location).toBe('/sub/page.html?a=1');
    expect((await (await serve(() => ({ html: '<p>made' }))).get('/')).body).toMatch(/<\/script><p>made$/);
  });

  test('gives out nothing above its folders, and nothing hidden', async () => {
    const { get, box, viewable } = await serve();
    const paths = [
      '/../secret.txt',
      '/..%2fsecret.txt',
      '/%2e%2e/secret.txt',
      '/..%2fsite-2/secret.txt',
      '/..\\secret.txt',
    ];
    paths.push('/link.txt', '/up/secret.txt', '/.env', '/env.txt', '/%', '/%00', `/${box.path('secret.txt')}`);
    for (const path of [...paths, '/__shine/extra/..%2fsecret.txt']) expect((await get(path)).status, path).toBe(404);
    const piece = fc.constantFrom('/', '..', '%2e', '%2f', '\\', 'up', 'site', 'sub', 'secret.txt', '__shine/extra/');
    fc.assert(fc.property(fc.array(piece), (pieces) => !findFile(viewable, `/${pieces.join('')}`)?.includes('secret')));
  });

  test('answers only a loopback Host, and takes a console only from its own page', async () => {
    const { get, url, messages } = await serve();
    const { port, origin } = new URL(url);
    const statusFor = async (host) => (await get('/', { headers: { host } })).status;
    for (const host of ['example.test', `127.0.0.1.example.test:${port}`, 'example.test@localhost'])
      expect(await statusFor(host), host).toBe(403);
    expect(await statusFor(`localhost:${port}`)).toBe(200);
    const post = async (headers, body = '[{"text":"hi","isError":false}]') =>
      (await get('/__shine/console', { method: 'POST', headers, body })).status;
    for (const headers of [{}, { origin: 'null' }, { origin: 'http://example.test' }, { origin: 'http://127.0.0.1' }])
      expect(await post(headers)).toBe(403);
    expect(await post({ origin }, '[{"text":1}]')).toBe(400);
    expect(messages).toEqual([]);
    expect(await post({ origin })).toBe(204);
    expect(messages).toEqual(['hi']);
  });
});

test("the script goes after the doctype and before the page's own, and changes no other byte", () => {
  const added = (html, encoding = 'utf8') => withScript(Buffer.from(html, encoding), '@').toString(encoding);
  expect(added('\ufeff<!-- <head> -->\r\n<!doctype html><HTML lang=en><header>')).toMatch(/lang=en>@<header>$/);
  expect(added('\ufeff<!doctype html>é', 'utf16le')).toBe('\ufeff<!doctype html>@é');
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const html = Buffer.concat([Buffer.from('<html>'), bytes]);
      expect(withScript(html, '<@>').toString('latin1').replace('<@>', '')).toBe(html.toString('latin1'));
    }),
  );
});

test("a page's text cannot command the terminal", () => {
  expect(new ConsoleText('/', {}).format('a\x1b[2J\x1b]0;b\x07\rc\n\td')).toBe('ac\n\td\n');
});

test('a stack trace names the sources, also where a packager has wrapped the script and appended a library', () => {
  const box = sandbox({
    'Main.hx': '',
    'app.js':
      'wrap(() => {\n\n// Generated\nfail();\n//# sourceMappingURL=app.js.map\n});\n//# sourceMappingURL=lib.js.map',
    'app.js.map': JSON.stringify({ version: 3, names: [], sources: ['Main.hx'], mappings: ';AAMA' }),
    'lib.js.map': '{}',
  });
  const server = { fileAt: () => box.path('app.js'), page: { scriptStart: /^\/\/ Generated/m } };
  const trace = 'fail@http://127.0.0.1/app.js?v=1:4:1\nwrap@http://127.0.0.1/app.js:1:1';
  expect(new ConsoleText(box.dir, server).format(trace)).toBe('fail@Main.hx:7:1\nwrap@app.js:1:1\n');
});

test('in Neovim, run serves and opens a page, shows its console, reloads it, and all ends with a killed Neovim', async () => {
  const body = 'js.Browser.console.log("%cone", "color: red", {a: [1]});\n\t\tthrow new js.lib.Error("bad");';
  const box = withBrowser(sandbox(page(body)));
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  const shown = async () => (await editor.lua('return vim.fn.getbufline("shine://console", 1, "$")')).join('\n');
  const { url } = await editor.run('run');
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  await expect.poll(shown).toMatch(/one \{a: \[1\]\}\nUncaught Error: bad\n +at .*main \(src\/Main.hx:4:\d+\)/);
  await expect.poll(shown).toContain(`Cannot load ${url}gone.png`);

  await editor.lua('vim.api.nvim_buf_set_lines(0, 2, 4, false, { "trace(2);" })');
  await editor.run('build');
  await expect.poll(shown).toContain('src/Main.hx:3: 2');
  await editor.lua('vim.api.nvim_buf_set_lines(0, 2, 3, false, { "trace(3);" })');
  expect(await editor.run('run')).toMatchObject({ url, summary: `Reloaded ${url}` });
  await expect.poll(shown).toContain('src/Main.hx:3: 3');
  await expect.poll(() => requestedHosts(box)).toEqual(['127.0.0.1']);

  const host = await editor.hostPid();
  expect(browserProcesses(box)).not.toEqual([]);
  editor.child.kill('SIGKILL');
  await expect.poll(() => [isAlive(host), browserProcesses(box)]).toEqual([false, []]);
  expect(requestedHosts(box).filter((host) => host !== '127.0.0.1')).toEqual([]);
});

test('run --serve prints its address, reloads after a build elsewhere, and its browser ends when it is killed', async () => {
  const box = withBrowser(sandbox(page('trace("one");')));
  const shine = box.startShine(['run', '--serve']);
  await expect.poll(shine.output).toContain('src/Main.hx:3: one\n');
  expect(shine.output()).toMatch(/^Serving http:\/\/127\.0\.0\.1:\d+\/$/m);
  expect(listeningAddresses(box)).toEqual(['127.0.0.1']);
  await box.write({ 'src/Main.hx': haxeMain('trace("two");') }).json(['build']);
  await expect.poll(shine.output).toContain('src/Main.hx:3: two\n');
  shine.child.kill('SIGKILL');
  await expect.poll(() => browserProcesses(box)).toEqual([]);
});

test("without a browser's name, the system's viewer gets the address, and stop ends the server", async () => {
  const files = { 'bin/index.html': '', 'index.html': '<script src="bin/main.js"></script>' };
  const box = sandbox({ ...page('trace(1);'), ...files, '../bin/xdg-open': '#!/bin/sh\necho "$1" >opened\n' });
  const shine = box.startShine(['run', '--serve'], { env: { PATH: `${box.path('../bin')}:${box.env.PATH}` } });
  await expect.poll(() => box.exists('opened') && box.read('opened')).toMatch(/^http:.*\n/);
  expect((await send(box.read('opened').trim(), '/bin/main.js')).body).toContain('Main.main');
  await box.json(['stop']);
  expect((await shine.done).status).toBe(0);
});
