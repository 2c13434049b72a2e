import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { forJvm, jvmProject } from '../../support/jvm.ts';
import { lastLine } from '../jvm/support.ts';

const MAIN = 'src/main/groovy/com/example/Main.groovy';
const SPEC = 'src/test/groovy/com/example/MainSpec.groovy';

test('the template runs, is tested, makes a jar with every file template, and is cleaned', async () => {
  const box = await jvmProject(sandbox(), 'groovy');
  for (const words of [
    ['interface', 'shop.Priced'],
    ['class', 'shop.Item', '--modifier', 'abstract', '--implements', 'shop.Priced'],
    ['class', 'Cart', '--extends', 'shop.Item'],
    ['enum', 'shop.kinds.Size', '--implements', 'shop.Priced'],
  ]) {
    expect(await box.json(['new', 'file', ...words])).toHaveProperty('file');
  }
  expect(box.read('src/main/groovy/Cart.groovy')).toBe('import shop.Item\n\nclass Cart extends Item {\n}\n');
  expect(await box.json(['project', 'info'])).toMatchObject({ type: 'groovy', main: 'com.example.Main' });
  expect(lastLine(await box.shine(['run']))).toBe('Hello, Hello!');
  expect(await box.json(['test'])).toMatchObject({ ok: true, diagnostics: [] });
  expect(await box.json(['build', '--release'])).toMatchObject({ ok: true });
  expect(box.read('build/libs/Hello.jar')).toContain('shop/kinds/Size.class');
  expect(await box.json(['clean'])).toMatchObject({ ok: true });
  expect(box.exists('build')).toBe(false);
});

test("a Spock feature under the cursor fails at its line, and so do a compiler's error and a script", async () => {
  const box = await jvmProject(sandbox(), 'groovy', {
    [SPEC]: `package com.example
class MainSpec extends spock.lang.Specification {
    def "is wrong too"() { expect: false }
    def "greets v1.0 (politely)"() {
        expect:
        Main.greeting('a') == 'b'
    }
}`,
    'src/main/groovy/Job.groovy': 'def fail() {\n  throw new Error("boom")\n}\nfail()\n',
  });
  const editor = await startEditor(box, { args: ['+6', SPEC] });
  expect((await editor.run('test', '--nearest')).diagnostics).toMatchObject([
    { file: box.path(SPEC), line: 6, message: expect.stringMatching(/politely.*Condition not satisfied.*Hello, a!/s) },
  ]);

  await editor.edit('src/main/groovy/Job.groovy');
  await editor.run('run', '--file');
  expect(await editor.quickfix()).toMatchObject([
    { file: box.path('src/main/groovy/Job.groovy'), line: 2, text: 'java.lang.Error: boom' },
    { line: 4 },
  ]);

  const line = '\tdef s = "é😀";\tdef n = new Missing()';
  box.write({ [MAIN]: `package com.example\n${line}\n` });
  expect((await editor.run('build')).diagnostics).toMatchObject([
    {
      file: box.path(MAIN),
      line: 2,
      column: [...line.slice(0, line.indexOf('new'))].length + 1,
      message: 'unable to resolve class Missing',
    },
  ]);
});

test('project init makes a build around a script', async () => {
  const box = forJvm(sandbox({ 'code/tool.groovy': 'println "adopted"' }));
  expect(await box.json(['project', 'init'])).toMatchObject({ type: 'groovy', sources: ['code'], main: 'tool' });
  expect(lastLine(await box.shine(['run']))).toBe('adopted');
});
