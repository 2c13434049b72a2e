import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORPUS, corpusTest, isAlive, sandbox, startEditor } from '../../support/index.ts';
import { below, haxeMain, haxeProject } from '../../support/projects.ts';

const TERMINAL = `vim.iter(vim.api.nvim_list_bufs()):find(function(buf) return vim.bo[buf].buftype == 'terminal' end)`;
const terminalText = (editor) =>
  editor.lua(
    `local buf = ${TERMINAL} return buf and table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), '\\n') or ''`,
  );

async function open(files, options = {}) {
  const box = sandbox(files);
  return { box, editor: await startEditor(box, { args: ['src/Main.hx'], ...options }) };
}

corpusTest('F5 saves, builds and runs a project that HaxeDevelop wrote, and the program takes input', async () => {
  const box = sandbox({ 'src/Main.hx': haxeMain('Sys.println("Hi, " + Sys.stdin().readLine());') });
  box.write({ 'Brainfuck.hxproj': readFileSync(join(CORPUS, 'haxebrainfuck/Brainfuck.hxproj')) });
  const editor = await startEditor(box, { args: ['src/Main.hx'], ui: true });
  await editor.keys(':%s/Hi/Hello<CR><F5>');
  await editor.until(`return ${TERMINAL}`);
  expect(await editor.lua('return vim.fn.expand("%")')).toBe('src/Main.hx');
  await editor.keys('<C-w>biAda<CR>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true, status: 0 });
  await expect.poll(() => editor.screen()).toContain('Hello, Ada');
  expect(box.exists('bin/Brainfuck.n')).toBe(true);
  expect(await editor.isBlocked()).toBe(false);
});

test('an error lands at its byte column, runs nothing, and goes with the next good build', async () => {
  const { box, editor } = await open(haxeProject());
  await editor.keys('<F7>');
  await editor.event('ShineBuildDone');
  await editor.keys('3Gccvar s = "é😀"; var n:Int = s;<Esc><F5>');
  const failed = await editor.event('ShineBuildDone', 2);
  const [, , line] = await editor.lines();
  const before = line.slice(0, line.indexOf('var n'));
  expect(failed.diagnostics).toMatchObject([
    { file: box.path('src/Main.hx'), line: 3, column: [...before].length + 1 },
  ]);
  const column = Buffer.byteLength(before);
  expect(await editor.quickfix()).toMatchObject([
    { line: 3, column: column + 1, type: 'E', text: 'String should be Int' },
  ]);
  expect(await editor.lua('return vim.diagnostic.get(0)')).toMatchObject([{ lnum: 2, col: column }]);
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: false, built: false });
  expect(await terminalText(editor)).toBe('');
  expect(await editor.lua('return { vim.fn.winnr("$"), vim.fn.winnr() }')).toEqual([2, 1]);

  await editor.keys('u<F7>');
  expect(await editor.event('ShineBuildDone', 3)).toMatchObject({ ok: true });
  expect(await editor.quickfix()).toEqual([]);
  expect(await editor.lua('return { #vim.diagnostic.get(), vim.fn.winnr("$") }')).toEqual([0, 1]);
});

test('an error that the language server also reports is marked once, and the mark goes with the mistake', async () => {
  const { editor } = await open(haxeProject('var n:Int = "";'), { servers: true });
  await editor.run('trust');
  const sources = () =>
    editor.lua('return vim.tbl_map(function(each) return each.source end, vim.diagnostic.get(0, { severity = 1 }))');
  await editor.keys('<F7>');
  await editor.event('ShineBuildDone');
  await expect.poll(sources).toEqual(['haxe']);
  expect(await editor.quickfix()).toHaveLength(1);
  await editor.keys(':%s/""/1<CR>');
  await expect.poll(sources).toEqual([]);
});

const spawning = (how) =>
  `Sys.command("sh", ["-c", "echo pid $$; ${how} sleep 300 2>&1 >/dev/null & echo pid $!; wait"]);`;

async function pidsOf(editor, not = []) {
  return editor.until(async () => {
    const pids = [...(await terminalText(editor)).matchAll(/pid (\d+)/g)].map(([, pid]) => Number(pid));
    return pids.length === 2 && !not.includes(pids[0]) && pids;
  });
}

