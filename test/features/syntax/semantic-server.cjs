// A language server that calls the first five characters of each file a function. Real ones take seconds to start.
const rpc = require('vscode-jsonrpc/node');

const connection = rpc.createMessageConnection(process.stdin, process.stdout);
const legend = { tokenTypes: ['function'], tokenModifiers: [] };
connection.onRequest('initialize', () => ({
  capabilities: { textDocumentSync: 1, semanticTokensProvider: { legend, full: true } },
}));
connection.onRequest('textDocument/semanticTokens/full', () => ({ data: [0, 0, 5, 0, 0] }));
connection.onRequest('shutdown', () => null);
connection.onNotification('exit', () => process.exit(0));
connection.listen();
