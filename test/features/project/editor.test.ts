import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { below, haxeProject } from '../../support/projects.ts';

const inForm = (editor) => editor.until(`return vim.bo.filetype == 'shine-settings'`);
const PICK = `vim.ui.select = function(items, _, done) _G.offered = items for index, item in ipairs(items) do if item:find(_G.wanted) then return done(item, index) end end done() end`;

test('the settings buffer marks a bad value, and :w then saves just the changes', async () => {
  const box = sandbox(haxeProject());
  const before = box.read('Hello.hxproj');
  const editor = await startEditor(box, { args: ['src/Main.hx'], ui: true });
  await editor.type('project settings');
  await inForm(editor);
  expect(await editor.screen()).toContain("# The main class's qualified name\nmain = Main");
  await editor.keys('/^directives<CR>A one<CR>directives = two<Esc>/^enabledebug<CR>$ciwmaybe<Esc>:wq<CR>');
  await editor.until('return #vim.diagnostic.get(0) == 1 and vim.bo.modified');
  expect(await editor.lua('return vim.api.nvim_get_current_line()')).toBe('enabledebug = maybe');
  expect(box.read('Hello.hxproj')).toBe(before);
  box.write({ 'Hello.hxproj': before.replace('Hello.n', 'Meanwhile.n') });
  await editor.keys('$ciwtrue<Esc>:w<CR>');
  await editor.event('ShineProjectChanged');
  expect(box.read('Hello.hxproj')).toBe(
    before
      .replace('Hello.n', 'Meanwhile.n')
      .replace('directives=""', 'directives="one&#xA;two"')
      .replace('False', 'True'),
  );
  await editor.keys('q');
  await editor.until('return #vim.api.nvim_list_wins() == 1');
});

test("a missing tool offers Shine's settings at its line, and saving there takes effect", async () => {
  const box = sandbox({ ...haxeProject(), '../config/shine/shine.config': '// mine\ntools.haxe=/nowhere\n' });
  const editor = await startEditor(box, { args: ['src/Main.hx'] });
  await editor.keys('<F7>');
  await expect.poll(() => editor.messages()).toContain(':Shine settings tools.haxe');
  await editor.type('settings tools.haxe');
  await inForm(editor);
  expect(await editor.lua('return vim.api.nvim_get_current_line()')).toBe('tools.haxe = /nowhere');
  await editor.keys('F/D/^keys<CR>A moonshine<Esc>:wq<CR>');
  await editor.event('ShineSettingsChanged');
  expect(box.read('../config/shine/shine.config')).toBe('// mine\nkeys=moonshine\n');
  await editor.keys('<C-b>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: true });
});

test('the menu shows the keys, and runs what is picked', async () => {
  const editor = await startEditor(sandbox(haxeProject()), {
    args: ['src/Main.hx'],
    init: [PICK, `_G.wanted = '^build '`],
  });
  await editor.keys(':Shine<CR>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: true });
  expect((await editor.lua('return offered')).join('\n')).toMatch(
    /^run +<F5> +Save, build and run[\s\S]*^build +<F7>/m,
  );
});

test('two projects are open at once; list switches, and close keeps unsaved work', async () => {
  const box = sandbox({
    ...below('a', haxeProject(undefined, { name: 'A' })),
    ...below('b', haxeProject(undefined, { name: 'B%' })),
  });
  const editor = await startEditor(box, { args: ['a/src/Main.hx'], init: [PICK, `_G.wanted = '^A '`] });
  await editor.edit('b/src/Main.hx');
  await editor.event('ShineProjectOpened', 2);
  await expect.poll(() => editor.lua(`return require('shine').status()`)).toBe('B%%');
  await editor.type('project list');
  await editor.until(`return vim.fn.expand('%:.') == 'a/src/Main.hx'`);
  await editor.keys('ochanged<Esc>');
  await editor.until('return vim.bo.modified');
  await expect(editor.run('project', 'close')).rejects.toMatchObject({ code: 'unsaved' });
  await editor.run('project', 'close', 'b');
  expect(await editor.lua('return #vim.fn.getbufinfo({ buflisted = 1 })')).toBe(1);
  expect((await editor.run('project', 'list')).map(({ name, open }) => [name, open])).toEqual([
    ['A', true],
    ['B%', false],
  ]);
});

test('Tab completes commands, options and values at every depth', async () => {
  const editor = await startEditor(sandbox(haxeProject()), { args: ['src/Main.hx'] });
  const offers = (line) =>
    expect.poll(() => editor.lua(`return vim.fn.getcompletion(..., 'cmdline')`, `Shine ${line}`));
  await offers('proj').toEqual(['project']);
  await offers('new project ha').toEqual(['haxe']);
  await offers('build --re').toEqual(['--release']);
  await offers('project set enabledebug ').toEqual(['true', 'false']);
  await offers('help project se').toEqual(['set', 'settings']);
});

test("Neovim's own picker gets a long list a screenful at a time", async () => {
  const editor = await startEditor(sandbox(), { ui: true });
  const asked = () => editor.until(`return vim.fn.getcmdprompt() ~= ''`);
  await editor.lua(`
    local labels = vim.tbl_map(function(number) return 'item ' .. number end, vim.fn.range(1, 30))
    vim.defer_fn(function() require('shine.prompts').select(function(index) _G.index = index end, 'Pick', labels) end, 0)`);
  await asked();
  await editor.keys('20<CR>3<CR>');
  expect(await editor.until('return _G.index')).toBe(21);
});

test('work that ends during a question leaves no prompt and no mark in the statusline', async () => {
  const editor = await startEditor(sandbox(), { ui: true });
  await editor.lua(`require('shine.progress').begin(1, 'Working')`);
  await expect.poll(() => editor.screen()).toContain('Working');
  await editor.lua(`require('shine.prompts').select(function(index) _G.index = index end, 'Pick', { 'Yes', 'No' })`);
  await editor.until(`return vim.fn.getcmdprompt() ~= ''`);
  await editor.lua(`require('shine.progress').finish(1, nil, true)`);
  await editor.keys('2<CR>');
  expect(await editor.until('return _G.index', 20_000)).toBe(1);
  await expect.poll(() => editor.screen()).not.toContain('%(1)');
  expect(await editor.isBlocked()).toBe(false);
});

test('advice waits until the last message has been read', async () => {
  const editor = await startEditor(sandbox(), { ui: true });
  await editor.lua(`require('shine.notify').show('Created Shop') require('shine.notify').aside('Try this')`);
  expect((await editor.until(() => editor.messages())).trim()).toBe('Shine: Created Shop');
  await expect.poll(() => editor.screen()).toContain('Shine: Try this');
});
