import { utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { shortHash } from '../../src/base/text/hash.ts';
import { sandbox, storedSample } from '../support/index.ts';
import { haxeProject } from '../support/projects.ts';

function withState(change = (text) => text) {
  const box = sandbox({
    ...haxeProject(),
    ...haxeProject(undefined, { name: 'Other' }),
    'src/old.n': 'old',
    '.shine/shine.config': 'tools.haxe=/local',
  });
  const sample = (name) => change(storedSample(name).replace('FOLDER', box.dir));
  const state = `../state/shine/projects/${shortHash(box.dir)}`;
  utimesSync(box.path('src/old.n'), 1, 1);
  box.write({
    '../config/shine/shine.config': sample('settings-1.config'),
    '../state/shine/recent.json': sample('recent-1.json'),
    [`../state/shine/trust/${shortHash(box.dir)}.json`]: sample('trust-1.json'),
    ...Object.fromEntries(
      ['choice', 'run', 'built'].map((name) => [`${state}/${name}.json`, sample(`${name}-1.json`)]),
    ),
  });
  return { box, state };
}

test('the names of state folders never change', () => {
  expect(shortHash('a')).toBe('af63dc4c8601ec8c');
});

test('what version 1 stored still opens', async () => {
  const { box } = withState();
  expect(await box.json(['project', 'list'])).toMatchObject([{ name: 'Other' }]);
  expect(await box.json(['project', 'info'])).toMatchObject({ name: 'Other' });
  expect(await box.json(['run', 'config'])).toEqual({
    args: ['a b'],
    env: { A: '1' },
    cwd: 'src',
    main: 'Main',
    jvm: [],
    tool: [],
    names: [],
  });
  expect((await box.json(['build'])).error.message).toContain('is /local');
  expect(await box.json(['clean'])).toMatchObject({ deleted: ['src/old.n'] });
  expect((await box.json(['settings'])).fields).toContainEqual(
    expect.objectContaining({ key: 'keys', values: ['moonshine'] }),
  );
});

test('damaged state counts as none, and is kept aside when written again', async () => {
  const { box, state } = withState((text) => text.slice(0, 10));
  await box.json(['project', 'open', 'Hello.hxproj']);
  expect(await box.shine(['run'])).toMatchObject({ status: 0, stdout: 'hello\n' });
  expect(box.read(`${state}/choice.json.damaged`)).toHaveLength(10);
});

test("a newer Shine's state is not overwritten", async () => {
  const { box } = withState((text) => text.replace('"version": 1', '"version": 2'));
  expect((await box.json(['trust'])).error.code).toBe('newer-format');
});

test('a home that cannot be written still builds and runs', async () => {
  const box = sandbox({ ...haxeProject(), '../file': '' });
  const env = Object.fromEntries(
    ['CONFIG', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, box.path('../file/below')]),
  );
  expect(await box.shine(['run'], { env })).toMatchObject({ status: 0, stdout: 'hello\n' });
  expect(await box.json(['project', 'open'], { env })).toMatchObject({ name: 'Hello' });
  expect((await box.json(['trust'], { env })).error.code).toBe('file-system');
});
