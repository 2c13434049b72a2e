import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { onPath } from '../../../src/core/app/find-tool.ts';
import { Input } from '../../../src/features/extensions/protocol/input.ts';
import { isAlive, ROOT, sandbox } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { ask, GLOBAL, sh, trusted } from './support.ts';

const withScript = (body, more = {}) => trusted({ '.shine/scripts/s.sh': sh(body), ...more });

test('a script runs in the root, gets its words as typed, and passes on its status', async () => {
  const box = await trusted({
    '.shine/scripts/s.sh': `#!/bin/sh\n[ $# = 2 ] && exit\npwd; printf '<%s>\\n' "$@"; exit 7`,
    'sub/x': '',
  });
  const words = ['a b', '', '"q\'', '$(x)', '--help', '-C', '--', '*', 'é|😀'];
  expect(await box.shine(['s', ...words], { cwd: 'sub' })).toEqual({
    status: 7,
    stdout: `${box.dir}\n${[box.path('sub'), 'default', 'default', ...words].map((word) => `<${word}>\n`).join('')}`,
    stderr: '',
  });
  expect(await box.json(['s'])).toEqual({ status: 7 });
});

test('definitions give help and completion', async () => {
  const definitions = `Manages files|
new|"Creates a file||newline||Second line"
  FILE|"Its name"
    [-f]|"Force" end
    [open]|"Open it" end
  end
end
edit|"Edits" end`;
  const box = await trusted({ '.shine/scripts/files.sh': sh('echo "$@"', definitions) });
  expect(await box.json(['help', 'files', 'new'])).toMatchObject({
    usage: 'files new [-f] FILE [open]',
    summary: 'Creates a file',
    details: 'Second line',
  });
  expect((await box.shine(['get-commands', 'files'])).stdout).toBe('edit new\n');
  expect((await box.shine(['files', 'new', 'x', '-f'])).stdout).toBe('new x -f\n');
});

test('each prefix goes its way, through a BOM, CRLF, bars in the text and a split character', async () => {
  const box = await withScript(String.raw`
printf '\357\273\277comment|a|b\r\nplain|text\r\nwarning|w|1\r\n  error|e\r\ncolor|Green|g\nraw|r\n'
printf '\303'; sleep 0.2; printf '\251\ncomm'; printf 'ent|last'`);
  expect(await box.shine(['s'])).toEqual({ status: 0, stdout: 'a|b\nplain|text\ng\nré\nlast\n', stderr: 'w|1\ne\n' });
});

test('commands and requests get their terminators, also when they fail', async () => {
  const lines = [
    ...['command|conf a=1', 'command|conf read a', 'command|nonsense', 'command-language|conf', 'command|'],
    ...['request|editor get-caret', 'request|nonsense', 'request|codemodel rscript-state x', 'request|languages'],
  ];
  const box = await withScript(lines.map(ask).join('\n'));
  const { stdout, stderr } = await box.shine(['s']);
  const [command, conversation] = ['<end-of-command>\n', '<end-of-conversation>\n'];
  const start = `${command}1\n${command.repeat(4)}${conversation.repeat(2)}<unknown>\n${conversation}`;
  expect(stdout.slice(0, start.length)).toBe(start);
  expect(stdout.slice(start.length)).toMatch(/<haxe>\n(<.+>\n)*<>\n<end-of-conversation>\n$/);
  expect(stderr).toMatch(/^Unknown command "nonsense".*\nUnknown command "conf".*\nrequest\|nonsense is unknown.*\n$/);
});

test('a prompt with no line end shows at once, and a command may follow the answer', async () => {
  const box = await withScript(`printf 'Name: '; read -r name; ${ask('command|conf a=1')}; echo "Hi $name"`);
  const run = box.startShine(['s'], { input: null });
  await expect.poll(run.output).toBe('Name: ');
  run.child.stdin.write('Ada\n');
  expect((await run.done).stdout).toBe('Name: <end-of-command>\nHi Ada\n');
});

test('stdin closes after the input has ended, but not while a reply is owed', async () => {
  const box = await withScript(`read -r first; ${ask('command|slow')}; cat; echo "closed $first"`, {
    '.shine/scripts/slow.sh': sh('sleep 1.3'),
  });
  expect((await box.shine(['s'], { input: 'one\n' })).stdout).toBe('<end-of-command>\nclosed one\n');
});

test('with no input at all, a script that is silent for a while still gets its reply', async () => {
  const box = await withScript(`sleep 1.5; ${ask('command|conf a=1')}`);
  expect((await box.shine(['s'])).stdout).toBe('<end-of-command>\n');
});

