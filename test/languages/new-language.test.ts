import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { marked } from '../features/syntax/colours.ts';
import { must } from '../install/machine.ts';
import { ROOT, sandbox, startEditor } from '../support/index.ts';

const COPIED = 'bin boot lua plugin rplugin scripts src syntax package.json package-lock.json'.split(' ');

/** The files of the manual's example, by their paths in the repository. */
function exampleFiles() {
  const page = readFileSync(join(ROOT, 'doc/shine-languages.txt'), 'utf8');
  return [...page.matchAll(/^((?:src|Tally Project)\/\S+): >\w*\n(.*?)^<$/gms)].map(([, name, code]) => [
    name.startsWith('src/') ? name : `src/languages/tally/resources/projects/${name}`,
    code.replace(/^ {4}/gm, ''),
  ]);
}

test("the manual's language is added by its object alone, and is highlighted, created, built and run", async () => {
  const box = sandbox();
  const root = box.path('shine');
  for (const name of COPIED) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  const list = box.read('shine/src/languages/index.ts').replace(/\];/, ', tally];');
  box.write({
    ...Object.fromEntries(exampleFiles().map(([name, text]) => [`shine/${name}`, text])),
    'shine/src/languages/index.ts': `import { tally } from './tally/index.ts';\n${list}`,
  });
  const node = (...args) => must(box, [process.execPath, ...args], { cwd: root });
  await Promise.all([node('scripts/run-ts.mjs', 'scripts/generate/main.ts'), node('scripts/build.mjs')]);

  await node('bin/shine', 'new', 'project', 'tally', '../Greeter');
  expect(await node('bin/shine', '-C', '../Greeter', 'run')).toBe('Hello, Greeter!\n');

  const editor = await startEditor(box, { root, args: ['Greeter/src/main.tally'] });
  expect(await marked(editor)).toBe('k‹say› s‹"Hello, Greeter!"› c‹# greets›');
  expect(await editor.event('ShineProjectOpened')).toMatchObject({ name: 'Greeter', type: 'tally' });
  await editor.keys('oshout "a<Esc><F7>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: false });
  expect(await editor.quickfix()).toMatchObject([{ file: box.path('Greeter/src/main.tally'), line: 2 }]);
  await editor.keys('gcc<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  expect(box.read('Greeter/src/main.tally')).toContain('\n# shout "a"\n');
  await editor.run('clean');
  expect(box.exists('Greeter/out/main.js')).toBe(false);
});
