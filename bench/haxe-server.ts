import { at, change } from '../test/features/lsp/support.ts';
import { haxeEditor } from '../test/languages/haxe/server-support.ts';
import { haxeMain } from '../test/support/projects.ts';
import { toolPath } from '../test/support/sandbox.ts';
import { haxeClass } from './build.ts';
import { inSandbox, medians, ratio } from './measure.ts';

/** The time from Neovim's request to its handler, and whether the answer has the item. */
const COMPLETE = `
  local params, label = ...
  local start = vim.uv.hrtime()
  _G.completed = nil
  vim.lsp.get_clients({ bufnr = 0 })[1]:request('textDocument/completion', params, function(_, list)
    local ms = (vim.uv.hrtime() - start) / 1e6
    _G.completed = { ms = ms, ok = vim.iter(list and list.items or {}):any(function(item) return item.label == label end) }
  end, vim.api.nvim_get_current_buf())`;

export const haxeServer = (scale) =>
  inSandbox(async (box) => {
    const indexes = Array.from({ length: 200 * scale }, (_, index) => index);
    const main = haxeMain(`${indexes.map((index) => `C${index}.f0(1);`).join('\n')}\nvar typed0 = 0; C7.f1(2);`);
    const args = ['-cp', 'src', '-main', 'Main', '-js', 'main.js'];
    box.write({ 'build.hxml': '-cp src\n-main Main\n-js main.js\n', 'src/Main.hx': main });
    for (const index of indexes) box.write(haxeClass(index, 0));
    const editor = await haxeEditor(box, 'src/Main.hx');
    // The first diagnostic shows that the server has read the project.
    await editor.until('return #vim.diagnostic.get(0) > 0');
    await editor.lua(`_G.published = 0
      vim.api.nvim_create_autocmd('DiagnosticChanged', { callback = function() published = published + 1 end })`);
    const ms = await medians(scale > 1 ? 5 : 15, {
      async warm(round) {
        const before = await editor.lua('return published');
        await change(editor, `typed${round} =`, `typed${round + 1} =`);
        await editor.lua(COMPLETE, await at(editor, 'C7.|f1'), 'f9');
        const result = await editor.until('return completed');
        if (!result.ok) throw new Error(`No completion. ${await editor.messages()}`);
        // The diagnostics of this edit must not slow the cold compiler.
        await editor.until(async () => (await editor.lua('return published')) > before);
        return result;
      },
      async cold() {
        const place = `src/Main.hx@${main.indexOf('C7.f1') + 'C7.'.length}`;
        const { stderr } = await box.exec([toolPath('haxe'), ...args, '--no-output', '--display', place]);
        if (!stderr.includes('n="f9"')) throw new Error(stderr);
      },
    });
    return [ratio('Haxe completion after an edit, against a cold haxe --display', ms.warm, ms.cold, 0.2)];
  });
