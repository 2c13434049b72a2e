import { expect, test } from 'vitest';
import { readLuaApi } from '../../../scripts/generate/lua-api.ts';
import { sandbox, startEditor } from '../../support/index.ts';

test('each declared call and view is a Lua function with as many parameters', async () => {
  const declared = readLuaApi();
  expect(declared).toMatchObject({ 'prompts.select': 3, 'terminal.start': 1, 'git.status.show': 1, 'console.show': 0 });
  const editor = await startEditor(sandbox());
  const found = await editor.lua(`
    local found = {}
    for path in pairs(require('shine.generated.api')) do
      local module, name = path:match('(.*)%.(.*)')
      local value = require('shine.' .. module)[name]
      found[path] = type(value) == 'function' and debug.getinfo(value, 'u').nparams or 'missing'
    end
    return found`);
  expect(found).toEqual(declared);
});

test('Lua refuses a call that is not declared', async () => {
  const editor = await startEditor(sandbox());
  const call = { type: 'call', name: 'console.begin', args: ['Title', '/'] };
  const receive = (message) => editor.lua(`require('shine.rpc').receive(..., 'null')`, JSON.stringify(message));
  await receive({ ...call, name: 'panel.show_quickfix' });
  await expect.poll(() => editor.messages()).toContain('panel.show_quickfix is in no lua-api.ts');
  expect(await editor.lua('return #vim.api.nvim_list_wins()')).toBe(1);
  await receive(call);
  expect(await editor.lua(`return vim.fn.bufexists('shine://console')`)).toBe(1);
});
