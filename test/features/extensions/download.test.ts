import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { GLOBAL, packageFiles, trusted } from './support.ts';

const LOGIN = 'me:s%40cret@';
const BASIC = `Basic ${btoa('me:s@cret')}`;

/** A server on this machine that is also a proxy to itself. `/to/URL` redirects. */
async function serve(box) {
  const seen = [];
  const server = createServer(({ url, headers }, response) => {
    seen.push({ url, login: headers.authorization, proxyLogin: headers['proxy-authorization'] });
    const path = url.replace(/^http:\/\/[^/]+/, '');
    if (path.startsWith('/to/')) response.writeHead(302, { location: decodeURIComponent(path.slice(4)) }).end();
    else if (box.exists(`site${path}`)) response.end(readFileSync(box.path(`site${path}`)));
    else response.writeHead(404).end();
  });
  server.on('connect', ({ url }, socket) => {
    seen.push({ tunnel: url });
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  box.cleanups.push(() => server.close());
  return { seen, host: `127.0.0.1:${server.address().port}` };
}

async function site() {
  const box = await trusted({
    ...packageFiles('a', 'v1'),
    'site/list.source': JSON.stringify({ packages: [{ id: 'tool', version: 'v1', package: 'tool.oipkg' }] }),
    'site/junk.meta': 'junk',
    'site/junk.oipkg': 'junk',
  });
  await box.shine(['package', 'build', 'a', 'site']);
  const none = ['http', 'https', 'no'].flatMap((name) => [`${name}_proxy`, `${name.toUpperCase()}_PROXY`]);
  const shine = (words, env = {}) =>
    box.shine(['package', ...words], { env: { ...Object.fromEntries(none.map((name) => [name, undefined])), ...env } });
  return { box, shine, main: await serve(box), other: await serve(box) };
}

test('a download goes through the proxy, unless NO_PROXY names its host', async () => {
  const { shine, main, other: proxy } = await site();
  const url = `http://${main.host}/tool.oipkg`;
  expect(await shine(['install', url], { HTTP_PROXY: LOGIN + proxy.host })).toMatchObject({ status: 0, stderr: '' });
  expect([main.seen, proxy.seen.splice(0)]).toEqual([[], [{ url, proxyLogin: BASIC }]]);

  const refused = await shine(['update', `https://${main.host}/x`], { https_proxy: `http://${LOGIN}${proxy.host}` });
  expect(refused.stderr).toMatch(/Cannot download .*403/);
  expect(refused.stderr).not.toContain('cret');
  expect(proxy.seen.splice(0)).toEqual([{ tunnel: main.host }]);

  await shine(['update', url], { HTTP_PROXY: `http://${proxy.host}`, NO_PROXY: 'localhost, 127.0.0.1' });
  expect([main.seen, proxy.seen]).toEqual([[{ url: '/tool.oipkg' }], []]);
});

test('a login follows a redirect only within its own origin', async () => {
  const { shine, main, other } = await site();
  const via = (url) => `/to/${encodeURIComponent(url)}`;
  const url = `http://${LOGIN}${main.host}${via(via(`http://${other.host}/tool.oipkg`))}`;
  expect((await shine(['install', url])).stdout).toBe('Installed tool v1\n');
  expect([main, other].map(({ seen }) => seen.map(({ login }) => login))).toEqual([[BASIC, BASIC], [undefined]]);
});

test("a source's login is used for its packages, and no login is shown or logged", async () => {
  const { box, shine, main } = await site();
  const base = `http://${LOGIN}${main.host}`;
  const results = [
    await shine(['src', 'add', '-g', 'main', `${base}/list.source`, '--json']),
    await shine(['src', 'update', '--json']),
    await shine(['src', 'list', '--json']),
    await shine(['install', 'tool']),
    await shine(['src', 'add', 'bad', `${base}/junk.meta`]),
    ...(await Promise.all(
      [`${base}/gone`, `${base}/junk.meta`, `${base}/junk.oipkg`, `http://me:s#cret@${main.host}/x`].map((url) =>
        shine(['install', url]),
      ),
    )),
  ];
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0, 0, 2, 2, 2, 2, 2]);
  expect(main.seen.map(({ login }) => login)).toEqual(Array(7).fill(BASIC));
  const log = '../state/shine/shine.log';
  expect(JSON.stringify(results) + (box.exists(log) ? box.read(log) : '')).not.toContain('cret');
  expect(statSync(box.path(GLOBAL, 'sources/main.source')).mode & 0o077).toBe(0);
});
