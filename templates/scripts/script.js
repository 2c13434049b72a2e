#!/usr/bin/env node
// See :help shine-scripts.

const DEFINITIONS = `Says hello|
[NAME]|"Whom to greet" end`;

/** Prints a line for Shine, and gives the lines of its reply. */
async function send(line, terminator) {
  const input = (await import('node:readline')).createInterface({ input: process.stdin });
  const lines = [];
  console.log(line);
  for await (const reply of input) {
    if (reply === terminator) break;
    lines.push(reply);
  }
  input.close();
  return lines;
}

/** Runs a Shine command, and waits for it to end. */
const command = (line) => send(`command|${line}`, 'end-of-command');

/** The exit status and the JSON result of the last command. */
async function lastCommand() {
  const [status, json] = (await send('request|last-command', 'end-of-conversation')).slice(-3);
  return { status: Number(status), result: JSON.parse(json) };
}

async function run(folder, args) {
  console.log(`Hello ${args[0] ?? 'world'}!`);
  // await command('build');
  // process.exitCode = (await lastCommand()).status;
}

const [folder, globalProfile, localProfile, ...args] = process.argv.slice(2);
if (globalProfile === 'get-command-definitions' && localProfile === undefined) console.log(DEFINITIONS);
else run(folder, args);
