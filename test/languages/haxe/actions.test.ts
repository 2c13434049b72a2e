import { afterAll, beforeAll, expect, test } from 'vitest';
import { at, diagnostics, request } from '../../features/lsp/support.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { flush, haxeEditor } from './server-support.ts';

let box;
let editor;

beforeAll(async () => {
  box = new Sandbox().write({
    'build.hxml': '-cp src\n-main Main\n--interp\n',
    'src/Main.hx': 'class Main { static function main() {} }\n',
    'src/game/State.hx': `package game;
      enum State { Idle; Hurt(by:String, times:Int); Dead; }
      enum abstract Side(Int) { var Left; var Right; }`,
    'src/game/Shape.hx': `package game;
      interface Shape { var area(get, never):Float; var id:Int; function fit<T:Shape>(other:T, ?pad:Int):haxe.ds.StringMap<Int>; }`,
    'src/game/Base.hx': `package game;
      class Base { function tick(by:Int = 3):Void {} public function data(state:State) return haxe.io.Bytes.alloc(1); }`,
    'src/game/Middle.hx': 'package game; class Middle extends Base {}',
    'src/game/Leaf.hx': 'package game; class Leaf extends Middle { override function tick(by = 1) {} }',
    'src/other/Base.hx':
      'package other; class Base { function tick() {} } class Twig extends Base { override function tick() {} }',
  });
  editor = await haxeEditor(box, 'src/Main.hx');
});

afterAll(() => box.dispose());

const put = (text) => editor.lua('vim.api.nvim_buf_set_lines(0, 0, -1, true, ...)', text.split('\n'));
const text = async () => (await editor.lines()).join('\n');
const inMain = (body) => `class Main {\n  static function main() {\n${body}\n  }\n}`;

async function actionsAt(marked) {
  const { textDocument, position } = await at(editor, marked);
  const range = { start: position, end: position };
  return request(editor, 'textDocument/codeAction', { textDocument, range, context: { diagnostics: [] } });
}

async function apply(marked, title) {
  const actions = await actionsAt(marked);
  expect(actions.map((action) => action.title)).toContain(title);
  await editor.lua(
    `vim.lsp.util.apply_workspace_edit(..., 'utf-16')`,
    actions.find((action) => action.title === title).edit,
  );
}

/** What a new compiler says about the buffer. */
async function compile() {
  await editor.lua(`vim.cmd('silent write')`);
  return (await box.json(['build'])).diagnostics;
}

test('an unknown type is imported, from each package that has one', async () => {
  await put(inMain('    var base:Base = null;\n    Json.parse("1");'));
  expect((await actionsAt('var |base')).map(({ title }) => title).sort()).toEqual([
    'Import game.Base',
    'Import other.Base',
  ]);
  await apply('var |base', 'Import game.Base');
  await apply('|Json.parse', 'Import haxe.Json');
  expect(await text()).toMatch(/^import game.Base;\nimport haxe.Json;\nclass/);
});

test('no action is offered for a text that has changed since the request', async () => {
  await put(inMain('    Json.parse("1");'));
  const { textDocument, position } = await at(editor, '|Json');
  const [{ pid }] = await editor.run('server', 'status');
  // The compiler cannot answer until the server has the change.
  process.kill(pid, 'SIGSTOP');
  try {
    await editor.lua(
      `vim.lsp.get_clients({ bufnr = 0 })[1]:request('textDocument/codeAction', ..., function(err, found)
        _G.late = { err = err, count = #found }
      end, vim.api.nvim_get_current_buf())
      vim.api.nvim_buf_set_lines(0, 0, 0, true, { 'package;' })`,
      { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } },
    );
    await flush(editor);
  } finally {
    process.kill(pid, 'SIGCONT');
  }
  expect(await editor.until('return _G.late')).toEqual({ count: 0 });
  await apply('|Json', 'Import haxe.Json');
  expect(await text()).toMatch(/^package;\s+import haxe.Json;\n/);
});

