import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../support/index.ts';
import { below, haxeProject } from '../support/projects.ts';

/** Opens, builds and closes. Every 25th cycle takes the project with a compiler; the others one whose build is quick. */
const CYCLES = `
  local count = ...
  _G.finished = nil
  coroutine.wrap(function()
    local thread = coroutine.running()
    local function run(...)
      require('shine').run({ ... }, function(err, result) coroutine.resume(thread, err, result) end)
      local err, result = coroutine.yield()
      if err then _G.finished = err.message end
      return result
    end
    for cycle = 1, count do
      local folder = cycle % 25 == 0 and 'compiled' or 'failing'
      run('project', 'open', folder)
      if run('build').ok ~= (folder == 'compiled') then _G.finished = 'the wrong result' end
      run('project', 'close', folder)
      _G.test_events, _G.test_messages = {}, {}
    end
    _G.finished = _G.finished or 'ok'
  end)()`;

const IN_NEOVIM = `
  if jit then jit.flush() end
  collectgarbage() collectgarbage()
  local handles = 0
  vim.uv.walk(function() handles = handles + 1 end)
  return {
    counts = {
      autocommands = #vim.api.nvim_get_autocmds({}),
      buffers = #vim.api.nvim_list_bufs(),
      windows = #vim.api.nvim_list_wins(),
      namespaces = vim.tbl_count(vim.api.nvim_get_namespaces()),
      channels = #vim.api.nvim_list_chans(),
      handles = handles,
    },
    luaKilobytes = collectgarbage('count'),
  }`;

/**
 * Loaded into the host. On a signal it collects garbage, and writes down what is still in use. Without that, its resident
 * memory rises and falls by tens of megabytes, with the time since V8 last collected.
 */
const IN_HOST = `
  const { setFlagsFromString } = require('node:v8');
  process.on('SIGUSR2', () => {
    setFlagsFromString('--expose-gc');
    require('node:vm').runInNewContext('gc(); gc()');
    const { heapUsed, external } = process.memoryUsage();
    require('node:fs').writeFileSync(__dirname + '/in-use', String((heapUsed + external) / 2 ** 20));
  });`;

const megabytes = (pid) => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

test('1,000 cycles of open, build and close leave memory, handles and autocommands flat', {
  timeout: 600_000,
}, async () => {
  const failing = haxeProject(undefined, { extra: '<preBuildCommand>./fail.sh</preBuildCommand>' });
  const box = sandbox({
    ...below('compiled', haxeProject()),
    ...below('failing', {
      ...failing,
      'fail.sh': '#!/bin/sh\necho "src/Main.hx:3: characters 3-4 : No" >&2\nexit 1\n',
    }),
    'collect.cjs': IN_HOST,
  });
  const editor = await startEditor(box, { env: { NODE_OPTIONS: `--require="${box.path('collect.cjs')}"` } });
  async function after(count) {
    await editor.lua(CYCLES, count);
    expect(await editor.until('return finished', 500_000)).toBe('ok');
    const host = await editor.hostPid();
    const { counts, luaKilobytes } = await editor.lua(IN_NEOVIM);
    box.write({ 'in-use': '' });
    process.kill(host, 'SIGUSR2');
    const heap = await editor.until(() => Number(box.read('in-use')));
    const files = readdirSync(`/proc/${host}/fd`).length;
    return { counts, files, luaKilobytes, heap, host: megabytes(host), neovim: megabytes(editor.child.pid) };
  }
  const early = await after(250);
  const late = await after(750);
  expect(late.counts).toEqual(early.counts);
  expect(late.files).toBeLessThanOrEqual(early.files + 2);
  expect(late.luaKilobytes - early.luaKilobytes).toBeLessThan(200);
  expect(late.neovim - early.neovim).toBeLessThan(5);
  expect(late.heap - early.heap).toBeLessThan(2);
  expect(late.host - early.host).toBeLessThan(25);
});
