// Loaded before a program that Shine debugs on Node: opens the inspector, tells Shine its address, and waits.
const { renameSync, writeFileSync } = require('node:fs');
const inspector = require('node:inspector');

const file = process.env.SHINE_INSPECTOR_FILE;
// Processes that the program forks load this file too. They are not debugged.
delete process.env.SHINE_INSPECTOR_FILE;
if (file) {
  inspector.open(0, '127.0.0.1');
  writeFileSync(`${file}.part`, inspector.url() ?? '');
  renameSync(`${file}.part`, file);
  inspector.waitForDebugger();
}
