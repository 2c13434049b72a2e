import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { jvmProject } from '../../support/jvm.ts';
import { JUNIT_TESTS } from './support.ts';

const TESTS = 'test/com/example/MainTest.java';
const BUILT_TESTS = 'src/test/java/com/example/MainTest.java';

test.each(['java-maven', 'java-gradle'])(
  'in %s failed tests land in the quickfix list, and the one under the cursor runs alone',
  async (template) => {
    const box = await jvmProject(sandbox(), template, { [BUILT_TESTS]: JUNIT_TESTS });
    const editor = await startEditor(box, { args: [BUILT_TESTS] });
    expect(await editor.run('test')).toMatchObject({ ok: false });
    expect((await editor.quickfix()).sort((a, b) => a.line - b.line)).toMatchObject([
      {
        file: box.path(BUILT_TESTS),
        line: 10,
        text: expect.stringMatching(/fails.*expected: <x> but was: <Hello, y!>/),
      },
      { file: box.path(BUILT_TESTS), line: 16, text: expect.stringMatching(/throwsDeep.*NumberFormatException/) },
    ]);
    await editor.keys('16G');
    expect((await editor.run('test', '--nearest')).diagnostics).toMatchObject([{ line: 16 }]);
    expect((await editor.run('test', BUILT_TESTS)).diagnostics).toHaveLength(2);
  },
);

/** A plain project with a library in lib/, which a Gradle build outside it downloads. */
async function withLibrary(library, tests) {
  const box = await jvmProject(sandbox(), 'java', {
    'src/com/example/Main.java': 'package com.example; class Main { static String greeting(String s) { return s; } }',
    [TESTS]: tests,
    '../fetch/build.gradle': `repositories { mavenCentral() }
      def jars = configurations.detachedConfiguration(dependencies.create('${library}'))
      tasks.register('assemble', Copy) { from jars; into '../Hello/lib' }`,
  });
  expect(await box.json(['build'], { cwd: '../fetch' })).toMatchObject({ ok: true });
  rmSync(box.path('test/MainTest.java'));
  return box;
}

test("with JUnit's console launcher in lib/, failed tests land at their lines, and one can run alone", async () => {
  const box = await withLibrary('org.junit.platform:junit-platform-console-standalone:1.14.4', JUNIT_TESTS);
  expect((await box.json(['test'])).diagnostics).toMatchObject([
    { file: box.path(TESTS), line: 10, message: expect.stringMatching(/fails.*expected: <x> but was: <y>/) },
    { file: box.path(TESTS), line: 16, message: expect.stringMatching(/throwsDeep.*NumberFormatException/) },
  ]);
  expect((await box.json(['test', `${TESTS}:16`])).diagnostics).toMatchObject([{ line: 16 }]);
});

test('with JUnit 4 in lib/, a failed test lands at its line', async () => {
  const box = await withLibrary(
    'junit:junit:4.13.2',
    'package com.example;\npublic class MainTest {\n@org.junit.Test public void fails() {\norg.junit.Assert.fail("no"); } }',
  );
  expect((await box.json(['test'])).diagnostics).toMatchObject([
    { file: box.path(TESTS), line: 4, message: 'fails(com.example.MainTest): java.lang.AssertionError: no' },
  ]);
});
