import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { joinWords } from '../../../src/base/text/words.ts';
import { ROOT, sandbox, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { marked } from './colours.ts';

const FILES = { 'A.hx': '"a"', 'A.java': '"a"', 'a.html': '<script>\n"a"\n</script>' };
const STRING = { light: 0xa31515, dark: 0xdc9a7c, monokai: 0xe6db74 };

const open = (box, args, init) => startEditor(box, { args, init, ui: true });
const scheme = (editor) => editor.lua('return { vim.g.colors_name or "default", vim.o.background }');
const colourOf = (editor, name) => editor.lua('return vim.api.nvim_get_hl(0, { name = ..., link = false }).fg', name);

/** The colour on the screen of a window's character. */
const painted = (editor, window = 1, line = 1, column = 1) =>
  editor.lua(
    `local window, line, column = ...
    vim.api.nvim__inspect_cell(1, 0, 0)
    vim.cmd('redraw!')
    local at = vim.fn.screenpos(vim.fn.win_getid(window), line, column)
    return vim.api.nvim__inspect_cell(1, at.row - 1, at.col - 1)[2].foreground`,
    window,
    line,
    column,
  );

test("the groups follow any colour scheme, and the user's own definition wins", async () => {
  const editor = await open(sandbox(FILES), ['A.hx'], `vim.api.nvim_set_hl(0, 'ShineString', { fg = 7 })`);
  expect(await painted(editor)).toBe(7);
  for (const name of ['desert', 'shine-dark', 'blue']) {
    await editor.lua('vim.cmd.colorscheme(...)', name);
    expect(await painted(editor), name).toBe(await colourOf(editor, 'String'));
  }
  const kinds =
    'Invalid String Comment Number Regex Keyword FieldKeyword MethodKeyword TypeKeyword Metadata Tag Attribute';
  for (const group of kinds.split(' ').map((kind) => `Shine${kind}`)) {
    const target = await editor.lua(`return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.hlID(...)), 'name')`, group);
    expect(target, group).toMatch(/^(?!Shine)\w/);
  }
});

test('a theme switches all buffers at once, is remembered, and gives the own scheme back', async () => {
  const box = sandbox(FILES);
  const own = `vim.cmd.colorscheme('morning')`;
  const editor = await open(box, ['-o', ...Object.keys(FILES)], own);
  for (const [theme, colour] of Object.entries(STRING)) {
    await editor.run('theme', theme);
    const shown = [await painted(editor, 1), await painted(editor, 2), await painted(editor, 3, 2)];
    expect(shown, theme).toEqual([colour, colour, colour]);
  }
  await expect(editor.run('theme', 'pink')).rejects.toThrow('There is no theme "pink". Use: :Shine theme light|dark');

  // A colour scheme that is set after the plugins have loaded does not win either.
  const next = await open(box, ['-c', `lua ${own}`, 'A.hx']);
  await expect.poll(() => painted(next)).toBe(STRING.monokai);
  expect(await next.hostPid()).toBeNull();

  await editor.lua(`vim.cmd.colorscheme('desert')`);
  await editor.run('theme', 'monokai');
  expect(await scheme(editor)).toEqual(['shine-monokai', 'dark']);
  await editor.lua(own);
  await editor.run('theme', 'dark');
  await editor.run('theme', 'none');
  expect(await scheme(editor)).toEqual(['morning', 'light']);
  expect(await scheme(await open(box, []))).toEqual(['default', 'dark']);
});

test('a theme can be chosen in the terminal, and in setup()', async () => {
  const box = sandbox(FILES);
  expect(await box.json(['theme', 'Light'])).toEqual({ theme: 'light' });
  const editor = await open(box, ['A.java']);
  expect(await scheme(editor)).toEqual(['shine-light', 'light']);
  await editor.lua(`require('shine').setup({ theme = 'dark' })`);
  expect(await painted(editor)).toBe(STRING.dark);
});

describe('Shine stays out of the way', () => {
  const rules = (editor) => editor.lua(`return vim.fn.execute('syntax list')`);

  test('while tree-sitter colours a buffer', async () => {
    // Neovim comes with no parser for Java, and C's is near enough.
    const init = `vim.api.nvim_create_autocmd('FileType', { callback = function() vim.treesitter.start(0, 'c') end })`;
    const editor = await open(sandbox({ 'A.java': 'int a; // b' }), ['A.java'], init);
    expect(await rules(editor)).not.toContain('shine');
    await editor.lua(`vim.bo.syntax = 'ON'`);
    expect(await rules(editor)).not.toContain('shine');
    await editor.lua(`vim.api.nvim_feedkeys(vim.keycode('$i(<Esc>0ea(<Esc>'), 'tx', false)`);
    expect(await editor.lines()).toEqual(['int() a; // (b']);
    await editor.lua('vim.treesitter.stop()');
    expect(await marked(editor)).toBe('k‹int›() a; c‹// (b›');
    await editor.lua(`vim.treesitter.start(0, 'c')`);
    expect(await rules(editor)).not.toContain('shine');
  });

  test('of a language that is turned off, also in open buffers', async () => {
    const box = sandbox({ ...FILES, 'A.as': '', '../config/shine/shine.config': 'disabled.languages=ActionScript' });
    const editor = await open(box, ['A.as']);
    const state = () => editor.lua(`return { vim.bo.filetype, vim.b.current_syntax, vim.fn.maparg('%', 'n') }`);
    expect(await state()).toEqual(['atlas', 'atlas', '<Plug>(MatchitNormalForward)']);
    await editor.run('language', 'enable', 'actionscript', '--global');
    await expect.poll(state).toEqual(['actionscript', 'shine', expect.stringContaining('match.lua')]);
    await editor.run('language', 'disable', 'actionscript', '--global');
    await expect.poll(state).toEqual(['atlas', 'atlas', '<Plug>(MatchitNormalForward)']);

    await editor.edit('A.java');
    await editor.run('language', 'disable', 'java', '--global');
    await expect.poll(state).toEqual(['java', 'java', '<Plug>(MatchitNormalForward)']);
  });

  test('but not of a built-in language that enabled.languages leaves out', async () => {
    const editor = await open(sandbox({ ...FILES, '.shine/shine.config': 'enabled.languages=python' }), ['A.java']);
    expect(await editor.lua('return vim.b.current_syntax')).toBe('shine');
  });

  test('when syntax is off', async () => {
    const editor = await open(sandbox(FILES), ['A.hx'], `vim.cmd('syntax off')`);
    expect(await marked(editor)).toBe('"a"');
    await editor.lua(`vim.cmd('syntax on')`);
    expect(await marked(editor)).toBe('s‹"a"›');
  });
});

test("a server's semantic tokens draw on top", async () => {
  const server = joinWords([process.execPath, join(ROOT, 'test/features/syntax/semantic-server.cjs')]);
  const settings = `theme=dark\nserver.command.haxe=${server}`;
  const box = sandbox({ ...haxeProject(), '../config/shine/shine.config': settings });
  await box.shine(['trust']);
  const editor = await startEditor(box, { args: ['src/Main.hx'], ui: true, servers: true });
  await expect.poll(() => painted(editor)).toBe(await colourOf(editor, 'Function'));
  expect(await marked(editor, 1, 1)).toBe('t‹class› Main {');
  expect(await painted(editor, 1, 2, 2)).toBe(await colourOf(editor, 'ShineKeyword'));
});