test('with no input at all, stdin closes after ten seconds of silence', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const pipe = new PassThrough();
  const input = new Input(pipe, new PassThrough().destroy(), () => {});
  vi.advanceTimersByTime(9000);
  input.heard();
  vi.advanceTimersByTime(9999);
  expect(pipe.writableEnded).toBe(false);
  vi.advanceTimersByTime(1);
  expect(pipe.writableEnded).toBe(true);
});

test('much input passes through, and is no problem for a script that never reads it', async () => {
  const box = await withScript('cat', { '.shine/scripts/deaf.sh': sh('yes "command|" | head -30000; echo done') });
  const input = 'a line of é\n'.repeat(200_000);
  expect((await box.shine(['s'], { input })).stdout === input).toBe(true);
  expect(await box.shine(['deaf'], { input })).toEqual({ status: 0, stdout: 'done\n', stderr: '' });
});

test('100 MB of output, in lines or in one, fits in a small heap although the reader is slow', async () => {
  const box = await withScript(`yes ${'x'.repeat(99)} | head -c 50000000; head -c 50000000 /dev/zero | tr '\\0' y`);
  const line = '"$0" --max-old-space-size=32 "$1" s | (sleep 1; wc -c)';
  const { stdout, stderr } = await box.exec(['sh', '-c', line, process.execPath, join(ROOT, 'bin/shine')]);
  expect([stdout.trim(), stderr]).toEqual(['100000000', '']);
});

test('a command past the limit is refused, and answered', async () => {
  const box = await withScript(`printf 'command|'; head -c 3000000 /dev/zero | tr '\\0' y; ${ask('')}`);
  expect(await box.shine(['s'])).toMatchObject({
    stdout: '<end-of-command>\n',
    stderr: expect.stringContaining('limit of 1 MB'),
  });
});

test('scripts that call each other without end stop at the depth limit', async () => {
  const box = await withScript(`echo in; ${ask('command|s')}; ${ask('command|s')}`, {
    '.shine/scripts/outer.sh': sh('echo in; oi outer; oi outer'),
  });
  const { status, stdout, stderr } = await box.shine(['s']);
  expect([status, stdout.match(/^in$/gm).length]).toEqual([1, 16]);
  expect(stderr).toMatch(/^.*s.sh: scripts call each other past the depth limit of 16.*\n$/);
  const through = await box.shine(['outer'], { env: { SHINE_DEPTH: '13' } });
  expect([through.stdout, through.stderr]).toEqual(['in\nin\nin\n', expect.stringContaining('depth limit')]);
});

test('a script can be stopped while a child that it left behind keeps printing', async () => {
  const box = await withScript('(while kill -0 $$ 2>/dev/null; do :; done; while echo left; do sleep 0.01; done) &');
  const run = box.startShine(['s']);
  await expect.poll(run.output).toContain('left\nleft\nleft\n');
  run.child.kill('SIGINT');
  expect((await run.done).status).toBe(130);
});

test('a script with endless output ends when its reader has left', async () => {
  const box = await withScript('yes 2>/dev/null');
  const run = box.startShine(['s']);
  await expect.poll(run.output).toContain('y');
  run.child.stdout.destroy();
  expect((await run.done).stderr).toBe('');
});

test("a script's name among its arguments does not make the words before it Shine's", async () => {
  const box = await withScript('echo "$@"');
  expect((await box.shine(['s', '-C', 'nowhere', 's'])).stdout).toBe('-C nowhere s\n');
});

test('a script finds oi, shine and python on a PATH that has only python3', async () => {
  const box = await trusted({
    '.shine/shine.config': 'a=1',
    '.shine/scripts/p.py': `#!/usr/bin/env python
import subprocess, sys
for argv in (['oi', 'conf', 'read', 'a'], ['shine', 'conf', 'read', 'a'], ['python', '-c', 'print(2)']):
    subprocess.call(argv)`,
    'bin/keep': '',
  });
  const python = (await box.exec([onPath('python3'), '-c', 'import sys; print(sys.executable)'])).stdout.trim();
  symlinkSync(python, box.path('bin/python3'));
  expect(await box.shine(['p'], { env: { PATH: box.path('bin') } })).toEqual({
    status: 0,
    stdout: '1\n1\n2\n',
    stderr: '',
  });
});

