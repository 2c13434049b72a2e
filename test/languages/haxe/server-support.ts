import { attached, request } from '../../features/lsp/support.ts';
import { Editor } from '../../support/editor.ts';

/** Starts Neovim on a trusted project's file, with the compiler as its server whatever this machine has installed. */
export async function haxeEditor(box, file, options = {}) {
  await box.shine(['trust']);
  const init = `require('shine').setup({ haxe = { languageServer = 'none' } })`;
  const editor = await Editor.start(box, { args: [file], servers: true, init, ...options });
  await attached(editor);
  return editor;
}

/** Neovim holds back a buffer's changes for a moment, unless a request is made in that buffer. */
export const flush = (editor) => request(editor, 'workspace/symbol', { query: '-' });

/** Opens a file, and waits for its client. */
export async function open(editor, file) {
  await editor.edit(file);
  await attached(editor);
}

/** Drops every unsaved change, and every buffer but that file's. */
export async function reset(editor, file) {
  await editor.keys('<C-\\><C-N>');
  await editor.until(`return vim.fn.mode() == 'n'`);
  await editor.lua(`vim.cmd('silent! only | silent! %bwipeout!')`);
  await open(editor, file);
}
