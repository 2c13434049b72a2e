import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';

const show = (editor, ...args) => editor.lua(`require('shine.notify').show(...)`, ...args);
const squeezed = (text) => text.replace(/\s/g, '');

test.each(['info', 'warning', 'error'])(
  'a message of any length can be read, and blocks nothing: %s',
  async (level) => {
    const editor = await startEditor(sandbox(), { ui: true });
    const options = await editor.lua('return vim.o.messagesopt');
    const texts = [10, 60, 62, 68, 72, 73, 74, 400].map((length) => `${length}`.padEnd(length, ' ab'));
    // In Insert mode, Neovim draws the mode over a short message that is no error.
    for (const mode of level === 'error' ? ['', 'i'] : ['']) {
      await editor.keys(mode);
      for (const text of [...texts, 'two\nlines', '語'.repeat(50), 'short']) {
        await show(editor, text, level);
        await expect.poll(editor.isBlocked).toBe(false);
        await expect.poll(async () => squeezed(await editor.screen())).toContain(squeezed(text));
        await editor.lua(`require('shine.notify').forget()`);
      }
    }
    const tall = Array.from({ length: 60 }, (_, index) => `line ${index}`).join('\n');
    await show(editor, tall, level);
    await expect.poll(editor.isBlocked).toBe(false);
    await expect.poll(() => editor.messages()).toContain(tall);
    expect(await editor.lua('return { vim.o.messagesopt, vim.o.more }')).toEqual([options, true]);
  },
);

test("the user's notifier gets the whole text, and Shine opens no window of its own", async () => {
  const init = 'vim.notify = function(text, level) _G.got = { text, level } end';
  const editor = await startEditor(sandbox(), { ui: true, init });
  await show(editor, 'long '.repeat(50), 'error');
  expect(await editor.until('return _G.got')).toEqual([`Shine: ${'long '.repeat(50)}`, 4]);
  expect(await editor.lua('return #vim.api.nvim_list_wins()')).toBe(1);
});

test('a message stays when the work that showed its progress ends', async () => {
  const editor = await startEditor(sandbox(), { ui: true });
  await editor.lua(`require('shine.progress').begin(1, 'Working')`);
  await expect.poll(() => editor.screen()).toContain('Working');
  await show(editor, 'Look out', 'warning');
  await expect.poll(() => editor.screen()).toContain('Look out');
  await editor.lua(`require('shine.progress').finish(1, nil, true)`);
  expect(await editor.screen()).toMatch(/^(?!.*%\(1\)).*Shine: Look out$/s);
});

test("a program's ready line is shown once, without its colours", async () => {
  const box = sandbox();
  const editor = await startEditor(box);
  const argv = ['printf', 'log: \\033[1mReady at \\033[32mone\\033[0m\\nReady at two\\n'];
  await editor.lua(
    `local terminal = require('shine.terminal')
    terminal.finished(function(result) _G.ended = result end, terminal.start(...).job)`,
    { argv, title: 'Run', root: box.dir, announce: 'Ready at' },
  );
  expect(await editor.until('return ended')).toMatchObject({ status: 0, tail: expect.stringContaining('two') });
  await expect.poll(() => editor.messages()).toMatch(/Shine: Ready at one$/m);
  expect(await editor.messages()).not.toContain('two');
});
