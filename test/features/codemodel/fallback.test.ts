import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { at, attached, change, cursor, diagnostics, request } from '../lsp/support.ts';

const type = (name) =>
  `\ufeffpackage ${name} {\r\n\t/* 😀 */ public class Cart {\r\n\t\tpublic var total:int;\r\n\t}\r\n}\r\n`;

const MAIN = `package {
	import shop.Cart;
	public class Main {
		public function Main() {
			var cart:Cart = new Cart(); trace("é😀", cart.missing);
		}
	}
}
`;

test('ActionScript with no server has symbols, types, the compiler on save, and one word of advice', async () => {
  const box = sandbox();
  box.env.HOME = box.base;
  box.dir = (await box.json(['new', 'project', 'as3', 'a b é/Hello'])).root;
  box.write({
    'src/Main.as': MAIN,
    'src/shop/Cart.as': type('shop'),
    'src/golf/Cart.as': type('golf'),
    'src/ui/Card.mxml': '<Group/>',
    'src/old/Card.mxml': '<Group/>',
    'src/Page.mxml': '<Group xmlns:ui="ui.*">\n<ui:Card id="card"/>\n</Group>',
  });
  const editor = await startEditor(box, { args: ['src/Main.as'], servers: true });
  const client = await attached(editor);
  await expect.poll(() => diagnostics(editor)).toMatchObject([{ line: 5, text: 'missing' }]);

  await change(editor, 'public function Main', 'private var unsaved:int;\npublic function Main');
  await editor.keys('gO');
  await expect
    .poll(() => editor.lua('return vim.tbl_map(function(item) return item.text end, vim.fn.getloclist(0))'))
    .toEqual(['[Class] Main', '[Field] unsaved', '[Constructor] Main']);
  await editor.lua(`vim.cmd('lclose')`);
  await change(editor, 'cart.missing', 'cart.total');
  await editor.lua(`vim.cmd('silent write')`);
  await expect.poll(() => diagnostics(editor)).toEqual([]);

  await at(editor, 'new C|art');
  await editor.keys('<C-]>');
  await expect.poll(() => cursor(editor)).toEqual({ file: 'Cart.as', text: 'Cart {' });
  expect((await editor.lines())[0]).toBe('package shop {');
  await editor.edit('src/Main.as');
  await change(editor, 'cart.total', 'Cart.total');
  expect(await request(editor, 'textDocument/definition', await at(editor, 'Cart.to|tal'))).toMatchObject([
    { uri: expect.stringMatching(/\/shop\/Cart.as$/), range: { start: { line: 2 } } },
  ]);
  await change(editor, 'Cart.total', 'cart.total');
  await editor.lua(`vim.cmd('silent write')`);
  await editor.edit('src/Page.mxml');
  await attached(editor);
  expect(await request(editor, 'textDocument/definition', await at(editor, 'ui:C|ard'))).toMatchObject([
    { uri: expect.stringMatching(/\/ui\/Card.mxml$/) },
  ]);
  const found = await request(editor, 'workspace/symbol', { query: 'cart' });
  expect(found.map(({ containerName }) => containerName)).toEqual(['golf', 'shop']);

  await editor.run('server', 'restart');
  await attached(editor, client);
  await editor.run('server', 'stop');
  expect((await editor.messages()).match(/^.*completion.*$/gm)).toEqual([expect.stringContaining('as3mxml')]);
});

test("a good build takes the check's errors away at once, even when no source file has changed", async () => {
  const box = sandbox();
  box.env.HOME = box.base;
  await box.json(['new', 'project', 'as3', '.', '--name', 'Hello']);
  box.write({
    'src/Main.as':
      'package { public class Main { include "members.txt"; public function Main() { var untyped = total; } } }',
    'src/members.txt': '',
  });
  const init = `_G.shown = {}
    local show = vim.lsp.handlers['textDocument/publishDiagnostics']
    vim.lsp.handlers['textDocument/publishDiagnostics'] = function(err, result, context)
      local kinds = vim.tbl_map(function(each) return vim.diagnostic.severity[each.severity] end, result.diagnostics)
      table.insert(shown, table.concat(vim.fn.sort(kinds), ' '))
      show(err, result, context)
    end`;
  const editor = await startEditor(box, { args: ['src/Main.as'], servers: true, init });
  await editor.until('return #shown > 0');
  box.write({ 'src/members.txt': 'private var total:int;' });
  expect(await editor.run('build')).toMatchObject({ ok: true });
  expect(await editor.until('return #shown > 2 and shown')).toEqual(['ERROR WARN', '', 'WARN']);
  expect(await diagnostics(editor)).toEqual([]);
});

test("check gives the compiler's findings, and runs none of the project's own commands", async () => {
  const box = sandbox();
  box.env.HOME = box.base;
  await box.json(['new', 'project', 'as3', '.', '--name', 'Hello']);
  await box.json(['project', 'set', 'preBuildCommand', 'touch deployed']);
  box.write({ 'src/Main.as': MAIN, 'src/shop/Cart.as': type('shop') });
  expect(await box.json(['check'])).toMatchObject({
    ok: false,
    diagnostics: [{ file: box.path('src/Main.as'), line: 5, column: 49, severity: 'error' }],
  });
  expect(box.read('Hello.as3proj')).toContain('touch deployed');
  expect(box.exists('deployed')).toBe(false);
});
