// A language server for faults that real ones do not have on demand. Usage: fake-server.cjs RECORD [FAULT [PORT]]
// It appends each message that it gets to RECORD, and reports each line that holds "bad" as an error.
const fs = require('node:fs');
const net = require('node:net');

/** Longer than `check` waits for a server that has answered with errors. */
const LATE_MS = 4500;
const [record, fault, port] = process.argv.slice(2);
const note = (entry) => fs.appendFileSync(record, `${JSON.stringify({ pid: process.pid, ...entry })}\n`);
note({ method: 'started' });
console.error('fake server on stderr');

function serve(input, output) {
  const frame = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  const send = (message) => {
    if (fault === 'noisy') output.write(`[warning] not a message\n${frame('{"broken')}`);
    output.write(frame(JSON.stringify({ jsonrpc: '2.0', ...message })));
  };
  const texts = new Map();
  const errorsIn = (uri) =>
    texts
      .get(uri)
      .split('\n')
      .flatMap((content, line) => {
        const start = { line, character: content.indexOf('bad') };
        return start.character < 0 ? [] : { range: { start, end: start }, severity: 1, message: 'bad word' };
      });
  const publish = (uri, diagnostics = errorsIn(uri), version = undefined) =>
    send({ method: 'textDocument/publishDiagnostics', params: { uri, diagnostics, version } });
  const progress = (kind) => send({ method: '$/progress', params: { token: 1, value: { kind, title: 'Indexing' } } });
  const later = (work) => setTimeout(work, LATE_MS);
  // A document can name the way in which it is answered, in its first word.
  const manners = {
    never: () => {},
    onlyChanges(uri, version) {
      const start = { line: 1, character: 0 };
      const broken = [{ range: { start, end: start }, message: 'syntax' }];
      if (version > 1) publish(uri, texts.get(uri).includes(')') ? broken : []);
    },
    // It blames the first line for the broken text, and a file that uses this one for good.
    spreads(uri, version) {
      const start = { line: 0, character: 0 };
      const found = texts.get(uri).includes(')') ? [{ range: { start, end: start }, message: 'syntax' }] : [];
      if (version > 1) publish(uri, found);
      if (found.length > 0) publish(uri.replace('b.py', 'a.py'), found);
    },
    onSave: (uri) => publish(uri, []),
    outdated: (uri) => publish(uri, [], 0),
    slow: (uri) => later(() => publish(uri)),
    emptyFirst(uri) {
      publish(uri, []);
      later(() => publish(uri));
    },
    indexing(uri) {
      progress('begin');
      manners.emptyFirst(uri);
      later(() => progress('end'));
    },
  };
  const diagnose = ({ uri, version }, text) => {
    texts.set(uri, text);
    if (fault === 'pull') return;
    if (manners[text.split(' ')[0]]) manners[text.split(' ')[0]](uri, version);
    else publish(uri);
  };
  // A document starts with the answers to its pulls: an error's code, `refused` or `refresh`.
  const pull = ({
    id,
    params: {
      textDocument: { uri },
    },
  }) => {
    const [first, ...rest] = texts.get(uri).split(' ');
    if (first === 'refused')
      return send({ id, error: { code: -32802, message: 'no', data: { retriggerRequest: false } } });
    if (!/^(-\d+|refresh)$/.test(first)) return send({ id, result: { kind: 'full', items: errorsIn(uri) } });
    texts.set(uri, rest.join(' '));
    if (first !== 'refresh') return send({ id, error: { code: Number(first), message: 'not now' } });
    send({ id, result: { kind: 'full', items: [] } });
    send({ id: 'again', method: 'workspace/diagnostic/refresh' });
  };
  const handlers = {
    initialize({ id }) {
      if (fault === 'garbage') output.write(Buffer.from('\xff\x00 garbage\n'.repeat(500), 'latin1'));
      else if (fault === 'refuses') send({ id, error: { code: 1, message: 'no licence' } });
      else if (fault === 'huge') output.write('Content-Length: 99999999999\r\n\r\n');
      else if (fault === 'dies') output.write('Content-Length: 500\r\n\r\n{"id"', () => process.exit(3));
      else if (fault === 'late') send({ id, result: { capabilities: { referencesProvider: true } } });
      else if (fault === 'pull') send({ id, result: { capabilities: { diagnosticProvider: {} } } });
      else if (fault === 'saves') send({ id, result: { capabilities: { textDocumentSync: { save: true } } } });
      else if (fault !== 'silent')
        send({ id, result: { capabilities: { textDocumentSync: 1, hoverProvider: true, definitionProvider: true } } });
    },
    'textDocument/didOpen': ({ params }) => diagnose(params.textDocument, params.textDocument.text),
    'textDocument/didChange': ({ params }) => diagnose(params.textDocument, params.contentChanges[0].text),
    'textDocument/didSave': ({ params }) => publish(params.textDocument.uri),
    'textDocument/diagnostic': pull,
    'workspace/executeCommand': ({ id, params }) => send({ id, result: `${params.command} ${params.arguments}` }),
    'test/echo': ({ id, params }) => send({ id, result: params }),
    'test/send': ({ params }) => send(params),
    shutdown: ({ id }) => fault === 'stubborn' || send({ id, result: null }),
    exit: () => fault === 'stubborn' || process.exit(0),
  };
  let waiting = Buffer.alloc(0);
  input.on('data', (piece) => {
    waiting = Buffer.concat([waiting, piece]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(waiting.toString('latin1', 0, 50))); ) {
      const end = header[0].length + Number(header[1]);
      if (waiting.length < end) return;
      const message = JSON.parse(waiting.toString('utf8', header[0].length, end));
      waiting = waiting.subarray(end);
      note(message);
      handlers[message.method]?.(message);
    }
  });
}

if (fault === 'stubborn') {
  process.on('SIGTERM', () => {});
  setInterval(() => {}, 1000);
}
if (fault === 'tcp') {
  setTimeout(() => net.createServer((socket) => serve(socket, socket)).listen(Number(port), '127.0.0.1'), 300);
} else serve(process.stdin, process.stdout);