test('organising drops unused imports, sorts the rest, and keeps what an inactive block uses, which is dimmed', async () => {
  const body = inMain('    Json.parse("1"); Timer.stamp();\n    #if never\n    Bytes.alloc(1);\n    #end');
  await put(
    `import haxe.Timer; // time\nimport haxe.io.Path;\nimport haxe.io.Bytes;\nimport haxe.Json;\nimport haxe.Json;\n${body}`,
  );
  await apply('|class', 'Organise imports');
  expect(await text()).toBe(`import haxe.io.Bytes;\nimport haxe.Json;\nimport haxe.Timer; // time\n${body}`);
  const dimmed = `return vim.iter(vim.diagnostic.get(0)):filter(function(found) return found.code == 'inactive' end)
    :map(function(found) return { found.lnum + 1, found.end_lnum + 1, found._tags.unnecessary } end):totable()`;
  await expect.poll(() => editor.lua(dimmed)).toEqual([[7, 9, true]]);
});

test("an interface's missing fields are added, and compile", async () => {
  await put('class Main implements game.Shape {\n  static function main() {}\n}');
  await apply('|class', 'Add the missing fields of Shape');
  expect(await text()).toContain('\n  public var area(get, never):Float;\n');
  expect(await text()).toContain(
    '  public function fit<T:game.Shape>(other:T, ?pad:Int):haxe.ds.StringMap<Int> {\n    throw',
  );
  expect(await compile()).toEqual([]);
});

test('the cases that a switch lacks are added', async () => {
  await put(
    inMain(
      '    var state:Null<game.State> = Idle;\n    switch (state) {\n      case Idle: switch game.State.Side.Left {}\n      default:\n    }',
    ),
  );
  await apply('|switch (state', 'Add the missing cases');
  await apply('|switch game', 'Add the missing cases');
  expect(await text()).toContain(
    'Left {\n        case Left:\n        case Right:\n      }\n      case Hurt(by, times):\n      case Dead:\n      default:',
  );
  expect(await actionsAt('|switch (state')).toEqual([]);
  expect(await compile()).toEqual([]);
});

test('after override, completion inserts a method with its signature', async () => {
  await put('class Main extends game.Middle {\n  override function \n  static function main() {}\n}');
  const { items } = await request(editor, 'textDocument/completion', await at(editor, 'override function |'));
  expect(items.map(({ label }) => label).sort()).toEqual(['data', 'tick']);
  for (const [keys, head] of [
    ['Ati', 'override function tick(by:Int = 3):Void {'],
    ['GOoverride da', 'override function data(state:game.State):haxe.io.Bytes {'],
  ]) {
    await editor.keys(`${keys}<C-x><C-o>`);
    await editor.until('return vim.fn.pumvisible() == 1');
    await editor.keys('<C-y>');
    await expect.poll(text).toContain(head);
    await editor.keys('<Esc>');
  }
  expect(await text()).toContain('return super.data(state);');
  expect(await compile()).toEqual([]);
});

test('the implementations of a type and of a method are found, also in modules that nothing uses', async () => {
  await put('class Main extends game.Base {\n  static function main() {}\n  function run() tick();\n}');
  const found = async (marked) =>
    (await request(editor, 'textDocument/implementation', await at(editor, marked))).map(({ uri }) =>
      uri.split('/').at(-1),
    );
  expect((await found('game.B|ase')).sort()).toEqual(['Leaf.hx', 'Main.hx', 'Middle.hx']);
  expect(await found('t|ick')).toEqual(['Leaf.hx']);
});

test('gq re-indents code, and reflows a comment', async () => {
  await put('// one\n// two\nclass Main {\nstatic function main() {\nnope;\n}\n}');
  await editor.lua(`vim.cmd('set expandtab shiftwidth=2')`);
  await editor.keys('3GgqGgggqj');
  await expect.poll(text).toBe(`// one two\n${inMain('    nope;')}`);
});

test('a file that starts with a comment is diagnosed, and an extern needs no accessors', async () => {
  await put(`// Licence\n${inMain('    wrong;')}\nextern class Native { var size(get, set):Int; }`);
  await expect.poll(() => diagnostics(editor)).toMatchObject([{ text: 'wrong' }]);
});
