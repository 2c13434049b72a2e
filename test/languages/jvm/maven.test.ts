import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { forJvm, javaMain, jvmProject } from '../../support/jvm.ts';
import { modulePom, topPom } from './maven-support.ts';
import { BAD_LINE, BAD_PLACE, JUNIT_TESTS, lastLine } from './support.ts';

const MAIN = 'src/main/java/com/example/Main.java';
const TESTS = 'src/test/java/com/example/MainTest.java';

test('the template runs, is tested, makes a jar that runs, and is cleaned', async () => {
  const box = await jvmProject(sandbox(), 'java-maven');
  expect(lastLine(await box.shine(['run']))).toBe('Hello, Hello!');
  expect(await box.json(['test'])).toMatchObject({ ok: true, diagnostics: [] });
  expect(await box.json(['build', '--release'])).toMatchObject({ ok: true });
  expect(lastLine(await box.exec(['java', '-jar', 'target/Hello-0.1.0-SNAPSHOT.jar']))).toBe('Hello, Hello!');
  expect(await box.json(['clean'])).toMatchObject({ ok: true });
  expect(box.exists('target')).toBe(false);
});

test('errors and warnings of the compiler, and faults of the POM, land in place', async () => {
  const box = await jvmProject(sandbox(), 'java-maven', {
    [MAIN]: javaMain(BAD_LINE, 'com.example.Main'),
    'src/main/java/Old.java': javaMain('new java.util.Date(1, 2, 3);', 'Old'),
  });
  const { diagnostics } = await box.json(['build']);
  expect(diagnostics.sort((a, b) => a.severity.localeCompare(b.severity))).toMatchObject([
    {
      ...BAD_PLACE,
      file: box.path(MAIN),
      message: expect.stringMatching(/^cannot find symbol\nsymbol: variable missing/),
    },
    { file: box.path('src/main/java/Old.java'), line: 3, column: 3, severity: 'warning' },
  ]);
  box.write({ 'pom.xml': box.read('pom.xml').replace(/<version>5.*/, '') });
  expect((await box.json(['build'])).diagnostics).toMatchObject([
    { file: box.path('pom.xml'), line: 16, message: expect.stringContaining('version') },
  ]);
});

const moduleOf = (name, more = '') => `<project><modelVersion>4.0.0</modelVersion>
  <parent><groupId>com.example</groupId><artifactId>Hello</artifactId><version>0.1.0-SNAPSHOT</version></parent>
  <artifactId>${name}</artifactId>${more}
</project>`;

test('a module is built with the modules that it needs, by the wrapper at the top', async () => {
  const box = await jvmProject(sandbox(), 'java-maven');
  const needsCore =
    '<dependencies><dependency><groupId>com.example</groupId><artifactId>core</artifactId><version>${project.version}</version></dependency></dependencies>';
  const { commands } = await box.json(['build', '--dry-run']);
  box.write({
    'pom.xml': box
      .read('pom.xml')
      .replace(/<exec.mainClass>.*/, '')
      .replace(
        '<properties>',
        '<packaging>pom</packaging><modules><module>core</module><module>app</module><module>broken</module></modules>$&',
      ),
    mvnw: `#!/bin/sh\nexec '${commands[0][0]}' "$@"\n`,
    'core/pom.xml': moduleOf('core'),
    'core/src/main/java/core/Core.java': javaMain('throw new Error("saved");', 'core.Core'),
    'app/pom.xml': moduleOf('app', needsCore),
    'app/src/main/java/App.java': javaMain('core.Core.main(args);', 'App'),
    'app/src/test/java/com/example/MainTest.java': JUNIT_TESTS.replaceAll('Main.greeting', 'String.valueOf'),
    'broken/pom.xml': moduleOf('broken'),
    'broken/src/main/java/Broken.java': 'broken',
  });
  chmodSync(box.path('mvnw'), 0o644);
  expect((await box.json(['project', 'info'])).sources).toEqual(
    ['core', 'app', 'broken'].map((name) => `${name}/src/main/java`),
  );
  const editor = await startEditor(box, { args: ['core/src/main/java/core/Core.java'] });
  await editor.keys(':%s/saved/edited<CR>:edit app/src/main/java/App.java<CR><F5>');
  const { commands: started, diagnostics } = await editor.event('ShineRunDone');
  expect(started[0].slice(0, 2)).toEqual(['sh', box.path('mvnw')]);
  expect(diagnostics).toMatchObject([
    { file: box.path('core/src/main/java/core/Core.java'), line: 3, message: 'java.lang.Error: edited' },
    { file: box.path('app/src/main/java/App.java'), line: 3 },
  ]);
  box.write({
    'core/src/main/java/core/Core.java': 'package core; public class Core { public static void run() {} }',
    'app/src/main/java/App.java': '',
  });
  expect((await box.json(['run'], { cwd: 'core' })).error.message).toMatch(/^core has no main class\. Name one/);
  const watching = box.startShine(['build', '--watch'], { cwd: 'app' });
  await expect.poll(watching.output).toContain('Watching for changes');
  box.write({ 'core/src/main/java/core/Core.java': 'broken' });
  await expect.poll(watching.output).toMatch(/Build failed.*Watching for changes/);
  watching.child.kill();
  await watching.done;
  box.write({ 'core/src/main/java/core/Core.java': '' });

  const one = await box.shine(['test', 'app/src/test/java/com/example/MainTest.java:6']);
  expect(one).toMatchObject({ status: 0, stdout: expect.stringContaining('ran passes') });
});

test('clean reaches the modules of a flat layout, and minds those that a profile lists', async () => {
  const box = forJvm(
    sandbox({
      'all/pom.xml': topPom(
        ['../lib'],
        '<profiles><profile><modules><module>../app</module></modules></profile></profiles>',
      ),
      'lib/pom.xml': modulePom('lib', '', '../all'),
      'lib/target/old': '',
      'app/pom.xml': modulePom('app', '<build><directory>src</directory></build>', '../all'),
    }),
  );
  expect(await box.json(['clean'], { cwd: 'all' })).toMatchObject({ error: { code: 'unsafe-output' } });
  box.write({ 'app/pom.xml': modulePom('app', '', '../all') });
  expect(await box.json(['clean'], { cwd: 'all' })).toMatchObject({ ok: true });
  expect(box.exists('lib/target')).toBe(false);
});

test('clean refuses a build folder that holds sources', async () => {
  const box = await jvmProject(sandbox(), 'java-maven');
  for (const folder of ['src', 'src/test', 'src/main/resources']) {
    box.write({
      'pom.xml': box.read('pom.xml').replace(/<build>.*/, `<build><directory>${folder}</directory>`),
      'src/main/resources/mine.txt': '',
    });
    expect(await box.json(['clean'])).toMatchObject({ error: { code: 'unsafe-output' } });
  }
  expect([MAIN, TESTS, 'src/main/resources/mine.txt'].filter((file) => !box.exists(file))).toEqual([]);
});
