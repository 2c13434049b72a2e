// Runs in a terminal buffer, and joins it to the debugger's prompt in Shine's host. See ../prompt-terminal.ts.
const END = 0xff;
const socket = require('node:net').connect(String(process.argv[2]));
let ended = false;

process.stdin.setRawMode(true);
// The terminal's width goes first. The keys wait until the host has answered.
socket.write(String(process.stdout.columns));
socket.once('data', () => process.stdin.pipe(socket));
socket.on('data', (bytes) => {
  const end = ended ? 0 : bytes.indexOf(END);
  process.stdout.write(end < 0 ? bytes : bytes.subarray(0, end));
  ended = end >= 0;
  if (ended) process.exitCode = bytes.at(-1);
});
socket.on('error', () => {}).on('close', () => process.exit());
