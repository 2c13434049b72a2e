import { expect, test } from 'vitest';
import { parseSetting } from '../../src/core/config/settings.ts';
import { sandbox, startEditor } from '../support/index.ts';
import { haxeProject } from '../support/projects.ts';

const KEYS = { key: 'keys', default: 'true', choices: ['true', 'moonshine', 'false'] };
const PATH = { key: 'tools.node', default: '' };
const LIST = { key: 'disabled.languages', default: [] };

test('the host and Lua read a value as it was meant', async () => {
  const box = sandbox({ 'odd # name/node': '' });
  const same = (setting, ...values) => values.map((value) => [setting, value, value]);
  const rows = [
    ...['false # mine', 'false#mine', '"false"', "'False' // mine", 'no', 'OFF'].map((raw) => [KEYS, raw, 'false']),
    [KEYS, 'yes', 'true'],
    ...['"/a b"', "'/a b'", '/a b # mine', '/a b\t// mine', '"/a b"#"mine"', '/a b #'].map((raw) => [
      PATH,
      raw,
      '/a b',
    ]),
    [PATH, '# unset', ''],
    [PATH, '"/a # b" # mine', '/a # b'],
    ...same(PATH, 'http://host/a#b', '#ff0000', 'red #ff0000', '/C#/bin', '//server/share', "/it's", '"a" "b"'),
    ...same(PATH, box.path('odd # name/node')),
    ...['a, C# # mine', '"a,C#"', `"a", 'C#' // mine`].map((raw) => [LIST, raw, ['a', 'C#']]),
  ];
  const meant = rows.map(([, , value]) => value);
  expect(rows.map(([setting, raw]) => parseSetting(setting, raw, 'here'))).toEqual(meant);
  const editor = await startEditor(box);
  const inLua = [];
  for (const [{ key }, raw] of rows) {
    box.write({ '../config/shine/shine.config': `${key} = ${raw}\r\n` });
    const read = key === LIST.key ? `settings.list(settings.all()['${key}'])` : `settings.get('${key}')`;
    inLua.push(await editor.lua(`local settings = require('shine.settings') return ${read}`));
  }
  expect(inLua).toEqual(meant);
});

test('numbers and switches may have a comment, and a command line stays whole', () => {
  expect(parseSetting({ key: 'a', default: 1 }, '"2" # minutes', 'here')).toBe(2);
  expect(parseSetting({ key: 'a', default: true }, 'No // why', 'here')).toBe(false);
  for (const line of ['"/my tools/server"', 'server --comment # --stdio']) {
    expect(parseSetting({ key: 'a', default: '', verbatim: true }, line, 'here')).toBe(line);
  }
});

test("a script's own value stays whole, and an item is added to a list before its comment", async () => {
  const box = sandbox({ '.shine/shine.config': 'mine="a" # b\ndisabled.languages=java # slow\n' });
  await box.json(['conf', 'disabled.languages+=groovy']);
  expect((await box.json(['conf'])).values).toMatchObject({ mine: '"a" # b', 'disabled.languages': 'java,groovy' });
});

test('a value that Lua cannot use is reported with its line', async () => {
  const box = sandbox({ ...haxeProject(), '.shine/shine.config': '\nkeys=never\n' });
  const editor = await startEditor(box);
  await editor.lua(`vim.cmd.edit('src/Main.hx')`);
  await editor.event('ShineProjectOpened');
  await editor.run('project', 'info');
  expect(await editor.messages()).toMatch(/shine.config:2: keys must be one of .*not "never"/);
});
