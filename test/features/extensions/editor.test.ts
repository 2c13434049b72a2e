import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isAlive, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { ask, reactive, sh, trusted } from './support.ts';

const consoleText = (editor) => editor.lua(`return table.concat(vim.fn.getbufline('shine://console', 1, '$'), '\\n')`);
const cursor = (editor) => editor.lua(`return { vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.charcol('.') }`);
const logOf = (box) => () => (box.exists('log') ? box.read('log') : '');

test('a script edits and reads the Neovim that ran it', async () => {
  const lines = [
    'command|editor goto "a b%.txt|2|3"',
    'request|editor get-caret',
    'command|editor insert "-new " "a b%.txt|1|3"',
    'command|editor replace content "a b%.txt|2|1" 2|4',
    'command|editor remove "a b%.txt|3|2" 3|99',
    'command|editor insert ! "a b%.txt|1|0" 1|2',
    'request|editor get-dirty-files',
  ];
  const box = await trusted({
    'a b%.txt': 'é😀 one\ntwo\n',
    content: 'X\r\nYZ\r\n',
    '.shine/scripts/s.sh': sh(`exec 3>log\n${lines.map((line) => ask(line).replace('"$r";', '"$r" >&3;')).join('\n')}`),
  });
  const editor = await startEditor(box);
  expect(await editor.run('s')).toEqual({ status: 0 });
  const file = box.path('a b%.txt');
  expect(box.read('log')).toContain(`<${file}|2|3>\n<é😀 one>\n<two>\n<>\n<end-of-conversation>`);
  expect(await editor.lines()).toEqual(['!é😀-new  one', 'X', 'Y']);
  expect(await cursor(editor)).toEqual(['a b%.txt', 2, 1]);
  expect(readFileSync(/\|(\/.*)>/.exec(box.read('log'))[1], 'utf8')).toBe('!é😀-new  one\nX\nY\n');
  expect(box.read(file)).toBe('é😀 one\ntwo\n');

  box.write({ edits: 'insert A content|1|1\ninsert B missing|1|1\n', bad: 'insert A content|1|1\nremove content' });
  await expect(editor.run('editor', 'refactor', 'edits')).rejects.toThrow('missing is no file');
  await expect(editor.run('editor', 'refactor', 'bad')).rejects.toThrow('bad:2:');
  expect(await editor.run('editor', 'get-dirty-files', 'content')).toEqual([]);
});

test('a terminal reaches the Neovim that has the project open, and no other', async () => {
  const box = await trusted({
    'a.txt': 'one\ntwo\n',
    '../other/.shine/shine.config': '',
    '../other/b.txt': '',
    '.shine/scripts/s.sh': sh(`echo 'event|hello "a b"'`),
  });
  const other = await startEditor(box, { cwd: '../other', args: ['b.txt'] });
  await other.run('conf');
  expect((await box.json(['editor', 'goto', 'a.txt'])).error.code).toBe('no-editor');
  const editor = await startEditor(box, { cwd: '..', args: ['work/a.txt'] });
  await expect.poll(async () => (await box.shine(['editor', 'goto', 'a.txt|2|2'])).status).toBe(0);
  expect((await box.shine(['editor', 'get-caret'])).stdout).toBe(`${box.path('a.txt')}|2|2\none\ntwo\n`);
  await box.shine(['s']);
  expect(await editor.event('ShineEvent')).toEqual({
    words: ['hello', 'a b'],
    text: 'hello a b',
    quoted: "'hello' 'a b'",
  });
  expect([await cursor(other), await other.events('ShineEvent')]).toEqual([['b.txt', 1, 1], []]);
});

test('in Neovim a prompt asks, script input types, and the focus stays', async () => {
  const box = await trusted({
    'a.txt': '',
    '.shine/scripts/s.sh': sh(`printf 'Name? '; read -r name; echo "Hi $name"; cat; echo 'error|bye'`, 'S|go|"" end'),
  });
  const editor = await startEditor(box, { args: ['a.txt'], ui: true });
  await editor.type('s');
  await editor.until(`return vim.fn.getcmdprompt() == 'Name? '`);
  await editor.keys('Ada<CR>');
  await expect.poll(() => consoleText(editor)).toBe('Name? Ada\nHi Ada\n');
  await editor.type('script input --end more');
  await expect.poll(() => consoleText(editor)).toMatch(/more\n+more\nbye\n$/);
  expect([await editor.isBlocked(), (await cursor(editor))[0]]).toEqual([false, 'a.txt']);
  await expect.poll(() => editor.lua(`return vim.fn.getcompletion('Shine s ', 'cmdline')`)).toEqual(['go']);
});

