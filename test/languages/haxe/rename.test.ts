import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { at, change, request } from '../../features/lsp/support.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { flush, haxeEditor, open, reset } from './server-support.ts';

// Each «» marks a place of the name inside it. All other places of that name must stay as they are.
const MARKED = {
  'build.hxml': '-cp src\n-main Main\n--interp\n',
  'src/Main.hx': `\ufeffimport shop.«Cart»;
import shop.«Cart».Colour;
import shop.«Cart».«make»;
using shop.«Cart»;
class Main {
	static var shared = 1;
	static function main() {
		var «face» = "😀"; var cart:shop.«Cart» = new «Cart»(); cart.«add»(1); // add face Cart
		var all:Array<Holder> = [cart, new Large()];
		for (one in all) one.«add»(2);
		Sys.println('é😀\\t$«face» \${cart.«total»} $$face \${«face» + '$«face»'}' + "$face add");
		var point:Point = {«across»: 1};
		Sys.println(point.«across» + «make»().«total» + cart.«twice»() + new Other().add + {face: 2}.face);
		var colour = «Red»;
		switch colour { case Colour.«Red»: Sys.println(1); case Blue(n): Sys.println(n + shared); }
		// here
	}
	static function other(face:Int) return face;
}
`.replaceAll('\n', '\r\n'),
  'src/shop/Cart.hx': `\ufeffpackage shop; interface Holder { function «add»(n:Int):Void; }
class «Cart» implements Holder {
	var sum = 0;
	public var «total»(get, never):Int;
	function get_«total»() return sum;
	public function new() {}
	public function «add»(n:Int) sum += n;
	public function size() return 1;
	public function toString() return "cart";
	public static function «make»() return new «Cart»();
	public static function «twice»(cart:«Cart») return cart.«total» * 2;
}
class Large extends «Cart» {
	override function «add»(n:Int) super.«add»(n * 2);
	override function get_«total»() return 7;
}
class Other { public var add = 3; public function new() { #if js add = 4; #end } }
class Failure extends haxe.Exception { override function details() return ""; }
extern class Native { static function call():Void; }
class Box<«Item»> { var item:«Item»; }
typedef Point = {«across»:Int};
enum Colour { «Red»; Blue(n:Int); }
`,
  'src/Sized.hx': 'class Sized { static function of():{function size():Int;} return shop.«Cart».«make»(); }\n',
  'test/CartTest.hx': 'class CartTest { function run(cart:shop.«Cart») cart.«add»(3); }\n',
};

const filesWith = (from?, to?) =>
  Object.fromEntries(
    Object.entries(MARKED).map(([file, text]) => [
      file,
      text.replace(/«(\w+)»/g, (_, name) => (name === from ? to : name)),
    ]),
  );

const box = new Sandbox();
let editor;

beforeAll(async () => {
  box.dir = box.path('réname me');
  editor = await haxeEditor(box.write(filesWith()), 'src/Main.hx');
});
beforeEach(() => reset(editor, 'src/Main.hx'));
afterAll(() => box.dispose());

const rename = async (marked, newName) =>
  request(editor, 'textDocument/rename', { ...(await at(editor, marked)), newName });

/** The project's files with an answer's edits, which are all on one line each. */
function applied({ documentChanges }) {
  const files = filesWith();
  for (const { textDocument, edits } of documentChanges) {
    const file = decodeURI(textDocument.uri).split('réname me/')[1];
    const [, bom, text] = /^(\ufeff?)(.*)$/s.exec(files[file]);
    const lines = text.split('\n');
    for (const { range, newText } of edits.toReversed()) {
      const line = lines[range.start.line];
      lines[range.start.line] = line.slice(0, range.start.character) + newText + line.slice(range.end.character);
    }
    files[file] = bom + lines.join('\n');
  }
  return files;
}

test.each([
  ['a local, also in interpolations', 'var |face', 'face'],
  ['a method, with its interface and overrides', 'cart.ad|d(1', 'add'],
  ['a property, with its accessors', 'cart.total|}', 'total'],
  ['an imported static function', ' m|ake()', 'make'],
  ['a static extension', '.t|wice', 'twice'],
  ["a structure's field, also as a key", 'point.a|cross', 'across'],
  ["an enum's constructor, also in patterns", '= R|ed', 'Red'],
])('renames %s', async (_, marked, name) => {
  expect(applied(await rename(marked, `${name}Too`))).toEqual(filesWith(name, `${name}Too`));
});

