import { expect, test } from 'vitest';
import { app } from '../../../src/app.ts';
import { createContext } from '../../../src/core/app/context.ts';
import { requireProject } from '../../../src/features/project/find.ts';
import { loadModules } from '../../../src/features/project/model.ts';
import { sandbox, startEditor } from '../../support/index.ts';

async function modulesIn(files) {
  const box = sandbox(files);
  const origin = { app: { ...app, features: [] }, ui: {}, cwd: box.path('app'), setup: {}, profiles: {} };
  return { box, modules: await loadModules(await requireProject(createContext(origin))) };
}

test('each build of an .hxml is a module', async () => {
  const hxml = '-cp src\n-lib format\n--each\n-js a.js\n--next\n-cp ../tools\n-neko b.n\n';
  const { box, modules } = await modulesIn({ 'app/build.hxml': hxml });
  expect(modules).toMatchObject([
    { sources: [box.path('app/src')], libraries: ['format'] },
    { sources: [box.path('app/src'), box.path('tools')], targetArgs: expect.arrayContaining(['-neko']) },
  ]);
});

test("ActionScript's further options add sources and libraries", async () => {
  const config = {
    compilerOptions: { 'source-path': ['src'], 'library-path': ['libs/a.swc'] },
    additionalOptions: '-source-path+=../shared',
  };
  const { box, modules } = await modulesIn({ 'app/asconfig.json': JSON.stringify(config) });
  expect(modules).toMatchObject([
    { sources: [box.path('app/src'), box.path('shared')], libraries: [box.path('app/libs/a.swc')] },
  ]);
});

test("a Maven module's first answer holds its siblings' sources", async () => {
  const { box, modules } = await modulesIn({
    'pom.xml':
      '<project><packaging>pom</packaging><modules><module>app</module><module>lib</module></modules></project>',
    'app/pom.xml': '<project/>',
    'lib/pom.xml': '<project/>',
    'lib/src/test/java/LibTest.java': '',
  });
  expect(modules).toMatchObject([
    {
      sources: [box.path('app/src/main/java'), box.path('lib/src/main/java')],
      testSources: [box.path('lib/src/test/java')],
    },
  ]);
});

test('a build saves a source outside the project that only a later Haxe build uses', async () => {
  const box = sandbox({
    'app/build.hxml': '--no-output\n-js a.js\nStd\n--next\n-cp ../tools\nTool\n--no-output\n-js b.js\n',
    'tools/Tool.hx': 'class Tool {}\n',
  });
  const editor = await startEditor(box, { cwd: 'app', args: ['../tools/Tool.hx'] });
  await editor.lua(`vim.api.nvim_set_current_line('class Tool {')`);
  expect(await editor.run('build')).toMatchObject({ ok: false, diagnostics: [{ file: box.path('tools/Tool.hx') }] });
});
