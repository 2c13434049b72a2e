import { expect, test } from 'vitest';
import { setTrust } from '../../../../src/core/config/trust.ts';
import { merging } from '../support.ts';

/** Scripts that write the versions of some files, each given as printf's format. */
const writing = (files) =>
  Object.fromEntries(
    ['base', 'ours', 'theirs'].map((name, at) => [
      name,
      Object.entries(files)
        .map(([file, texts]) => `printf '${texts[at]}' >${file}`)
        .join('; '),
    ]),
  );
const NEIGHBOURS = ['a\\nb\\n', 'A\\nb\\n', 'a\\nB\\n'];

test('it settles what it can, names what it leaves, and one undo takes all back', async () => {
  const files = writing({
    easy: NEIGHBOURS,
    unsaved: NEIGHBOURS,
    half: ['a\\nb\\nsame\\nc\\n', 'A\\nb\\nsame\\no\\n', 'a\\nB\\nsame\\nt\\n'],
    binary: ['\\0a', '\\0b', '\\0c'],
    'Broken.java': ['class A {\\nint a;\\n}', 'class B {\\nint a;\\n}', 'class A {\\nint b; {\\n}'],
    huge: NEIGHBOURS,
  });
  const repo = merging(Object.fromEntries(Object.entries(files).map(([k, v]) => [k, `${v}; seq 400000 >>huge`])));
  const before = repo.state();
  repo.unsaved = ['unsaved'];
  const outcome = await repo.outcome('resolve --auto');
  expect(outcome.status).toBe(1);
  expect(outcome.render()).toEqual(
    expect.arrayContaining([
      'easy:1: neighbouring lines',
      '[ok] UU both modified    easy  (merged automatically)',
      '[!!] UU both modified    half  (1 conflict left)',
      'binary is left as it is: it is binary, or not merged as text',
      'Broken.java is left as it is: their version does not parse',
      'huge is left as it is: it is larger than 2 MB',
      'unsaved is left as it is: it has unsaved changes',
    ]),
  );
  const { work } = repo.state();
  expect(Object.keys(work).filter((name) => work[name] !== before.work[name])).toEqual(['easy', 'half']);
  expect(repo.read('half')).toBe('A\nB\nsame\n<<<<<<< HEAD\no\n=======\nt\n>>>>>>> t\n');
  await repo.run('undo --yes');
  expect(repo.state()).toEqual(before);
  expect((await repo.outcome('resolve --auto easy')).status).toBe(0);
  expect([repo.read('easy'), repo.state().work.half]).toEqual(['A\nB\n', before.work.half]);
});

test('undo leaves the files that it did not merge, and merging nothing is no step', async () => {
  const repo = merging(writing({ easy: NEIGHBOURS, hard: ['a\\n', 'b\\n', 'c\\n'] }));
  const marked = repo.read('easy');
  await repo.outcome('resolve --auto');
  expect((await repo.outcome('resolve --auto')).render()).toContain('Nothing could be merged automatically');
  repo.sh('echo mine >hard');
  await repo.run('undo --yes');
  expect([repo.read('easy'), repo.read('hard')]).toEqual([marked, 'mine\n']);
});

test('it reports the conflicts as a later status does, past the first batch too', async () => {
  const names = Array.from({ length: 45 }, (_, at) => `n${at}`);
  const half = ['a\\nb\\nsame\\nc\\n', 'A\\nb\\nsame\\no\\n', 'a\\nB\\nsame\\nt\\n'];
  const repo = merging(writing({ ...Object.fromEntries(names.map((name) => [name, NEIGHBOURS])), half }));
  const { summary, decisions, skipped, left, ...status } = (await repo.outcome('resolve --auto')).result;
  expect(status).toEqual(await repo.run('status'));
  expect(names.map(repo.read)).toEqual(names.map(() => 'A\nB\n'));
});