test('renames a type parameter', async () => {
  await open(editor, 'src/shop/Cart.hx');
  expect(applied(await rename('item:I|tem', 'T'))).toEqual(filesWith('Item', 'T'));
});

test.each([
  ['a keyword', 'var |face', 'class', /word of Haxe's own/],
  ['what is no name', 'var |face', 'a b', /is no name/],
  ['a type in lower case', 'new L|arge', 'large', /capital/],
  ['a comment', '// a|dd', 'more', /no declaration/],
  ['a library', 'Sys.p|rintln', 'say', /outside the project/],
  ['the main class', 'class M|ain', 'Start', /project file names Main/],
  ['the main function', 'function m|ain', 'start', /calls main by its name/],
  ['a local that would hide a field', 'var |colour', 'shared', /error|something else/],
  ['a local that would hide another of its type', 'Blue(|n)', 'shared', /something else in src\/Main.hx:15/],
  ['a second member of one name', 'cart.a|dd(1', 'size', /would cause an error/],
  ["another module's name", 'class S|ized', 'Main', /exists already/, 'src/Sized.hx'],
  ['a method that a structure needs', 'function s|ize', 'length', /error in src\/Sized.hx:1/, 'src/shop/Cart.hx'],
  ["an override of a library's method", 'function d|etails', 'more', /outside the project/, 'src/shop/Cart.hx'],
  ['toString', 'function t|oString', 'show', /by its name/, 'src/shop/Cart.hx'],
  ['an extern', 'function c|all', 'ring', /extern/, 'src/shop/Cart.hx'],
])('refuses %s', async (_, marked, newName, reason, file = 'src/Main.hx') => {
  await open(editor, file);
  await expect(rename(marked, newName)).rejects.toThrow(reason);
});

test.each([
  '#if js cart.add(4); #end',
  '(cart:Dynamic).add(4);',
  'untyped all[0].nothing.add(4);',
  'Reflect.field(cart, "add");',
  'macro cart.add(4);',
])('refuses when it cannot see through %s', async (line) => {
  await change(editor, '// here', line);
  await expect(rename('cart.a|dd(1', 'put')).rejects.toThrow(/^Nothing was renamed: .* in src\/Main.hx:16: /);
});

test('refuses while a file has a syntax error', async () => {
  await open(editor, 'src/Sized.hx');
  await change(editor, 'class Sized {', 'class Sized { var');
  await flush(editor);
  await open(editor, 'src/Main.hx');
  await expect(rename('point.a|cross', 'x')).rejects.toThrow('src/Sized.hx:1 has a syntax error');
});

test('refuses while a buffer that the server does not see has changes', async () => {
  await open(editor, 'src/Sized.hx');
  await editor.lua('vim.lsp.buf_detach_client(0, vim.lsp.get_clients()[1].id)');
  await change(editor, 'class Sized {', '\nclass Sized {');
  await open(editor, 'src/Main.hx');
  await expect(rename(' m|ake()', 'create')).rejects.toThrow('src/Sized.hx has changes');
});

test('grn renames twice over unsaved files, moves a module, and the program does as before', async () => {
  const { stdout } = await box.shine(['run']);
  expect(stdout).toContain('é😀\t😀 3 $face 😀😀$face add');
  for (const [marked, name] of [
    ['cart.a|dd(1', 'put'],
    ['new C|art', 'Basket'],
  ]) {
    await at(editor, marked);
    await editor.keys(`grn`);
    await expect.poll(async () => (await editor.nvim.mode).mode).toBe('c');
    await editor.keys(`<C-u>${name}<CR>`);
    await expect.poll(async () => (await editor.lines())[7]).toContain(name);
    await editor.until(`return vim.iter(vim.fn.getbufinfo({ bufmodified = 1 })):all(function(info)
      return #vim.lsp.get_clients({ bufnr = info.bufnr }) > 0
    end)`);
    await editor.lua(`for _, buf in ipairs(vim.tbl_keys(vim.lsp.get_clients()[1].attached_buffers)) do
      vim.lsp.buf_request_sync(buf, 'workspace/symbol', { query = '-' }, 60000)
    end`);
  }
  await editor.lua(`vim.cmd('silent wall')`);
  expect(box.exists('src/shop/Cart.hx')).toBe(false);
  for (const [file, text] of Object.entries(MARKED)) {
    const expected = text.replaceAll('«add»', 'put').replaceAll('«Cart»', 'Basket').replace(/[«»]/g, '');
    expect(box.read(file.replace('/Cart.', '/Basket.'))).toBe(expected);
  }
  expect((await box.shine(['run'])).stdout).toBe(stdout);
});
