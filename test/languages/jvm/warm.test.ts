import { existsSync, readFileSync, renameSync, rmSync, statSync, utimesSync } from 'node:fs';
import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { filesBelow } from '../../../src/base/fs/folders.ts';
import { isAlive, sandbox, startEditor } from '../../support/index.ts';
import { forJvm, javaMain, residentCompilers } from '../../support/jvm.ts';
import { BAD_LINE, BAD_PLACE, javaproj } from './support.ts';

const classesIn = (folder) =>
  Object.fromEntries(filesBelow(folder).map((file) => [relative(folder, file), readFileSync(file, 'base64')]));

const limit = (value, body = '') => `class Limit { static final int MAX = ${value}; static void use() { ${body} } }`;

test('after each kind of change a warm build gives the messages and the bytes of a clean one', async () => {
  const box = forJvm(
    sandbox({
      'App.javaproj': javaproj(),
      'src/Main.java': javaMain('System.out.println(Limit.MAX); Old.use();'),
      'src/Limit.java': limit(1),
      'src/Old.java': 'class Old { static void use() { new java.util.Date(1, 2, 3); } }',
      'src/Spare.java': 'class Spare {}',
      'src/Heir.java': 'class Heir extends Limit {}',
      'src/Far.java': 'class Far { int twice = Heir.MAX * 2; }',
    }),
  );
  const editor = await startEditor(box, { args: ['src/Main.java'] });
  const compare = async (ok = true) => {
    const warm = await editor.run('build');
    expect(warm.ok).toBe(ok);
    const [[javac, ...args]] = warm.commands;
    rmSync(box.path('clean'), { recursive: true, force: true });
    const clean = await box.exec([javac, ...args.map((word) => word.replace('build/classes', 'clean'))]);
    const places = [...clean.stderr.matchAll(/^(\S+\.java):(\d+): (\w+)/gm)].map(([, file, line, severity]) => ({
      file: box.path(file),
      line: Number(line),
      severity,
    }));
    // javac stops at errors, while the warnings of the files that it did not reach stay listed.
    const counts = ({ severity }) => ok || severity === 'error';
    expect(warm.diagnostics.filter(counts)).toMatchObject(places.filter(counts));
    if (ok) expect(classesIn(box.path('build/classes'))).toEqual(classesIn(box.path('clean')));
  };
  const keepingTime = (text) => {
    const { mtime } = statSync(box.path('src/Limit.java'));
    box.write({ 'src/Limit.java': text });
    utimesSync(box.path('src/Limit.java'), mtime, mtime);
  };
  await compare();
  const host = await editor.hostPid();
  const compilers = residentCompilers(host);
  expect(compilers).toHaveLength(1);

  const untouched = statSync(box.path('build/classes/Main.class')).ctimeMs;
  keepingTime(limit(1, 'new Object() {};'));
  await compare();
  keepingTime(limit(1, 'new Objekt() {};'));
  await compare(false);
  keepingTime(limit(1, 'new Object()   ;'));
  await compare();
  expect(statSync(box.path('build/classes/Main.class')).ctimeMs).toBe(untouched);

  const unrelated = statSync(box.path('build/classes/Spare.class')).ctimeMs;
  keepingTime(limit(2, 'new Object()   ;'));
  await compare();
  keepingTime(limit(2).replace('MAX', 'MOST'));
  await compare(false);
  keepingTime(limit('4 +'));
  await compare(false);
  keepingTime(limit(4));
  await compare();
  expect(statSync(box.path('build/classes/Spare.class')).ctimeMs).toBe(unrelated);
  keepingTime(`${limit(4)} class Spare {}`);
  await compare(false);
  keepingTime(limit(5));
  await compare();
  rmSync(box.path('src/Spare.java'));
  await compare();
  renameSync(box.path('src/Limit.java'), box.path('src/Limit.txt'));
  await compare(false);
  renameSync(box.path('src/Limit.txt'), box.path('src/Moved.java'));
  await compare();
  await editor.run('project', 'set', 'release', '11');
  await compare();
  rmSync(box.path('build/classes/Limit.class'));
  await compare();
  expect(residentCompilers(host)).toEqual(compilers);

  process.kill(compilers[0], 'SIGKILL');
  box.write({ 'src/Moved.java': limit(3) });
  await compare();

  await editor.run('build');
  const restarted = residentCompilers(host);
  expect(restarted).toHaveLength(1);
  editor.child.kill('SIGKILL');
  await expect.poll(() => restarted.filter(isAlive)).toEqual([]);
});