test('interpreter.EXT and .oilnk files start what cannot start by itself', async () => {
  const box = await trusted({
    '.shine/shine.config': 'interpreter.x=sh',
    '.shine/scripts/plain.x': 'echo "got $4"',
    '.shine/scripts/link.oilnk': `{
      "handlers": [{ "handler": { "arguments": ["|ANY|", "get-command-definitions"], "responses": ["Linked"] } }],
      "link": { "executable": "link-files/real.sh", "params": "-p={local-profile} {args}", },
    }`,
    '.shine/scripts/link-files/real.sh': `#!/bin/sh\nprintf '<%s>' "$@"`,
  });
  expect((await box.shine(['plain', 'it'])).stdout).toBe('got it\n');
  expect((await box.shine(['link', 'a b', 'c'])).stdout).toBe('<-p=default><a b><c>');
  expect((await box.json(['help', 'link'])).summary).toBe('Linked');
});

test("a global link takes its program from the user's folder only once that is trusted", async () => {
  const link = JSON.stringify({ link: { executable: 'echo', params: 'on PATH' } });
  const box = sandbox({ [`${GLOBAL}/scripts/link.oilnk`]: link, echo: '#!/bin/sh\necho here\n' });
  expect((await box.shine(['link'])).stdout).toBe('on PATH\n');
  await box.shine(['trust']);
  expect((await box.shine(['link'])).stdout).toBe('here\n');
});

test('stop ends a script with its children', async () => {
  const box = await withScript('sleep 300 & echo $!; wait');
  const run = box.startShine(['s']);
  await expect.poll(run.output).toMatch(/\d\n/);
  const pid = Number(run.output());
  expect((await box.shine(['stop'])).stdout).toBe('Stopped script s\n');
  expect([(await run.done).status, isAlive(pid)]).toEqual([1, false]);
});

const wrapper = (body, name = 'stamp') => ({
  [`.shine/scripts/${name}.sh`]: sh(body, name === 'build' ? 'Builds' : 'Wraps|[[build]]|"Build" end'),
});
const LAST = ask('request|last-command');

test('a script learns the status and the result of its last command, also of an error', async () => {
  const lines = ['command|conf a=1', 'command-builtin|conf read a', 'command-script|seven', 'command|nonsense'];
  const box = await withScript([LAST, ...lines.map((line) => `echo '${line}'; read -r _; ${LAST}`)].join('\n'), {
    '.shine/scripts/seven.sh': sh('exit 7'),
  });
  const { status, stdout, stderr } = await box.shine(['s']);
  const replies = [...stdout.matchAll(/^<(\d+)>\n<(.*)>\n<>\n<end-of-conversation>$/gm)];
  expect(replies.map(([, code, json]) => [Number(code), JSON.parse(json)])).toEqual([
    [0, await box.json(['conf', 'a=1'])],
    [0, await box.json(['conf', 'read', 'a'])],
    [7, { status: 7 }],
    [2, await box.json(['nonsense'])],
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('request|last-command came first')]);
});

test('a wrapper that does not ask ends as the failed build did, and one that asks chooses', async () => {
  const original = ask('command-original|build');
  const box = await trusted({ ...haxeProject('missing();'), ...wrapper(original) });
  expect(await box.shine(['build'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/\n<end-of-command>\n$/),
  });
  expect(await box.json(['build'])).toEqual({ status: 1, failedCommand: 'build' });
  const statusWith = async (files) => (await box.write(files).shine(['build'])).status;
  expect(await statusWith(wrapper(`${original}; ${LAST}`))).toBe(0);
  expect(await statusWith(wrapper(`${original}; exit 5`))).toBe(5);
  expect(await box.write(wrapper(`${original}; ${LAST}; exit 1`)).json(['build'])).toHaveProperty('failedCommand');
  // It asks about another command.
  expect(await statusWith(wrapper(`${original}; ${ask('command|conf a=1')}; ${LAST}`))).toBe(1);
  // It neither waits nor asks, and wraps another wrapper.
  expect(await statusWith(wrapper(`echo 'command-original|build'`, 'outer'))).toBe(1);
  expect(await statusWith({ ...haxeProject(), ...wrapper(original) })).toBe(0);
});

test('a script that overrides a command and runs it by its kind passes on its error', async () => {
  const body = ask('command-builtin|build');
  const box = await withScript(body, wrapper(body, 'build'));
  expect(await box.shine(['build'])).toMatchObject({ status: 2, stderr: expect.stringContaining('No project') });
  expect((await box.shine(['s'])).status).toBe(0);
});
