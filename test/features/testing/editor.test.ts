import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { Editor } from '../../support/editor.ts';
import { QUICK_JVM } from '../../support/jvm.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { editorSession } from '../debug/client.ts';
import { junitProject } from './support.ts';

const CART = `package shop;
class Cart {
  static int total(int price) {
    if (price < 0)
      throw new IllegalArgumentException("negative");
    return price;
  }
  static int unused() { return 0; }
}
`;
const CART_TEST = `package shop;
import static org.junit.jupiter.api.Assertions.*;
import org.junit.jupiter.api.*;
class CartTest {
  @Test void adds() {
    System.out.println("adding up");
    assertEquals(2, Cart.total(2));
  }
  @Test void differs() {
    assertEquals("a\\nb", "a\\nc");
  }
  @Test void throwsDeep() {
    Cart.total(-1);
  }
  @Disabled("later") @Test void waits() {}
}
`;
const slowTest = (body) => `package shop;
import org.junit.jupiter.api.*;
@TestMethodOrder(MethodOrderer.MethodName.class)
class SlowTest {
  @Test void first() {}
  @Test void second() throws Exception { ${body} }
}
`;
const [TESTS, SLOW] = ['test/shop/CartTest.java', 'test/shop/SlowTest.java'];

const box = new Sandbox();
let editor;
beforeAll(async () => {
  await junitProject(box, { 'src/shop/Cart.java': CART, [TESTS]: CART_TEST, [SLOW]: slowTest('') });
  editor = await Editor.start(box, { args: [TESTS] });
  await editor.run('run', 'config', 'jvm', ...QUICK_JVM.split(' '));
});
afterAll(() => box.dispose());
beforeEach(async () => {
  box.write({ [TESTS]: CART_TEST });
  await editor.lua(`vim.cmd('silent! tabonly | enew! | silent only') vim.cmd('edit! ' .. ...)`, TESTS);
});

const names = ({ tests }) => tests.map(({ name, status }) => `${name.replace('()', '')} ${status}`);
const signs = () =>
  editor.lua(`return vim.tbl_map(function(mark) return (mark[2] + 1) .. vim.trim(mark[4].sign_text) end,
    vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('shine.tests.signs'), 0, -1, { details = true }))`);
const marked = () => editor.lua('return vim.tbl_map(function(each) return each.lnum + 1 end, vim.diagnostic.get(0))');
const place = () => editor.lua(`return vim.fn.expand('%:t') .. ':' .. vim.fn.line('.')`);
const text = async () => (await editor.lines()).join('\n');
const poll = (read) => expect.poll(read, { timeout: 100_000 });
const goTo = (pattern) => editor.until(`return vim.fn.search([[${pattern}]], 'cw') > 0`);

/** Presses keys, and gives the result of the run that they start. */
async function runBy(keys) {
  const count = (await editor.events('ShineTestDone')).length;
  await (typeof keys === 'string' ? editor.keys(keys) : keys());
  return editor.event('ShineTestDone', count + 1);
}

test('results land in the margin and the quickfix list, and follow the text', async () => {
  const result = await editor.run('test', TESTS);
  expect(result).toMatchObject({ ok: false, counts: { passed: 1, failed: 2, skipped: 1 } });
  expect(result.tests[1]).toMatchObject({ file: box.path(TESTS), line: 9, expected: 'a\nb', actual: 'a\nc' });
  expect(await signs()).toEqual(['4✗', '5✓', '9✗', '12✗', '15○']);
  expect((await marked()).sort()).toEqual([10, 13]);
  expect(await editor.quickfix()).toMatchObject([
    { line: 10, type: 'E', text: expect.stringMatching(/^differs.*expected/) },
    { line: 13, type: 'E', text: expect.stringContaining('negative') },
    { file: box.path('src/shop/Cart.java'), line: 5, type: 'I' },
  ]);

  // A formatter replaces all lines, which no extmark survives.
  const formatted = ['// New', ...CART_TEST.trimEnd().replaceAll('  ', '\t').split('\n').toSpliced(8, 3)];
  await editor.lua(`vim.api.nvim_buf_set_lines(0, 0, -1, false, ...) vim.cmd.doautocmd('TextChanged')`, formatted);
  await poll(signs).toEqual(['5✗', '6✓', '10✗', '13○']);
  expect(await marked()).toEqual([11]);

  // The failure that did not run again keeps its place, and the deleted test is still forgotten only by a wider run.
  expect(names(await runBy('7G<Plug>(shine-test-nearest)'))).toEqual(['adds passed']);
  expect(await marked()).toEqual([11]);
  expect(names(await runBy('<Plug>(shine-test-failed)'))).toEqual(['throwsDeep failed']);
});

