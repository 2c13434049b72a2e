import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { joinWords } from '../../../src/base/text/words.ts';
import { ROOT } from '../../support/sandbox.ts';

export const FAKE = join(ROOT, 'test/features/lsp/fake-server.cjs');

/** The command line of the fake server, which records into the sandbox. */
export const fakeCommand = (box, ...fault) => joinWords([process.execPath, FAKE, join(box.base, 'record'), ...fault]);

/** What fake servers have received: all of it, or one method's messages. */
export function received(box, method) {
  const file = join(box.base, 'record');
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line)).filter((message) => !method || message.method === method);
}

/** Waits until the current buffer has a client, other than the one with the id `not`, and gives its id. */
export function attached(editor, not = 0) {
  if (!editor.servers) throw new Error('No server can attach: pass `servers: true` to startEditor');
  return editor.until(
    `local client = vim.lsp.get_clients({ bufnr = 0 })[1] return client and client.id ~= ${not} and client.id`,
  );
}

/** Sends a request through the current buffer's client. Gives the result, or throws the error. */
export async function request(editor, method, params) {
  await editor.lua(
    `local method, params = ...
    _G.test_answer = nil
    vim.lsp.get_clients({ bufnr = 0 })[1]:request(method, params, function(err, result)
      _G.test_answer = vim.json.encode({ err = err and err.message, result = result })
    end, vim.api.nvim_get_current_buf())`,
    method,
    params,
  );
  const { err, result } = JSON.parse(await editor.until('return _G.test_answer'));
  if (err) throw new Error(err);
  return result;
}

/** Puts the cursor where `|` is in the first line that holds the text, and gives LSP's parameters for that place. */
export async function at(editor, marked) {
  const lines = await editor.lines();
  const text = marked.replace('|', '');
  const line = lines.findIndex((content) => content.includes(text));
  if (line < 0) throw new Error(`No "${text}" in:\n${lines.join('\n')}`);
  const character = lines[line].indexOf(text) + marked.indexOf('|');
  const byte = Buffer.byteLength(lines[line].slice(0, character));
  const uri = await editor.lua('vim.api.nvim_win_set_cursor(0, { ... }) return vim.uri_from_bufnr(0)', line + 1, byte);
  return { textDocument: { uri }, position: { line, character } };
}

/** Replaces a text in the current buffer, and does not save. */
export async function change(editor, old, text) {
  const lines = await editor.lines();
  const line = lines.findIndex((content) => content.includes(old));
  if (line < 0) throw new Error(`No "${old}" in:\n${lines.join('\n')}`);
  const replacement = lines[line].replace(old, () => text).split('\n');
  await editor.lua(
    'local line, lines = ... vim.api.nvim_buf_set_lines(0, line, line + 1, true, lines)',
    line,
    replacement,
  );
}

/** The current buffer's diagnostics. `text` is the marked part of the first line. */
export const diagnostics = (editor, severity = 'ERROR') =>
  editor.lua(
    `return vim.tbl_map(function(found)
      local text = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_lnum == found.lnum and found.end_col or -1)
      return { line = found.lnum + 1, column = found.col + 1, text = text, message = found.message }
    end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity[...] }))`,
    severity,
  );

/** The current file's name, and the rest of the line from the cursor. */
export const cursor = (editor) =>
  editor.lua(`return { file = vim.fn.expand('%:t'), text = vim.fn.getline('.'):sub(vim.fn.col('.')) }`);

export const state = async (editor) => (await editor.run('server', 'status'))[0]?.state;
