import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { CancellationTokenSource, createMessageConnection } from 'vscode-jsonrpc/node';
import { ShineError } from '../../../src/base/errors.ts';
import { registerHandlers } from '../../../src/features/lsp/handler-table.ts';

function serve(handlers) {
  const [up, down] = [new PassThrough(), new PassThrough()];
  const [editor, host] = [createMessageConnection(down, up), createMessageConnection(up, down)];
  const logged = [];
  const capabilities = registerHandlers(host, handlers, (text) => logged.push(text));
  for (const connection of [editor, host]) connection.listen();
  return { editor, capabilities, logged };
}

test('any request or notification can have a handler, and the capabilities follow', async () => {
  const heard = [];
  const { editor, capabilities } = serve({
    'textDocument/codeAction': ({ range }) => [{ title: `line ${range.start.line}` }],
    'textDocument/formatting': () => [],
    'textDocument/didSave': (params) => void heard.push(params),
    'toy/version': (params) => ({ params, version: 2 }),
  });
  expect(capabilities).toEqual({ codeActionProvider: true, documentFormattingProvider: true });
  await editor.sendNotification('textDocument/didSave', { text: 'a' });
  const range = { start: { line: 3 } };
  expect(await editor.sendRequest('textDocument/codeAction', { range })).toEqual([{ title: 'line 3' }]);
  expect(await editor.sendRequest('toy/version')).toEqual({ version: 2 });
  expect(heard).toEqual([{ text: 'a' }]);
  await expect(editor.sendRequest('toy/other', {})).rejects.toMatchObject({ code: -32601 });
});

test("a handler's error reaches the editor or the log, and a cancelled request aborts its signal", async () => {
  const source = new CancellationTokenSource();
  const { editor, logged } = serve({
    'toy/refuse': () => Promise.reject(new ShineError('refused', 'Not here.')),
    'toy/wait': async (_params, signal) => {
      source.cancel();
      await once(signal, 'abort');
      signal.throwIfAborted();
    },
  });
  await editor.sendNotification('toy/refuse', {});
  await expect(editor.sendRequest('toy/refuse', {})).rejects.toMatchObject({ code: -32803, message: 'Not here.' });
  expect(logged).toEqual(['toy/refuse: Not here.']);
  await expect(editor.sendRequest('toy/wait', {}, source.token)).rejects.toMatchObject({ code: -32800 });
});