test('the tree lists, runs, jumps, and shows output, frames and a diff', async () => {
  await editor.run('tests', 'clear');
  expect(await signs()).toEqual([]);
  await editor.run('tests');
  await poll(text).toMatch(/CartTest {2}4\n +· adds.*\n +· differs.*\n +· throwsDeep.*\n +· waits/);
  expect(await editor.lua('return vim.bo.filetype')).toBe('shine-tests');
  await goTo('CartTest');
  await runBy('<F5>');
  await poll(text).toMatch(/✗ CartTest {2}2\/4 failed.*\n +✓ adds.*\d m?s\n +✗ differs.*\n.*\n +○ waits[\s\S]*· first/);

  await editor.keys(']ed');
  await poll(editor.lines).toEqual(['a', 'c']);
  expect(await editor.lua(`return { vim.wo.diff, vim.fn.getbufline(vim.fn.winbufnr(1), 1, '$') }`)).toEqual([
    true,
    ['a', 'b'],
  ]);
  await editor.keys('q]ego');
  await poll(text).toMatch(/negative\n.*Cart\.total.*\n.*throwsDeep.*(\n▸ … \d+ frames? outside the project)?$/);
  await goTo('Cart.total');
  await editor.keys('<CR>');
  await poll(place).toBe('Cart.java:5');

  await editor.run('tests');
  await goTo('adds');
  await editor.keys('go');
  await poll(text).toBe('▾ Output\n    adding up');
  await editor.keys('q');
  await goTo('differs');
  await editor.keys('<CR>');
  await poll(place).toBe('CartTest.java:10');
  await editor.keys('13G<C-w>t.');
  await poll(() => editor.lua('return vim.api.nvim_get_current_line()')).toContain('✗ throwsDeep');
});

test('coverage gives signs and a figure for each file', async () => {
  const { coverage } = await editor.run('test', `${TESTS}:6`, '--coverage');
  expect(coverage).toContainEqual({ file: box.path('src/shop/Cart.java'), covered: [4, 6], missed: [2, 5, 8] });
  await editor.edit('src/shop/Cart.java');
  await poll(signs).toEqual(['2▌', '4▎', '5▌', '6▎', '8▌']);
  await editor.run('tests');
  await poll(text).toMatch(/Coverage[\s\S]*40% \(2\/5\) Cart\.java/);
});

test('a debugged test stops at a breakpoint, and still gets its verdict', async () => {
  const result = await runBy(async () => {
    const session = await editorSession(editor, box, `test --debug --listen ${TESTS}:6`);
    await session.breakAt('src/shop/Cart.java', 6);
    expect(await session.begin()).toBe('breakpoint Cart.java:6');
    await session.finish();
  });
  expect([result.ok, names(result)]).toEqual([true, ['adds passed']]);
});

test('a build leaves running tests alone, and stop ends them and keeps the results so far', async () => {
  box.write({ [SLOW]: slowTest('Thread.sleep(1_000_000);') });
  await editor.run('tests');
  const running = editor.run('test', SLOW);
  await poll(text).toMatch(/✓ first.*\n +● second/);
  expect(await editor.run('build')).toMatchObject({ ok: true });
  expect((await editor.run('stop')).stopped).toMatchObject([{ kind: 'test' }]);
  const result = await running;
  expect(result).toMatchObject({ ok: false, stopped: true, failure: expect.stringContaining('second') });
  expect(names(result)).toEqual(['first passed']);
  await poll(text).not.toMatch(/[●◌]/);
  box.write({ [SLOW]: slowTest('') });
});

test('watching follows its test through edits', async () => {
  expect(names(await runBy(() => editor.type(`test --watch ${TESTS}:10`)))).toEqual(['differs failed']);
  const repaired = `${'\n'.repeat(5)}${CART_TEST.replace('a\\nc', 'a\\nb')}`;
  expect(names(await runBy(() => box.write({ [TESTS]: repaired })))).toEqual(['differs passed']);
  await editor.run('stop');
});

test('a terminal prints the tree, and knows the failures of Neovim', async () => {
  await editor.run('test');
  const { status, stdout } = await box.shine(['test', '--failed']);
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^✗ shop .*\n {2}✗ CartTest .*\n {4}✗ differs.*\n {4}✗ throwsDeep.*\n\ntest\/shop\/CartTest\.java:10: /,
  );
  expect(stdout).toMatch(/\nTests failed: 2 failed in .*\n$/);
});

test('neither a skipped test nor no test at all is called a pass', async () => {
  await runBy(() => editor.type(`test ${TESTS}:15`));
  await poll(editor.messages).toMatch(/Shine: Tests: 1 skipped in [^\n]*$/);
  expect(await editor.run('test', '--id', 'shop.Missing')).toMatchObject({ ok: false, failure: 'No tests matched' });
  await expect(editor.run('test', '--failed', TESTS)).rejects.toThrow('FILE and --failed exclude each other');
});
