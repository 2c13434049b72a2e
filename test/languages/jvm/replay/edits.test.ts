import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sandbox, startEditor, toolPath } from '../../../support/index.ts';
import { forJvm } from '../../../support/jvm.ts';
import { MODULES, RandomProject } from './random-project.ts';
import { cleanBuild, contentsOf, expectAsClean } from './support.ts';

/** Makes each kind of edit once, in a random order and in `builds` batches. FUZZ_RUNS adds as many builds more. */
async function editAtRandom(tool, builds) {
  const more = Number(process.env.FUZZ_RUNS ?? 0);
  const numbers = fc.sample(fc.noBias(fc.nat()), 1000 + more * 20);
  const box = forJvm(sandbox());
  const project = new RandomProject(box, tool, () => numbers.pop());
  await project.commit();
  const editor = await startEditor(box, { args: [tool === 'maven' ? 'pom.xml' : 'settings.gradle'] });
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: false });

  const kinds = Object.keys(project.edits);
  const shuffled = kinds.map((kind) => [project.random(), kind]).sort(([a], [b]) => a - b);
  const batches = [
    ...Array.from({ length: builds }, (_, batch) =>
      shuffled.flatMap(([, kind], index) => (index % builds === batch ? kind : [])),
    ),
    ...Array.from({ length: more }, () => [project.pick(kinds)]),
  ];
  let isRecorded = true;
  for (const [index, batch] of batches.entries()) {
    for (const kind of batch) {
      const { version } = project.model;
      await project.edit(kind);
      isRecorded &&= version === project.model.version;
      let result = await editor.run('build');
      expect(result.fast, `after ${kind}: ${result.reason}`).toBe(isRecorded);
      if (!isRecorded && result.ok) {
        isRecorded = true;
        result = await editor.run('build');
        expect(result).toMatchObject({ fast: true });
      }
      // A wrong class would last until the batch ends, while the next edit repairs an error.
      if (result.fast && (kind === batch.at(-1) || kind === 'error' || !result.ok)) {
        await expectAsClean(box, tool, MODULES, result, batches.slice(0, index + 1).join(' | '));
      }
    }
  }
  return { box, project, editor };
}

test('after random edits a fast build has the errors and the files of a clean one by Gradle', async () => {
  await editAtRandom('gradle', 6);
});

test('the same for Maven, which by hand builds right afterwards and may clean', async () => {
  const { box, project, editor } = await editAtRandom('maven', 2);
  const mvn = (...words) => box.exec([toolPath('maven', 'mvn'), '-B', '-q', ...words]);
  project.write();
  await editor.run('build');
  await project.edit('processor');
  expect(await editor.run('build')).toMatchObject({ ok: true, fast: true });

  expect(await mvn('package', '-DskipTests')).toMatchObject({ status: 0 });
  const clean = await cleanBuild(box, 'maven');
  for (const module of MODULES)
    expect(contentsOf([box.path(module, 'target/classes')])).toMatchObject(clean.contents(module));

  await mvn('clean');
  await project.edit('processor');
  await editor.edit('app/src/main/java/app/Main.java');
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
  await expect.poll(editor.screen.bind(editor)).toContain(`mark ${project.model.mark}`);
});
