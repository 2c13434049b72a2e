#!/usr/bin/env node
// Git and ssh start this with a question. It passes that on to the Shine that started them, and prints the answer.
const socket = require('node:net').connect(process.env.SHINE_ASKPASS ?? '');
process.exitCode = 1;
socket.write(`${process.argv[2] ?? ''}\0`);
socket.on('error', () => {});
socket.on('data', (answer) => {
  process.exitCode = 0;
  process.stdout.write(answer);
});
