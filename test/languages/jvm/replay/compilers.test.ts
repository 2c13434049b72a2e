import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../../support/index.ts';
import { forJvm, javaMain } from '../../../support/jvm.ts';
import { TOOLS } from '../../../support/sandbox.ts';
import { bound, COMPILER, configured, dependencies, modulePom, plugin, plugins, topPom } from '../maven-support.ts';
import { buildFast, contentsOf, expectAsClean, fastOutputs } from './support.ts';

const PROCESSING = '<properties><maven.compiler.proc>full</maven.compiler.proc></properties>';
const source = (module, name, text) => ({
  [`${module}/src/main/java/${module}/${name}.java`]: `package ${module};\n${text}\n`,
});

test('Lombok, AutoValue, MapStruct and AutoService give what they give Maven', async () => {
  const user = (body, fields = '') =>
    source(
      'data',
      'User',
      `@lombok.Data @lombok.Builder public class User { int age; ${fields} int next() { return getAge() + ${body}; } }`,
    );
  const value = (body) =>
    source(
      'app',
      'Value',
      `@com.google.auto.value.AutoValue public abstract class Value { public abstract int getAge(); static Value of() { return new AutoValue_Value(${body}); } }`,
    );
  const task = (name) =>
    source(
      'app',
      name,
      `@com.google.auto.service.AutoService(Runnable.class) public class ${name} implements Runnable { public void run() {} }`,
    );
  const modules = ['data', 'app'];
  const libraries = [
    ...['com.google.auto.value:auto-value:1.11.0', 'com.google.auto.value:auto-value-annotations:1.11.0'],
    ...['org.mapstruct:mapstruct:1.6.3', 'org.mapstruct:mapstruct-processor:1.6.3'],
    'com.google.auto.service:auto-service:1.1.1',
  ];
  const lombok = dependencies('org.projectlombok:lombok:1.18.42').replace('</version>', '$&<scope>provided</scope>');
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(modules),
      'data/pom.xml': modulePom('data', lombok + PROCESSING),
      'app/pom.xml': modulePom('app', dependencies('t:data:1', ...libraries) + PROCESSING),
      ...user(1),
      ...source('data', 'Other', 'class Other {}'),
      ...value(1),
      ...task('First'),
      ...task('Second'),
      ...source('app', 'Users', '@org.mapstruct.Mapper public interface Users { data.User from(Value value); }'),
    }),
  );
  const editor = await startEditor(box, { args: ['pom.xml'] });
  const build = (files) => box.write(files) && buildFast(editor, box, modules);
  expect(await editor.run('build')).toMatchObject({ ok: true });
  await build({});

  expect((await build(user(2))).written).toEqual(['User$UserBuilder.class', 'User.class']);
  const unmapped = [{ file: box.path('app/src/main/java/app/Users.java'), severity: 'warning', line: 2 }];
  const added = await build(user(2, 'String name;'));
  expect(added.diagnostics).toMatchObject(unmapped);
  expect(added.written).not.toContain('Other.class');
  expect(await build(value(2))).toMatchObject({ written: ['Value.class'], diagnostics: unmapped });

  rmSync(box.path('app/src/main/java/app/First.java'));
  await expectAsClean(box, 'maven', modules, await build(task('Third')));
  for (const name of ['Second', 'Third', 'Value', 'Users']) rmSync(box.path(`app/src/main/java/app/${name}.java`));
  await build(source('app', 'Plain', 'class Plain {}'));
  expect(Object.keys(contentsOf(fastOutputs(box, 'app')))).toEqual(['app/Plain.class']);
});