/** While the file `hold` exists, it waits, and says so in the file `held`. */
const SLOW_PROCESSOR = `import java.nio.file.*;
@javax.annotation.processing.SupportedAnnotationTypes("*")
public class Slow extends javax.annotation.processing.AbstractProcessor {
  public boolean process(java.util.Set<? extends javax.lang.model.element.TypeElement> types, javax.annotation.processing.RoundEnvironment round) {
    try {
      for (; Files.exists(Path.of("hold")); Thread.sleep(10)) Files.writeString(Path.of("held"), "");
    } catch (Exception error) { throw new RuntimeException(error); }
    System.out.println("from the processor");
    return false;
  }
}`;

test('a cancelled build keeps the warm compiler, unless a processor hangs', async () => {
  const box = forJvm(
    sandbox({ 'App.javaproj': javaproj(), 'src/Main.java': javaMain(''), 'Slow.java': SLOW_PROCESSOR }),
  );
  await box.exec(['javac', '-d', 'slow', 'Slow.java']);
  const editor = await startEditor(box, { args: ['src/Main.java'] });
  await editor.run('project', 'set', 'additional', '--', '-processorpath slow -processor Slow');
  expect(await editor.run('build')).toMatchObject({ ok: true });
  const host = await editor.hostPid();
  const compilers = residentCompilers(host);
  let added = 0;
  const startHeldBuild = async () => {
    rmSync(box.path('held'), { force: true });
    box.write({ hold: '', [`src/Added${++added}.java`]: `class Added${added} {}` });
    await editor.type('build');
    await expect.poll(() => existsSync(box.path('held'))).toBe(true);
  };

  await startHeldBuild();
  const second = editor.run('build');
  // Commands start in order, so by now the second build has cancelled the first.
  await editor.run('build', '--dry-run');
  rmSync(box.path('hold'));
  expect(await second).toMatchObject({ ok: true });
  expect(residentCompilers(host)).toEqual(compilers);

  await startHeldBuild();
  await editor.run('stop');
  expect(compilers.map(isAlive)).toEqual([false]);
});

test('an idle compiler exits', async () => {
  const box = forJvm(sandbox({ 'App.javaproj': javaproj(), 'src/Main.java': javaMain('') }));
  const editor = await startEditor(box, { args: ['src/Main.java'] });
  await editor.run('build');
  const compilers = residentCompilers(await editor.hostPid());
  expect(compilers).toHaveLength(1);
  box.write({ '.shine/shine.config': 'build.idleMinutes=0.04\n', 'src/Main.java': javaMain('return;') });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });
  await expect.poll(() => compilers.filter(isAlive)).toEqual([]);
});

test('errors are placed and all there in any language, and a source is read in its encoding', async () => {
  const broken = javaMain(`${BAD_LINE}${'\nmissing();'.repeat(120)}`);
  const box = forJvm(
    sandbox({ 'App.javaproj': javaproj(), 'src/Main.java': Buffer.from(`\ufeff${broken}`, 'utf16le') }),
  );
  const editor = await startEditor(box, { args: ['App.javaproj'], env: { _JAVA_OPTIONS: '-Duser.language=ja' } });
  await editor.run('project', 'set', 'encoding', 'UTF-16');
  const { fast, diagnostics } = await editor.run('build');
  expect(fast).toBe(true);
  expect(diagnostics).toHaveLength(121);
  expect(diagnostics[0]).toMatchObject({
    ...BAD_PLACE,
    message: 'cannot find symbol\nsymbol: variable missing\nlocation: class Main',
  });

  await editor.run('project', 'set', 'encoding', 'UTF-8');
  box.write({ 'src/Main.java': Buffer.from(javaMain('String word = "é";'), 'latin1') });
  for (const _ of ['once', 'again']) {
    expect(await editor.run('build')).toMatchObject({
      ok: false,
      diagnostics: [{ line: 3, message: expect.stringContaining('unmappable') }],
    });
  }
});
