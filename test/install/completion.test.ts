import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPath } from '../../src/core/app/find-tool.ts';
import { ROOT, sandbox, startEditor, TOOLS } from '../support/index.ts';

const SETUP = {
  bash: [['--norc'], 'PS1="> "; eval "$(shine completion bash)"'],
  zsh: [['-f'], 'PS1="> "; eval "$(shine completion zsh)"'],
  fish: [
    ['--no-config'],
    'function fish_prompt; echo "> "; end; set fish_autosuggestion_enabled 0; shine completion fish | source',
  ],
};

// Neovim's terminal stands in for the user's, so each shell reads real Tab keys.
test.each(Object.keys(SETUP))('Tab in %s completes commands, options, values and awkward paths', async (shell) => {
  const box = sandbox({ "it's $(a) b:c/inner/x": '' });
  const [flags, setup] = SETUP[shell];
  const env = { HOME: box.base, PATH: `${join(ROOT, 'bin')}:${box.env.PATH}` };
  const editor = await startEditor(box, { env });
  const argv = [onPath(shell) ?? join(TOOLS, shell, 'bin', shell), ...flags, '-i'];
  await editor.lua('vim.fn.jobstart(..., { term = true })', argv);
  const send = (keys) => editor.lua('vim.fn.chansend(vim.bo.channel, ...)', keys);
  const lastLine = async () => (await editor.lines()).findLast((line) => line.trim())?.trimEnd();
  const tab = async (typed, completed) => {
    await send(`\x15${typed}\t`);
    await expect.poll(lastLine).toBe(`> ${completed}`);
  };

  await send(`${setup}\r`);
  await expect.poll(lastLine).toBe('>');
  await tab('shine doc', 'shine doctor');
  await tab('oi tools ins', 'oi tools install');
  await tab('shine tools install --fo', 'shine tools install --force');
  await tab('shine tools install nek', 'shine tools install neko');
  await send('\x15shine trust it\t');
  await expect.poll(lastLine).toMatch(/c\/'?$/);
  await send('\t');
  await expect.poll(lastLine).toMatch(/inner\/'?$/);
  await send(' --json > answer\r');
  await expect.poll(() => box.exists('answer') && box.read('answer')).toContain(box.path("it's $(a) b:c/inner"));
});

test('an unknown shell is refused', async () => {
  const { status, stderr } = await sandbox().shine(['completion', 'csh']);
  expect([status, stderr]).toEqual([2, 'There is no completion for "csh". Choose bash, zsh or fish.\n']);
});

test.each(['', '"', "'"])('bash reads a completed name as text after the quote %j', async (quote) => {
  const name = 'a$(touch ran)`touch ran`\'"!x\\';
  const box = sandbox({ [`${name}/x`]: '' });
  const { stdout } = await box.shine(['completion', 'answer', '--', 'bash', `shine trust ${quote}a`, 'a']);
  const echoed = await box.exec(['bash', '-c', `printf %s ${quote}${stdout.trim()}${quote}`]);
  expect([echoed.stdout, box.exists('ran')]).toEqual([`${name}/`, false]);
});