test('modules, preview features, an encoding, Groovy with Java, and a module that only Gradle can build', async () => {
  const text = (word) => ({
    'lib/src/main/java/lib/Text.java': Buffer.from(
      `package lib; public class Text { public static String get() { return "é${word}"; } }`,
      'latin1',
    ),
  });
  const script = (body) => ({
    'script/src/main/groovy/Script.groovy': `@Grab('no:such:1') class Script {\n  Helper helper\n  def run() { ${body} }\n}\n`,
  });
  const preview = (body) =>
    source(
      'preview',
      'Pick',
      `class Pick { int of(Object any) { return switch (any) { case String text -> ${body}; default -> 0; }; } }`,
    );
  const modules = ['lib', 'user', 'preview', 'script'];
  const box = forJvm(
    sandbox({
      'settings.gradle': `include 'lib', 'user', 'preview', 'script', 'woven'\n`,
      'lib/build.gradle': `plugins { id 'java-library' }\ncompileJava.options.encoding = 'ISO-8859-1'\n`,
      'lib/src/main/java/module-info.java': 'module lib { exports lib; }',
      ...text('a'),
      ...source('lib', 'Other', 'class Other { Object old() { return new Integer(1); } }'),
      'user/build.gradle': `plugins { id 'java' }\ndependencies { implementation project(':lib') }\n`,
      'user/src/main/java/module-info.java': 'module user { requires lib; }',
      ...source('user', 'User', 'class User { String text = lib.Text.get(); }'),
      'preview/build.gradle': `plugins { id 'java' }\ncompileJava.options.compilerArgs << '--enable-preview'\n`,
      ...preview(1),
      'script/build.gradle': `plugins { id 'groovy' }\ndependencies { implementation localGroovy(), project(':woven') }\n`,
      'script/src/main/groovy/Helper.java': 'class Helper { Script script; woven.Woven woven; }',
      ...script('1'),
      'woven/build.gradle': `plugins { id 'java-library' }
compileJava.doLast { new File(destinationDirectory.get().asFile, 'woven/Spare.class') << 'woven' }\n`,
      ...source('woven', 'Woven', 'public class Woven {}'),
      ...source('woven', 'Spare', 'class Spare {}'),
    }),
  );
  const editor = await startEditor(box, { args: ['settings.gradle'] });
  const build = (files) => box.write(files) && buildFast(editor, box, modules);
  expect(await editor.run('build')).toMatchObject({ ok: true });
  await build({});

  expect(await build(text('b'))).toMatchObject({
    written: ['Text.class'],
    diagnostics: [{ file: box.path('lib/src/main/java/lib/Other.java'), severity: 'warning' }],
  });
  expect(await build({ 'lib/src/main/java/module-info.java': 'module lib {}' })).toMatchObject({ ok: false });
  box.write({ 'lib/src/main/java/module-info.java': 'module lib { exports lib; }' });
  const many = await build(preview(Array(150).fill('missing').join(' + ')));
  expect(many.diagnostics.filter(({ severity }) => severity === 'error')).toHaveLength(150);
  const unknown = await build({ ...preview(2), ...script('new Missing()') });
  expect(unknown.diagnostics.at(-1)).toMatchObject({ file: box.path('script/src/main/groovy/Script.groovy'), line: 3 });
  await expectAsClean(box, 'gradle', modules, await build(script('[1].each { println it }')));

  await editor.quit();
  const next = await startEditor(box, { args: ['settings.gradle'] });
  box.write(text('c'));
  expect(await buildFast(next, box, modules)).toMatchObject({ ok: true, written: ['Text.class'] });
  box.write(source('woven', 'Woven', 'public class Woven { int more; }'));
  expect(await next.run('build')).toMatchObject({ ok: true, fast: false, reason: expect.stringContaining(':woven') });
});

test("a Maven module's tests are patched into Shine's own classes of it", async () => {
  const check = (body) => ({ 'lib/src/test/java/lib/Check.java': javaMain(body, 'lib.Check') });
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(['lib']),
      'lib/pom.xml': modulePom('lib'),
      'lib/src/main/java/module-info.java': 'module lib {}',
      ...source('lib', 'Codes', 'class Codes { static final int OLD = 3; }'),
      ...check('System.exit(Codes.OLD);'),
    }),
  );
  const editor = await startEditor(box, { args: ['lib/src/test/java/lib/Check.java'] });
  expect(await editor.run('run')).toMatchObject({ status: 3 });
  box.write({
    ...source('lib', 'Codes', 'class Codes { static final int NEW = 4; }'),
    ...check('System.exit(Codes.NEW);'),
  });
  await editor.edit('lib/src/test/java/lib/Check.java');
  expect(await editor.run('run')).toMatchObject({ status: 4 });
  expect((await editor.events('ShineBuildDone')).map(({ fast }) => fast)).toEqual([false, true]);
});

test('a resource that Maven replaces after copying it is left to Maven', async () => {
  const main = (more) => ({
    'lib/src/main/java/Main.java': javaMain(`System.exit(Main.class.getResourceAsStream("mode").read() + ${more});`),
  });
  const resources = `<resource><directory>usual</directory></resource>
    <resource><directory>local</directory><filtering>true</filtering></resource>`;
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(['lib']),
      'lib/pom.xml': modulePom('lib', `<build><resources>${resources}</resources></build>`),
      'lib/usual/mode': 'A',
      'lib/local/mode': 'a',
      ...main(0),
    }),
  );
  const editor = await startEditor(box, { args: ['lib/pom.xml'] });
  expect(await editor.run('run')).toMatchObject({ status: 97 });
  box.write(main(1));
  expect(await editor.run('run')).toMatchObject({ status: 98, reason: 'lib: the build does more than copy mode' });
});

