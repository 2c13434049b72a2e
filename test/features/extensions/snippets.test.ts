import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { GLOBAL, plugin } from './support.ts';

const SNIPPETS = {
  [`${GLOBAL}/languages/toy.sh`]: plugin(),
  [`${GLOBAL}/languages/toy-files/snippets/prop.snippet`]:
    '\ufeff{type},{name}\r\n1|2\r\n{type} {name} = $1 \\ }\r\n\tend {name}\r\n',
  [`${GLOBAL}/languages/toy-files/snippets/same.snippet`]: '\n-1|-1\nglobal',
  '.shine/snippets/toy/same.snippet': '\n-1|-1\nlocal',
  '.shine/snippets/toy/broken.snippet': 'one line',
  '.shine/snippets/txt/note.snippet': '\n-1|-1\nNote',
  '.shine/snippets/any.snippet': '\n-1|-1\nAny',
};

test('snippets are chosen by language or suffix, the strongest first, and are made and removed', async () => {
  const box = sandbox(SNIPPETS);
  const texts = async (key) => (await box.json(['snippet', 'list', key])).map(({ text }) => text.split(' ')[0]);
  expect(await texts('toy')).toEqual(['local', 'Any', '{type}']);
  expect(await texts('.TOY')).toEqual(['local', 'Any', '{type}']);
  expect(await texts('.txt')).toEqual(['Note', 'Any']);
  expect((await box.shine(['snippet', 'list'])).stderr).toContain('broken.snippet:2: the snippet has no text');

  const { file } = await box.json(['snippet', 'new', 'haxe', 'mine']);
  expect(await box.json(['snippet', 'edit', '.hx', 'mine'])).toMatchObject({ file });
  expect((await box.json(['snippet', 'new', 'haxe', '../x'])).error.code).toBe('bad-name');
  await box.shine(['snippet', 'rm', 'haxe', 'mine', '--yes']);
  expect([file, box.exists(file)]).toEqual([box.path('.shine/snippets/haxe/mine.snippet'), false]);
});

test('a key expands the word at the cursor, and Tab goes through the placeholders to the caret', async () => {
  const box = sandbox({ ...SNIPPETS, 'a.toy': '' });
  const init = `vim.keymap.set('i', '<C-j>', '<Plug>(shine-snippet)')`;
  const editor = await startEditor(box, { args: ['a.toy'], init });
  await editor.keys('i\té prop<C-j>');
  await editor.until(`return vim.fn.mode() == 's'`);
  await editor.keys('int<Tab>');
  await editor.until(`return vim.fn.mode() == 's' and vim.fn.getline(1):find('int')`);
  await editor.keys('size');
  await expect.poll(editor.lines).toEqual(['\té int size = $1 \\ }', '\t\tend size']);
  await editor.keys('<Tab>');
  await editor.until(`return vim.fn.line('.') == 2 and vim.fn.mode() == 'i'`);
  await editor.keys('!');
  await expect.poll(editor.lines).toEqual(['\té int size = $1 \\ }', '\t\t!end size']);
});
