import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { marked } from '../features/syntax/colours.ts';
import { ROOT, startEditor } from '../support/index.ts';
import { must, newHome, repositoryIn } from './machine.ts';

async function createAndRun(box, program) {
  await must(box, [program, 'new', 'project', 'haxe', 'Game']);
  expect(await box.exec([program, 'run'], { cwd: 'Game' })).toEqual({
    status: 0,
    stdout: 'Hello, Game!\n',
    stderr: '',
  });
}

test('the tarball from npm pack holds all that Shine reads, and works in a terminal and in Neovim', async () => {
  const box = newHome();
  const repository = await repositoryIn(box);
  symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'));
  const packed = JSON.parse(await must(box, ['npm', 'pack', '--json'], { cwd: repository }));
  const [{ filename, files }] = Object.values(packed);
  const shipped = files.map(({ path }) => path);
  const read = (await must(box, ['git', 'ls-files', '-z'], { cwd: repository }))
    .split('\0')
    .filter((file) =>
      /^(bin|colors|doc|examples|lua|plugin|syntax|templates)\/|^src\/.*(?<!\.ts)$|^LICENSE$/.test(file),
    );
  expect(shipped).toEqual(expect.arrayContaining(read));

  await must(box, ['npm', 'install', '--global', '--prefix', box.path('prefix'), join(repository, filename)]);
  await createAndRun(box, box.path('prefix/bin/shine'));
  expect(await must(box, [box.path('prefix/bin/oi'), '--version'])).toMatch(/^shine \d/);
  const root = box.path('prefix/lib/node_modules/shine-nvim');
  const editor = await startEditor(box, { root, args: ['Game/src/Main.hx'] });
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  await editor.run('theme', 'monokai');
  expect(await editor.lua('return vim.g.colors_name')).toBe('shine-monokai');
  await editor.lua(`vim.cmd.new('Game/src/Main.hx')`);
  expect(await marked(editor)).toContain('t‹class› Main');
});

test('npm installs it from a git URL', async () => {
  const box = newHome();
  const repository = await repositoryIn(box);
  box.write({ 'app/package.json': '{}' });
  await must(box, ['npm', 'install', `git+file://${repository}`], { cwd: 'app' });
  await createAndRun(box, box.path('app/node_modules/.bin/shine'));
});
