import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sandbox, startEditor, toolPath } from '../../support/index.ts';
import { forJvm } from '../../support/jvm.ts';
import { readMovie, readScripts } from './build-support.ts';
import { RandomProject } from './random-project.ts';

/** What a build left, and what that does when it runs. */
const OBSERVE = {
  swf: async (box, side) => readMovie(box.path(side, 'bin/Main.swf')).map((tag) => tag.replaceAll(`/${side}`, '')),
  async node(box, side) {
    const { stdout, stderr } = await box.exec([process.execPath, `${side}/bin/js-debug/index.js`]);
    expect(stderr).toBe('');
    return { ...readScripts(box.path(side, 'bin/js-debug')), stdout };
  },
  async web(box, side, isLast) {
    const scripts = readScripts(box.path(side, 'bin/js-debug'));
    if (!isLast) return scripts;
    const flags = ['--headless', '--no-sandbox', '--host-resolver-rules=MAP * ~NOTFOUND', '--dump-dom'];
    const page = box.path(side, 'bin/js-debug/index.html');
    const { stdout } = await box.exec([toolPath('chromium'), ...flags, `--user-data-dir=${box.base}/browser`, page]);
    const body = stdout.slice(stdout.indexOf('<body'));
    expect(body).toContain('Bill: string');
    return { ...scripts, body };
  },
};

/**
 * Makes each kind of fast edit and some of the slow ones, in a random order. FUZZ_RUNS brings all kinds, and one more
 * edit for each 1000. The folder `kept` is built after each. `anew` gets the same files, and a clean build whenever a
 * full build of `kept` is about to cover up what the fast ones did.
 */
async function editAtRandom(target, slowEdits) {
  const more = Math.ceil(Number(process.env.FUZZ_RUNS ?? 0) / 1000);
  const numbers = fc.sample(fc.noBias(fc.nat()), 200 + more * 2);
  const random = () => numbers.pop();
  const box = forJvm(sandbox());
  const project = new RandomProject(target, random);
  const save = () => {
    for (const [name, text] of project.takeChanges()) {
      for (const side of ['kept', 'anew'])
        text ? box.write({ [`${side}/${name}`]: text }) : rmSync(box.path(side, name));
    }
  };
  save();
  const editor = await startEditor(box);
  const build = async (side, ...options) => {
    await editor.edit(`${side}/asconfig.json`);
    const result = await editor.run('build', ...options);
    const places = result.diagnostics.map(
      ({ file, line, message }) => `${file.split(`/${side}`)[1]}:${line} ${message}`,
    );
    return { ...result, places: places.sort() };
  };
  const done = [];
  let result = await build('kept');
  expect(result).toMatchObject({ ok: true, fast: false });
  const expectAsClean = async (isLast) => {
    // Without its scripts a project is built in full, in a JVM that is warm. A movie would only be linked again.
    rmSync(box.path('anew/bin'), { recursive: true, force: true });
    const { ok, fast, places } = await build('anew', ...(target === 'swf' ? ['--full'] : []));
    expect({ ok: result.ok, fast: false, places: result.places }, `${done}`).toEqual({ ok, fast, places });
    if (ok)
      expect(await OBSERVE[target](box, 'kept', isLast), `${done}`).toEqual(await OBSERVE[target](box, 'anew', isLast));
  };
  const edit = async (kind) => {
    const [apply, isFast] = project.edits[kind];
    apply();
    save();
    done.push(kind);
    result = await build('kept');
    // Whether an edit adds a class to the program, or changes how they load, may depend on the edits before it.
    if (isFast && done.length <= quick.length) expect(result.fast, `${done}: ${result.reason}`).toBe(true);
    if (!result.fast) expect(result.reason).toMatch(/^\w+\.(as|mxml) |^the last full build failed/);
  };

  const kinds = Object.keys(project.edits).filter((kind) => kind !== 'error');
  const shuffled = kinds
    .map((kind) => [random(), kind])
    .sort(([a], [b]) => a - b)
    .map(([, kind]) => kind);
  const quick = shuffled.filter((kind) => project.edits[kind][1]);
  for (const kind of quick) await edit(kind);
  await expectAsClean(true);
  await edit('error');
  expect(result).toMatchObject({ ok: false, fast: true });
  await expectAsClean();
  await edit('error');
  expect(result).toMatchObject({ ok: true, fast: true });
  const slow = shuffled.filter((kind) => !quick.includes(kind)).slice(0, more ? undefined : slowEdits);
  const extra = Array.from({ length: more }, () => [...kinds, 'error'][random() % (kinds.length + 1)]);
  for (const kind of [...slow, ...extra]) {
    await edit(kind);
    if (result.fast || kind === slow.at(-1)) await expectAsClean();
  }
  return { box, build };
}

test('after random edits a page has the errors, the files and the content that a clean build gives', () =>
  editAtRandom('web', 7));

test('the same for a program for Node', async () => {
  const { box, build } = await editAtRandom('node', 0);
  rmSync(box.path('kept/bin/js-debug/index.js'));
  expect(await build('kept')).toMatchObject({ fast: false });
  box.write({ 'kept/src/Main-config.xml': '<royale-config><nope/></royale-config>' });
  expect((await build('kept')).places).toEqual([expect.stringContaining('nope')]);
});

test('the same for a movie', () => editAtRandom('swf', 2));
