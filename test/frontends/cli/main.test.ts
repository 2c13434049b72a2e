import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';

test.each([
  [['biuld'], 'Did you mean "build"?'],
  [['project', 'inof'], 'Did you mean "info"?'],
  [['build', '--relase'], 'Did you mean "--release"?'],
  [['project', 'set'], 'KEY is missing'],
  [['clean', 'extra'], 'Unexpected argument'],
  [['-C', 'nowhere', 'build'], 'is not a folder'],
  [['build'], 'No project in or above'],
])('%j exits with 2 and one message, which --json gives as an error', async (words, message) => {
  const box = sandbox();
  expect(await box.shine(words)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(await box.json(words)).toEqual({
    error: { code: expect.any(String), message: expect.stringContaining(message) },
  });
});

test('help at every depth comes from the definitions', async () => {
  const box = sandbox();
  expect((await box.shine(['help'])).stdout).toMatch(/^ {2}build +Save and build the project$/m);
  expect((await box.shine(['new', '--help'])).stdout).toMatch(/^ {2}project +Make a project/m);
  expect((await box.shine(['help', 'new', 'file'])).stdout).toMatch(
    /^Usage: shine new file .*\[NAME\]$[\s\S]*--extends TYPE/m,
  );
});

test('the terminal and Lua give the same result', async () => {
  const box = sandbox(haxeProject());
  const editor = await startEditor(box);
  expect(await editor.run('project', 'info')).toEqual(
    await box.json(['-C', box.dir, 'project', 'info'], { cwd: '..' }),
  );
});

test('a local setting beats setup(), which beats a global one; one that names a program waits for trust', async () => {
  const box = sandbox({
    ...haxeProject(),
    '../config/shine/shine.config': 'tools.haxe=/global',
    '.shine/shine.config': 'tools.haxe=/local',
  });
  const editor = await startEditor(box);
  await expect(editor.run('build')).rejects.toThrow('is /global');
  await editor.lua(`require('shine').setup({ tools = { haxe = '/setup' } })`);
  await expect(editor.run('build')).rejects.toThrow('is /setup');
  expect((await editor.messages()).match(/until you trust/g)).toHaveLength(1);
  await editor.run('trust');
  await expect(editor.run('build')).rejects.toThrow('is /local');
  await editor.run('trust', '--revoke');
  await expect(editor.run('build')).rejects.toThrow('is /setup');
});
