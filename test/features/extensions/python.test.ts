import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox, startEditor } from '../../support/index.ts';
import { at, attached, change, cursor, request } from '../lsp/support.ts';

const SOURCES = {
  'house/__init__.py': '',
  'house/doors.py': `class Thing:
    def weigh(self): pass

class Door(Thing):
    """A way in."""
    def __init__(self):
        self.width = 80

    def open(self, wide):
        """Lets people in.

        Also cats."""
        return "opened"
`,
  'main.py': '\ufefffrom house.doors import Door\r\n\r\nfront = Door()\r\nprint("é😀", front.open(True))\r\n',
  'broken.py': 'def whole(): pass\ndef (:\n',
};

async function withExample(files) {
  const box = sandbox(files);
  expect((await box.shine(['package', 'install', join(ROOT, 'examples/python'), '-g'])).stderr).toBe('');
  return box;
}

test('the example answers every call from a terminal, and brings its templates', async () => {
  const box = await withExample(SOURCES);
  const out = async (line) => (await box.shine(line.split(' '))).stdout.replaceAll(`${box.dir}/`, '');
  expect(await out('find type whole')).toBe('whole  function  broken.py:1:5\n');
  expect(await out('codemodel signature-from-position main.py|4|20')).toBe(
    'house/doors.py\nhouse.doors.Door.open\n4|19\n4|23\n',
  );
  expect(await box.json(['build'])).toMatchObject({
    ok: false,
    diagnostics: [{ file: box.path('broken.py'), line: 2 }],
  });

  expect((await box.shine(['new', 'project', 'python', '../hello'])).status).toBe(0);
  const options = { cwd: '../hello' };
  expect((await box.shine(['run'], options)).stdout).toBe('Hello from hello\n');
  expect(box.read((await box.json(['new', 'file', 'python-class', 'Cart'], options)).file)).toContain('class Cart:');
  const failing = 'import unittest\nclass T(unittest.TestCase):\n    def test_it(self): self.fail("no")\n';
  expect(await box.write({ '../hello/test_it.py': failing }).shine(['test'], options)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('AssertionError: no'),
  });
});

test("in Neovim the example is a whole language, through Neovim's own keys", async () => {
  const box = await withExample(SOURCES);
  const editor = await startEditor(box, { args: ['main.py'], servers: true });
  await attached(editor);
  expect(await editor.lua('return vim.lsp.get_clients()[1].name')).toBe('shine-python');
  const colour = `return vim.fn.synIDattr(vim.fn.synID(1, 1, true), 'name')`;
  await expect.poll(() => editor.lua(colour)).toMatch(/^Shine.*Keyword/i);

  const place = await at(editor, 'front.op|en');
  expect((await request(editor, 'textDocument/hover', place)).contents.value).toBe(
    'method house.doors.Door.open\n\nLets people in.\n\nAlso cats.',
  );
  await editor.keys('grr');
  await expect
    .poll(() => editor.quickfix())
    .toMatchObject([
      { file: box.path('house/doors.py'), line: 9, column: 9 },
      { file: box.path('main.py'), line: 4, column: 23 },
    ]);
  await editor.keys(':cclose<CR><C-]>');
  await expect.poll(() => cursor(editor)).toEqual({ file: 'doors.py', text: 'open(self, wide):' });
  await attached(editor);
  await editor.keys('gO');
  await expect
    .poll(() => editor.lua('return vim.tbl_map(function(item) return item.lnum end, vim.fn.getloclist(0))'))
    .toEqual([1, 2, 4, 6, 7, 9]);
  await editor.keys(':lclose<CR>');
  expect(await request(editor, 'workspace/symbol', { query: 'thing' })).toMatchObject([{ name: 'Thing', kind: 5 }]);

  await editor.edit('main.py');
  await change(editor, 'front = Door()', 'front = Door()\nback = Door()\nback.');
  expect((await request(editor, 'textDocument/completion', await at(editor, 'back.|'))).items).toMatchObject([
    { label: 'open(wide)', insertText: 'open', documentation: 'Lets people in.\n\nAlso cats.' },
    { label: 'weigh()' },
    { label: 'width' },
  ]);
  await change(editor, 'back.', 'back.weigh()');
  await editor.keys('<F7>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ diagnostics: [{ file: box.path('broken.py') }] });
  box.write({ 'broken.py': '' });
  await editor.edit('main.py');
  await editor.keys('<F5>');
  expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
});