test('builds, saves and answers reach reactive scripts, and a service ends with Neovim', async () => {
  const box = await trusted({
    ...haxeProject(),
    '.shine/rscripts/once.sh': reactive("'build' *\n'user-*", 'echo "$1 $2 $3" >> log'),
    '.shine/rscripts/stays.sh': reactive(
      'run-as-service\nfile saved *\nping',
      'echo $$ >> pid; while read -r event; do echo "service $event" >> log; [ "$event" != shutdown ] || exit; done',
    ),
  });
  const init = `vim.ui.select = function(items, _, done) done(items[1], 1) end vim.ui.input = function(_, done) done() end`;
  const editor = await startEditor(box, { args: ['src/Main.hx'], init });
  await editor.keys(':write<CR>');
  expect(await editor.event('ShineFileSaved')).toEqual({ file: box.path('src/Main.hx'), created: false });
  await editor.run('build');
  await editor.run('editor', 'user-select', 'pick', 'a,k||Label', 'k');
  await editor.run('editor', 'user-input', 'name');
  await box.shine(['codemodel', 'publish', 'ping']);
  await expect
    .poll(() => logOf(box)().trim().split('\n').sort())
    .toEqual([
      "'build' 'done' 'succeeded' default default",
      "'user-input' 'name' default default",
      "'user-inputted' 'name' 'user-cancelled' default default",
      "'user-select' 'pick' 'a,k||Label' 'k' default default",
      "'user-selected' 'pick' 'k' default default",
      `service 'file' 'saved' '${box.path('src/Main.hx')}'`,
      "service 'ping'",
    ]);
  expect(box.read('pid')).toMatch(/^\d+\n$/);
  await editor.quit();
  await expect.poll(logOf(box)).toContain('service shutdown');
  await expect.poll(() => isAlive(Number(box.read('pid')))).toBe(false);
});

test('a reactive script that answers its own event stops at the depth limit', async () => {
  const box = await trusted({ '.shine/rscripts/echo.sh': reactive('*', `echo >> log; echo 'command|again'`) });
  expect((await box.shine(['codemodel', 'publish', 'start'])).stderr).toContain('depth limit of 16');
  expect(box.read('log')).toHaveLength(16);
});

test('100 MB of output in Neovim fits in a small heap, and its end is shown', async () => {
  const flood = `yes ${'x'.repeat(99)} | head -c 50000000; head -c 50000000 /dev/zero | tr '\\0' y; echo; echo last`;
  const box = await trusted({ '.shine/scripts/s.sh': sh(flood) });
  const editor = await startEditor(box, { env: { NODE_OPTIONS: '--max-old-space-size=64' } });
  expect(await editor.run('s')).toEqual({ status: 0 });
  await editor.until(`return vim.list_contains(vim.fn.getbufline('shine://console', 1, '$'), 'last')`);
  expect((await consoleText(editor)).length).toBeLessThan(20_000_000);
});

test('a build that a script extends still ends with its error list on show', async () => {
  const box = await trusted({
    ...haxeProject('missing();'),
    '.shine/scripts/stamp.sh': sh(`echo 'command-original|build'; read -r _`, 'Stamps|[[build]]|"Build" end'),
  });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  await editor.type('build');
  await expect.poll(() => editor.messages()).toContain('Build failed: 1 error');
  expect(await editor.run('build')).toEqual({ status: 1, failedCommand: 'build' });
  expect(await editor.messages()).not.toContain('ended with status');
  expect(await editor.lua(`return vim.fn.win_gettype(vim.fn.winnr('$'))`)).toBe('quickfix');
});

test("a script's commands show as typed ones do, and it learns how they ended", async () => {
  const lines = ['command|conf read a', 'command|help trust', 'command|git status', 'request|last-command'];
  const box = await trusted({
    '.shine/shine.config': 'a=one line',
    '.shine/scripts/s.sh': sh(`${lines.map(ask).join('\n')}; exit 3`),
  });
  await box.exec(['git', 'init']);
  const editor = await startEditor(box);
  await editor.type('s');
  await expect.poll(() => editor.messages()).toContain('Shine: one line\nShine: s ended with status 3');
  expect(await editor.lua('return vim.bo.filetype')).toBe('shine-status');
  expect(await editor.lines()).toContain('[x] ADDED        .shine/scripts/s.sh');
  expect(await consoleText(editor)).toMatch(/Usage: :Shine trust.*\n<0>\n<\{"root":/s);
});
