import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { filesBelow } from '../../../src/base/fs/folders.ts';
import { at, attached, change, cursor, diagnostics, request } from '../../features/lsp/support.ts';
import { isAlive, Sandbox } from '../../support/sandbox.ts';
import { flush, haxeEditor, open, reset } from './server-support.ts';

const windows = (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`;

const FILES = {
  'build.hxml': '-cp src\n-main Main\n-js bin/main.js\n--cmd touch ran\n',
  'src/Main.hx': windows(`import shop.Cart;
class Main {
	static function main() {
		var face = "😀😀"; var cart = new Cart(); cart.add("😀", 2);
		trace('😀 é\\t$face \${cart.count}');
		// here
	}
}
`),
  'src/shop/Cart.hx': windows(`package shop; /* 😀 */ class Cart {
	public var count = 0;
	public function new() {}
	/**
	 * Adds **some**.
	 */
	public function add(name:String, ?times:Int):Cart { count++; return this; }
}
`),
  'src/shop/import.hx': 'using StringTools;\n',
  'src/shop/Label.hx':
    'package shop;\nclass Label {\n\tpublic static function of(text:String) return text.trim();\n}\n',
  'test/CartTest.hx': 'class CartTest {\n\tfunction run(cart:shop.Cart) cart.add("a");\n}\n',
};

const box = new Sandbox();
let editor;

beforeAll(async () => {
  box.dir = box.path('my shöp @ 100%');
  editor = await haxeEditor(box.write(FILES), 'src/Main.hx', { ui: true });
});
beforeEach(() => reset(editor, 'src/Main.hx'));
afterAll(() => box.dispose());

const ask = async (method, marked, more = {}) =>
  request(editor, `textDocument/${method}`, { ...(await at(editor, marked)), ...more });
const labels = async (marked) => (await ask('completion', marked)).items.map(({ label }) => label);
const errors = () => expect.poll(async () => (await diagnostics(editor)).map(({ text, message }) => [text, message]));

test('CTRL-X CTRL-O completes members in unsaved text after emoji', async () => {
  await at(editor, '|// here');
  await editor.keys('Ctrace("😀😀"); cart.<C-x><C-o>');
  await expect.poll(editor.screen.bind(editor)).toMatch(/add .*\n.* count /);
  await editor.keys('<C-e>co<C-x><C-o>');
  await expect.poll(editor.lines).toContain('\t\ttrace("😀😀"); cart.count');
});

test('completing a type adds its import', async () => {
  await at(editor, '|// here');
  await editor.keys('CLabe<C-x><C-o>');
  await editor.until('return vim.fn.pumvisible() == 1 or vim.fn.getline("."):find("Label")');
  await editor.keys('<C-y>');
  await expect
    .poll(async () => (await editor.lines()).slice(0, 2))
    .toEqual(['import shop.Cart;', 'import shop.Label;']);
});

test('K shows the declaration and its documentation', async () => {
  await at(editor, 'cart.a|dd(');
  await editor.keys('K');
  await expect.poll(() => editor.screen()).toContain('function add(name:String, ?times:');
  const { contents, range } = await ask('hover', 'cart.a|dd(');
  expect(contents.value).toBe('```haxe\nfunction add(name:String, ?times:Null<Int>):Cart\n```\n\nAdds **some**.');
  expect((await editor.lines())[3].slice(range.start.character, range.end.character)).toBe('cart.add');
  expect((await ask('hover', '$f|ace')).contents.value).toContain('var face:String');
  expect(await ask('hover', '// h|ere')).toBeFalsy();
});

test('CTRL-S shows the signature, with the argument at the cursor', async () => {
  const { signatures, activeParameter } = await ask('signatureHelp', '"😀", |2');
  const [{ label, parameters }] = signatures;
  expect(label.slice(...parameters[activeParameter].label)).toBe('?times:Null<Int>');
  await editor.keys('i<C-s>');
  await expect.poll(() => editor.screen()).toContain('(name:String, ?times:Null<Int>):Cart');
});

test('CTRL-] goes to a definition past a byte order mark, and into the standard library', async () => {
  const [{ range }] = await ask('definition', 'new C|art');
  expect(range.start).toEqual({ line: 0, character: 'package shop; /* 😀 */ class '.length });
  await at(editor, 'cart.c|ount');
  await editor.keys('<C-]>');
  await expect.poll(() => cursor(editor)).toEqual({ file: 'Cart.hx', text: 'count = 0;' });
  await attached(editor);
  await at(editor, 'name:S|tring');
  await editor.keys('<C-]>');
  await expect.poll(async () => (await cursor(editor)).file).toBe('String.hx');
});

test('grr lists references, also in an interpolation and in a test outside the build', async () => {
  const listed = async (marked) => {
    await editor.lua(`vim.cmd('cclose') vim.fn.setqflist({}, 'f')`);
    await at(editor, marked);
    await editor.keys('grr');
    await editor.until('return #vim.fn.getqflist() > 0');
    return (await editor.quickfix()).map(({ file, line }) => `${file.slice(box.dir.length + 1)}:${line}`).sort();
  };
  expect(await listed('cart.a|dd(')).toEqual(['src/Main.hx:4', 'src/shop/Cart.hx:7', 'test/CartTest.hx:2']);
  expect(await listed('cart.c|ount')).toEqual(['src/Main.hx:5', 'src/shop/Cart.hx:2', 'src/shop/Cart.hx:7']);
  await editor.lua(`vim.cmd('cclose')`);
  expect(await ask('references', 'var f|ace', { context: { includeDeclaration: false } })).toHaveLength(1);
});

test('a refused grn says why, and waits for no key', async () => {
  await at(editor, 'new C|art');
  await editor.keys('grn');
  await expect.poll(async () => (await editor.nvim.mode).mode).toBe('c');
  await editor.keys('<C-u>Label<CR>');
  await expect.poll(() => editor.screen()).toContain('Shine: Nothing was renamed: src/shop/Label.hx exists already.');
  expect(await editor.isBlocked()).toBe(false);
});

test('gO and workspace symbols know unsaved declarations', async () => {
  await change(editor, 'class Main {', 'class Main {\n\tstatic var addedLater = 1;');
  const found = await request(editor, 'workspace/symbol', { query: 'add' });
  expect(found.map(({ containerName, name }) => `${containerName}.${name}`)).toEqual([
    'shop.Cart.add',
    'Main.addedLater',
  ]);
  await editor.keys('gO');
  await expect
    .poll(() => editor.lua('return vim.tbl_map(function(item) return item.text end, vim.fn.getloclist(0))'))
    .toEqual(['[Class] Main', '[Field] addedLater', '[Method] main']);
});

test('diagnostics follow the typing, and mark the right text', async () => {
  await change(editor, '// here', `var n:Int = "😀"; trace('é😀\\n$nope'); cart.gone();`);
  await errors().toContainEqual(['nope', 'Unknown identifier : nope']);
  await errors().toContainEqual(['gone', 'Cart has no field gone']);
  await errors().toContainEqual(['var n:Int = "😀";', 'String should be Int']);
  await change(editor, 'cart.gone();', 'cart.add(;');
  await errors().toContainEqual([';', expect.stringContaining('Expected')]);
  await editor.keys('u');
  await editor.lua(`vim.cmd('edit!')`);
  await errors().toEqual([]);
});

test('a hint stays while other files are edited', async () => {
  await change(editor, '// here', 'var idle = 1;');
  const hints = () =>
    editor.lua(`return vim.tbl_map(function(d) return d.message end, vim.diagnostic.get(nil, { severity = 4 }))`);
  await expect.poll(hints).toEqual(['Unused variable']);
  await open(editor, 'src/shop/Label.hx');
  await change(editor, 'text.trim()', 'text.nope()');
  await errors().toEqual([['nope', 'String has no field nope']]);
  expect(await hints()).toEqual(['Unused variable']);
});

test("one file's unsaved text counts in the others, until it is dropped", async () => {
  await open(editor, 'src/shop/Cart.hx');
  await change(editor, 'var count = 0', 'var amount = " ".trim()');
  await errors().toEqual([['count', expect.stringContaining('Unknown identifier : count')]]);
  await open(editor, 'src/Main.hx');
  await errors().toEqual([['count', 'Cart has no field count']]);
  expect(await labels('cart.|add')).toEqual(['add', 'amount']);
  await change(editor, 'cart.count', 'cart.amount');
  const [{ uri }] = await ask('definition', 'cart.a|mount');
  expect(fileURLToPath(uri)).toBe(box.path('src/shop/Cart.hx'));
  await editor.lua(`vim.cmd('bwipeout! Cart.hx')`);
  expect(await labels('cart.|add')).toEqual(['add', 'count']);
});

test('a file that was never saved, and one that changes on disk within a second, are seen', async () => {
  await open(editor, 'src/shop/Fresh.hx');
  await editor.lua('vim.fn.setline(1, ...)', 'package shop; class Fresh { public static var one = 1; }');
  await flush(editor);
  await open(editor, 'src/Main.hx');
  await change(editor, '// here', 'shop.Fresh.one; shop.Disk.x;');
  expect(await labels('Fresh.|one')).toEqual(['one']);
  for (const name of ['first', 'second']) {
    box.write({ 'src/shop/Disk.hx': `package shop; class Disk { public static var ${name} = 1; }` });
    await expect.poll(() => labels('Disk.|x').catch(() => [])).toEqual([name]);
  }
  await change(editor, 'shop.Fresh.one;', 'Dis;');
  expect(await labels('Dis|;')).toContain('Disk');
  await change(editor, 'Dis;', '');
  await change(editor, 'Disk.x', 'Disk.second');
  await errors().toEqual([]);
  fs.rmSync(box.path('src/shop/Disk.hx'));
  await errors().toContainEqual(['shop', 'Unknown identifier : shop']);
});

test('after a crash there is one warning, and the unsaved text works again', async () => {
  await change(editor, '// here', 'var unsaved = [1]; unsaved.push(2);');
  const [{ pid, server }] = await editor.run('server', 'status');
  expect(server).toBe('Haxe compiler');
  const client = await attached(editor);
  process.kill(pid, 'SIGKILL');
  await attached(editor, client);
  expect(await labels('unsaved.|push')).toContain('push');
  expect((await editor.messages()).match(/crashed/g)).toHaveLength(1);
});

test('a changed build file counts', async () => {
  await change(editor, '// here', '#if extra nope(); #end');
  box.write({ 'build.hxml': `${FILES['build.hxml']}-D extra\n` });
  await errors().toEqual([['nope', 'Unknown identifier : nope']]);
});

test('it leaves nothing in the project, and when stopped no process and no copy', async () => {
  await change(editor, '// here', 'trace(1);');
  await labels('cart.|add');
  const copies = () => filesBelow(box.env.XDG_CACHE_HOME).filter((file) => file.endsWith('.hx'));
  expect(copies()).not.toEqual([]);
  const [{ pid }] = await editor.run('server', 'status');
  await editor.run('server', 'stop');
  await expect.poll(() => [isAlive(pid), copies()]).toEqual([false, []]);
  expect(filesBelow(box.dir).sort()).toEqual(
    Object.keys(FILES)
      .map((name) => box.path(name))
      .sort(),
  );
});