test('Maven runs for a new commit in a filtered resource, and for an excluded source that an edit uses', async () => {
  const main = (status) => ({ 'lib/src/main/java/Main.java': javaMain(`System.exit(${status});`) });
  const build = `<scm><connection>scm:git:.</connection></scm><build>
    <resources><resource><directory>filtered</directory><filtering>true</filtering></resource></resources>
    <plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId>
        <configuration><excludes><exclude>Hidden.java</exclude></excludes></configuration></plugin>
      <plugin><groupId>org.codehaus.mojo</groupId><artifactId>buildnumber-maven-plugin</artifactId><version>3.2.1</version>
        <executions><execution><goals><goal>create</goal></goals></execution></executions></plugin>
    </plugins></build>`;
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(['lib']),
      'lib/pom.xml': modulePom('lib', build),
      'lib/filtered/commit': '${buildNumber}',
      'lib/src/main/java/Hidden.java': 'class Hidden { static int status() { return 7; } }',
      ...main(3),
    }),
  );
  const commit = async () =>
    (await box.exec(['sh', '-c', 'git init -q; git commit -q --allow-empty -m x; git rev-parse HEAD'])).stdout.trim();
  await commit();
  const editor = await startEditor(box, { args: ['lib/pom.xml'] });
  expect(await editor.run('run')).toMatchObject({ status: 3 });
  box.write(main(4));
  expect(await editor.run('run')).toMatchObject({ status: 4, fast: true });
  const head = await commit();
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: false });
  expect(box.read('lib/target/classes/commit')).toBe(head);
  box.write(main('Hidden.status()'));
  expect(await editor.run('run')).toMatchObject({ status: 7, reason: expect.stringContaining('Hidden.java') });
});

test.each([
  ['sees', undefined, []],
  ['cannot see', join(TOOLS, 'jdtls/lib/jvm'), expect.arrayContaining(['Main.class'])],
])('the files that a processor opens by itself count, on a JDK that %s them', async (_what, jdk, idle) => {
  const processor = `import java.nio.file.*; import java.util.*; import javax.annotation.processing.*; import javax.lang.model.element.*;
    @SupportedAnnotationTypes("*") public class Words extends AbstractProcessor {
      static String text;
      public boolean process(Set<? extends TypeElement> all, RoundEnvironment round) {
        if (text != null) return false;
        try (var out = processingEnv.getFiler().createSourceFile("Made").openWriter()) {
          text = new String(new java.io.FileInputStream("word").readAllBytes()) + Files.list(Path.of("more")).count();
          out.write("class Made { String text = \\"<" + text + ">\\"; }");
        } catch (java.io.IOException error) { throw new RuntimeException(error); }
        return false;
      }
    }`;
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(['tool', 'app']),
      'tool/pom.xml': modulePom('tool'),
      ...source('tool', 'Words', processor),
      'app/pom.xml': modulePom(
        'app',
        dependencies('t:tool:1') +
          plugins(plugin(COMPILER, configured('<annotationProcessors>tool.Words</annotationProcessors>'))),
      ),
      ...source('app', 'Main', 'class Main {}'),
      word: 'one',
      'more/a': '',
    }),
  );
  if (jdk) box.env.JAVA_HOME = jdk;
  const editor = await startEditor(box, { args: ['pom.xml'] });
  const made = async (files) => {
    await buildFast(editor, box.write(files), ['app']);
    return /<(one|two)\d>/.exec(contentsOf(fastOutputs(box, 'app'))['Made.class'])[0];
  };
  expect(await editor.run('build')).toMatchObject({ ok: true });
  expect([await made({}), await made({ word: 'two' }), await made({ 'more/b': '' })]).toEqual([
    '<one1>',
    '<two1>',
    '<two2>',
  ]);
  // What it knows is stored even if Neovim ends right after the build.
  await editor.quit();
  const next = await startEditor(box, { args: ['pom.xml'] });
  expect((await buildFast(next, box.write({ README: '' }), ['app'])).written).toEqual(idle);
  // A program may be starting from these classes, so the warm-up that follows must leave them alone.
  const built = Date.now();
  await sleep(1000);
  expect(statSync(join(fastOutputs(box, 'app')[0], 'app/Main.class')).ctimeMs).toBeLessThan(built);
});

test("a module is built and run with a sibling's shaded jar, which only Maven makes", async () => {
  const relocation =
    '<relocations><relocation><pattern>lib</pattern><shadedPattern>moved</shadedPattern></relocation></relocations>';
  const shade = plugin('org.apache.maven.plugins:maven-shade-plugin:3.6.0', bound('package', 'shade', relocation));
  const code = (status) => source('lib', 'Code', `public class Code { public static int get() { return ${status}; } }`);
  const main = (more) => ({ 'app/src/main/java/Main.java': javaMain(`System.exit(moved.Code.get() + ${more});`) });
  const box = forJvm(
    sandbox({
      'pom.xml': topPom(['lib', 'app']),
      'lib/pom.xml': modulePom('lib', plugins(shade)),
      'app/pom.xml': modulePom('app', dependencies('t:lib:1')),
      ...code(10),
      ...main(1),
    }),
  );
  const editor = await startEditor(box, { args: ['app/pom.xml'] });
  const run = (files) => box.write(files) && editor.run('run');
  expect(await run({})).toMatchObject({ status: 11 });
  expect(await run(main(2))).toMatchObject({ status: 12, fast: true });
  expect(await run(code(20))).toMatchObject({ status: 22, reason: 'lib/src/main/java/lib/Code.java changed' });
});
