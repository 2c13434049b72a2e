import * as v from 'valibot';
import { expect, test } from 'vitest';
import { readState, readStored, writeState } from '../../src/core/config/store.ts';
import { sandbox } from '../support/index.ts';
import { haxeProject } from '../support/projects.ts';

const FORMAT = {
  version: 3,
  schema: v.object({ names: v.array(v.string()) }),
  migrations: { 1: ({ name }) => ({ list: name.split(',') }), 2: ({ list }) => ({ names: list }) },
};

function stored(text) {
  const box = sandbox({ 'a.json': text });
  const warnings = [];
  const file = box.path('a.json');
  return { box, file, warnings, read: () => readState({ print: (text) => warnings.push(text) }, file, FORMAT) };
}

test.each(['{"version":1,"name":"a,b"}', '{"version":2,"list":["a","b"]}', '{"version":3,"names":["a","b"]}'])(
  '%s is read through each migration, and replaced by the next write',
  (text) => {
    const { box, file, read } = stored(text);
    expect(read()).toEqual({ names: ['a', 'b'] });
    expect(box.read('a.json')).toBe(text);
    writeState(file, FORMAT, { names: ['c'] });
    expect(JSON.parse(box.read('a.json'))).toEqual({ version: 3, names: ['c'] });
    expect(box.exists('a.json.damaged')).toBe(false);
  },
);

test.each(['{"vers', 'null', '{"names":[]}', '{"version":0}', '{"version":1}', '{"version":3,"names":[1]}'])(
  '%s is reported as damaged, and kept even when that happens twice',
  (text) => {
    const { box, file, read, warnings } = stored(text);
    expect(read()).toBeUndefined();
    expect(warnings).toEqual([expect.stringContaining(`${file} is damaged`)]);
    writeState(file, FORMAT, { names: [] });
    box.write({ 'a.json': 'again' });
    writeState(file, FORMAT, { names: [] });
    expect([box.read('a.json.damaged'), box.read('a.json.damaged-2')]).toEqual([text, 'again']);
  },
);

test('newer state is neither read as empty nor overwritten; a newer cache is only missed', () => {
  const { box, file, read } = stored('{"version":4}');
  expect(read).toThrow('newer Shine');
  expect(() => writeState(file, FORMAT, { names: [] })).toThrow('newer Shine');
  expect(readStored(file, FORMAT)).toBeUndefined();
  expect(box.read('a.json')).toBe('{"version":4}');
});

test('changes that several processes make at once are all kept', async () => {
  const names = ['a', 'b', 'c', 'd'];
  const projects = names.map((name) => [`${name}/${name}.hxproj`, '<project version="2" />']);
  const box = sandbox({ ...haxeProject(), '.shine/shine.config': '', ...Object.fromEntries(projects) });
  const changes = names.flatMap((name) => [
    ['conf', `${name}=1`],
    ['conf', `list+=${name}`],
    ['run', 'config', 'env', `${name}=1`],
    ['project', 'open', name],
  ]);
  const results = await Promise.all(changes.map((words) => box.shine(words)));
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  const all = { a: '1', b: '1', c: '1', d: '1' };
  const { values } = await box.json(['conf']);
  expect(values).toMatchObject(all);
  expect(values.list.split(',').sort()).toEqual(names);
  expect((await box.json(['run', 'config'])).env).toEqual(all);
  expect((await box.json(['project', 'list'])).map(({ name }) => name)).toEqual(expect.arrayContaining(names));
});