test('encodings, line ends, the final newline and the mode stay as the sides had them', async () => {
  const each = (change) => [...NEIGHBOURS, 'A\\nB\\n'].map(change);
  const files = {
    latin: each((text) => text.replace('\\n', ' \\351\\240\\n')),
    declared: each((text) => text.replace('\\n', ' \\244\\240\\n')),
    wide: each((text) => `\\377\\376${text.replace(/\\n|./g, '$&\\000')}`),
    marked: each((text) => `\\357\\273\\277${text}`),
    crlf: each((text) => text.replaceAll('\\n', '\\r\\n')),
    converted: each((text) => text.replaceAll('\\n', '\\r\\n')),
    mixed: each((text) => text.replace('\\n', '\\r\\n')),
    bare: each((text) => text.slice(0, -2)),
  };
  const attributes = 'declared working-tree-encoding=cp866\\nwide working-tree-encoding=UTF-16\\nconverted eol=crlf\\n';
  const scripts = writing(files);
  const repo = merging({ ...scripts, base: `printf '${attributes}' >.gitattributes; ${scripts.base}; chmod +x bare` });
  expect((await repo.outcome('resolve --auto')).status).toBe(0);
  for (const [name, texts] of Object.entries(files)) repo.sh(`printf '${texts[3]}' | cmp - ${name}`);
  expect(repo.sh('test -x bare && echo yes')).toBe('yes');
});

test('a choice takes several files, as one step', async () => {
  const scripts = writing({ x: NEIGHBOURS, y: NEIGHBOURS, z: NEIGHBOURS });
  const repo = merging({ ...scripts, theirs: `${scripts.theirs}; rm z` });
  await repo.run('resolve x y z theirs');
  expect(await repo.resolved()).toEqual({ x: true, y: true, z: false });
  expect(repo.said.join()).toContain('cannot take "theirs": z');
  await repo.run('undo --yes');
  expect(await repo.resolved()).toEqual({ x: false, y: false, z: false });
});

test('continue shows the files and the message, and in a trusted project compiles first', async () => {
  const repo = merging({
    base: `printf -- '--main Main\\n--interp\\n' >build.hxml
      echo 'class Lib { public static function old() {} }' >Lib.hx; echo 'class Main { static function main() {} }' >Main.hx`,
    ours: 'sed -i s/old/now/ Lib.hx; sed -i 1s/.*/ours/ f',
    theirs: "sed -i 's/() {}/() Lib.old();/' Main.hx; sed -i 2s/.*/theirs/ f",
  });
  await repo.run('resolve --auto');
  expect((await repo.run('continue')).state).toBe('normal');
  expect(repo.said.join('\n')).toContain("MODIFIED     Main.hx\nMODIFIED     f\nMessage: Merge branch 't'");

  repo.sh('git reset -q --hard HEAD^; ! git merge t');
  setTrust(repo.box.dir, true);
  await repo.run('resolve --auto');
  expect(await repo.error('continue')).toMatchObject({ status: 1, message: expect.stringMatching(/Main.hx:1: .*old/) });
  repo.answers = ['Yes', '#7 merged'];
  expect((await repo.run('continue')).state).toBe('normal');
  expect(repo.said).toContainEqual(
    expect.stringMatching(/^Compiling .* failed: 1 error\. Main.hx:1: .*old.*\. Continue anyway\?\nYes\nNo$/),
  );
  expect(repo.sh('git log -1 --format=%s:%p')).toMatch(/^#7 merged:\w+ \w+$/);
});

test.each([
  ['resolve --auto', ''],
  ['resolve f reopen', ''],
  ['resolve f theirs', 'git add f'],
  ['resolve --auto, undo', ''],
  ['resolve f ours, undo', ''],
])('an undo after %s asks only if the file was edited since', async (commands, afterEdit) => {
  const half = ['a\\nb\\nsame\\nc\\n', 'A\\nb\\nsame\\no\\n', 'a\\nB\\nsame\\nt\\n'];
  const repo = merging({ ...writing({ f: half }), next: 'git config core.autocrlf true' });
  for (const words of commands.split(', ')) await repo.outcome(words);
  const left = repo.read('f');
  expect((await repo.run('undo --dry-run')).summary).not.toContain('your edits');

  repo.sh(`echo mine >>f; ${afterEdit}`);
  repo.answers = ['No'];
  await repo.outcome('undo');
  expect(repo.said.at(-1)).toContain('That overwrites your edits to f');
  expect(repo.read('f')).toBe(`${left}mine\n`);

  // With nobody to ask, it names the way back.
  await repo.run('undo');
  expect(repo.said.at(-1)).toBe('That overwrote your changes in f. To get them back: shine git undo');
  await repo.run('undo');
  expect(repo.read('f')).toBe(`${left}mine\n`);
});

test('an undo of an earlier step asks for an edit that a later automatic merge kept', async () => {
  const repo = merging(writing({ f: NEIGHBOURS.map((text) => `${text}same\\nend\\n`) }));
  await repo.run('resolve f reopen');
  repo.sh('echo mine >>f');
  await repo.run('resolve --auto');
  expect((await repo.run('undo 2 --dry-run')).summary).toContain('That overwrites your edits to f');
});
