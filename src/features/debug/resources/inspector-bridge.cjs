// Loaded before a program that Shine debugs on Node. It passes the inspector's protocol over a private socket, as
// JSON-RPC, so that no inspector port is opened. A worker thread does that, since it runs while the program is halted.
const { isMainThread, Worker, workerData } = require('node:worker_threads');

const path = process.env.SHINE_DEBUG_SOCKET;
// Processes and workers that the program starts load this file too. They are not debugged.
delete process.env.SHINE_DEBUG_SOCKET;

if (isMainThread && path) {
  const started = new Int32Array(new SharedArrayBuffer(4));
  new Worker(__filename, { execArgv: [], workerData: { path, started } }).unref();
  // The inspector answers during this wait.
  Atomics.wait(started, 0, 0);
} else if (require.main === module) {
  serve(workerData);
}

/** @param {{ path: string, started: Int32Array }} data */
function serve({ path, started }) {
  const session = new (require('node:inspector').Session)();
  const socket = require('node:net').connect(path);
  /** @param {object} message */
  const send = (message) => {
    const json = JSON.stringify({ jsonrpc: '2.0', ...message });
    socket.write(`${json.replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')}\n`);
  };
  session.connectToMainThread();
  session.on('inspectorNotification', send);
  // Node does not exit while a debugger is attached.
  session.on('NodeRuntime.waitingForDisconnect', () => session.disconnect());
  session.post('NodeRuntime.notifyWhenWaitingForDisconnect', { enabled: true });
  const lines = require('node:readline').createInterface(socket);
  lines.on('line', (line) => {
    const { id, method, params } = JSON.parse(line);
    session.post(method, params, (error, result) => {
      send(error ? { id, error: { code: -32803, message: error.message } } : { id, result });
      if (method !== 'Runtime.runIfWaitingForDebugger') return;
      Atomics.store(started, 0, 1);
      Atomics.notify(started, 0);
    });
  });
  lines.on('error', () => {});
  // A halted program would run on without its debugger.
  socket.on('close', () => process.kill(process.pid, 'SIGKILL'));
}