test('a second F5 replaces the first run, and stop ends the whole tree', async () => {
  const { editor } = await open(haxeProject(spawning('setsid')));
  await editor.keys('<F5>');
  const first = await pidsOf(editor);
  await editor.keys('<F5>');
  const second = await pidsOf(editor, first);
  expect(first.filter(isAlive)).toEqual([]);
  expect(second.filter(isAlive)).toEqual(second);
  expect(await editor.run('stop')).toMatchObject({ stopped: [{ kind: 'run' }] });
  expect(second.filter(isAlive)).toEqual([]);
  const title = () => editor.lua(`return vim.wo[require('shine.panel').window()].winbar`);
  await expect.poll(title).toMatch(/^ Run \w+: stopped%/);
});

test.each(['Neovim', 'the host'])('no process is left when %s is killed', async (victim) => {
  const { editor } = await open(haxeProject(spawning('nohup')));
  await editor.keys('<F5>');
  const pids = [...(await pidsOf(editor)), await editor.hostPid()];
  // The program may be quicker than the host, which answers only once it has told its watchdog of it.
  await editor.run('--version');
  process.kill(victim === 'Neovim' ? editor.child.pid : pids[2], 'SIGKILL');
  await expect.poll(() => pids.filter(isAlive)).toEqual([]);
});

test('a host killed in mid-build gets one message, and the next build works', async () => {
  const { box, editor } = await open({
    ...haxeProject(undefined, { extra: '<preBuildCommand>./wait.sh</preBuildCommand>' }),
    'wait.sh': '#!/bin/sh\necho waiting; while [ ! -e go ]; do sleep 0.05; done\n',
  });
  await editor.keys('<F7>');
  await expect.poll(() => editor.screen()).toContain('waiting');
  process.kill(await editor.hostPid(), 'SIGKILL');
  await expect
    .poll(() => editor.messages())
    .toMatch(/^Shine: The host ended \(signal 9\)\. The next command starts a new one\.$/);
  box.write({ go: '' });
  await editor.keys('<F7>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: true });
});

test("a stack trace's own frames reach the quickfix list", async () => {
  const { box, editor } = await open({
    ...haxeProject('Deep.fail();'),
    'src/Deep.hx': 'class Deep {\n\tpublic static function fail()\n\t\tthrow "boom";\n}\n',
  });
  await editor.keys('<F5>');
  await editor.event('ShineRunDone');
  expect(await editor.quickfix()).toMatchObject([
    { file: box.path('src/Deep.hx'), line: 3, text: 'Uncaught exception - boom' },
    { file: box.path('src/Main.hx'), line: 3 },
  ]);
});

test.each([
  [`vim.keymap.set('n', '<F5>', 'mine')`, ['mine', '<Plug>(shine-build)', '']],
  [
    `require('shine').setup({ keys = 'moonshine' })`,
    ['<Plug>(shine-run)', '<Plug>(shine-build)', '<Plug>(shine-build)'],
  ],
  ['vim.g.shine = { keys = false }', ['', '', '']],
])('keys after %s', async (init, expected) => {
  const { editor } = await open(haxeProject(), { init });
  expect(
    await editor.lua(
      `return vim.tbl_map(function(key) return vim.fn.maparg(key, 'n') end, { '<F5>', '<F7>', '<C-b>' })`,
    ),
  ).toEqual(expected);
});

test('outside a project only a source file gets the keys, and no host starts', async () => {
  const { editor } = await open({ 'src/Main.hx': '' });
  expect(await editor.lua(`return vim.fn.maparg('<F5>', 'n')`)).toBe('<Plug>(shine-run)');
  await editor.edit('notes.txt');
  expect(await editor.lua(`return vim.fn.maparg('<F5>', 'n')`)).toBe('');
  expect(await editor.hostPid()).toBe(null);
});

test('a folder with awkward characters works by key', async () => {
  const folder = `a b'"$HOME%#|é`;
  const box = sandbox(below(folder, haxeProject()));
  const editor = await startEditor(box, { args: [`${folder}/src/Main.hx`] });
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  await expect.poll(() => terminalText(editor)).toContain('hello');
});

test(':cc leads to the first error, past the warnings before it', async () => {
  const { editor } = await open({ 'src/Main.hx': 'a\nb\n' });
  await editor.lua(`local function at(line, severity)
      return { file = 'src/Main.hx', line = line, column = 1, severity = severity, message = '' }
    end
    require('shine.diagnostics').show({ id = '', title = '', items = { at(1, 'warning'), at(2, 'error') } })
    vim.cmd.cc()`);
  expect(await editor.lua('return vim.fn.line(".")')).toBe(2);
});
