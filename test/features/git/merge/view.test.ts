import { expect, test } from 'vitest';
import { open } from '../editor-support.ts';
import { merging } from '../support.ts';
import { versionsOf } from './support.ts';

/** Neovim on a merge of files that `versionsOf` describes. Their texts are Latin-1, so that they can be any bytes. */
async function openMerge(files, attributes = '') {
  const script = (name) =>
    Object.entries(files)
      .map(([file, template]) => {
        const bytes = Buffer.from(versionsOf(template).versions[name], 'latin1');
        return `echo ${bytes.toString('base64')} | base64 -d >${file}`;
      })
      .join('; ');
  const base = `echo '${attributes}' >.gitattributes; ${script('base')}`;
  const repo = merging({ base, ours: script('ours'), theirs: script('theirs') });
  const editor = await open(repo);
  const result = async () => (await editor.lua(`return vim.fn.getbufline(vim.fn.winbufnr(2), 1, '$')`)).join(' ');
  const shows = (file) => editor.until(async () => (await editor.lua('return vim.w.shine_side')) === `result: ${file}`);
  return Object.assign(editor, {
    repo,
    async view(file) {
      await editor.type(`git resolve ${file}`);
      await shows(file);
    },
    shows,
    /** Presses keys, and waits until the result has a text, with spaces for its line ends. */
    async gives(keys, wanted) {
      await editor.keys(keys);
      await expect.poll(result, { timeout: 60_000 }).toContain(wanted);
    },
    /** The screen's rows below the titles, each as its three panes. */
    async rows() {
      const rows = (await editor.screen()).split('\n').filter((row) => row.split('│').length === 3);
      return rows.slice(1).map((row) => row.split('│').map((cell) => cell.trim().replace(/^-+$/, '-')));
    },
  });
}

const isAligned = (row) => !row[1].startsWith('n') || (row[0] === row[1] && row[1] === row[2]);
const numbered = (from, count) => Array.from({ length: count }, (_, at) => `n${from + at}\n`).join('');

test('each side lines up with its half, shows its words, and can be taken in any way', async () => {
  const editor = await openMerge({
    f: `${numbered(0, 60)}«go(a, b)¦go(x, b)\no2¦go(a, y)\nt2\nt3»\n${numbered(60, 5)}«p¦o¦t»\n${numbered(70, 60)}`,
  });
  const options = await editor.lua('return vim.o.diffopt');
  await editor.view('f');
  const rows = await editor.rows();
  const start = rows.findIndex(([, middle]) => middle.startsWith('<<<<<<<'));
  expect(Math.abs(start - rows.length / 2)).toBeLessThan(2);
  expect(rows.slice(start - 1, start + 9)).toEqual([
    ['n59', 'n59', 'n59'],
    ['-', '<<<<<<< HEAD', '-'],
    ['go(x, b)', 'go(x, b)', '-'],
    ['o2', 'o2', '-'],
    ['-', '=======', '-'],
    ['-', 'go(a, y)', 'go(a, y)'],
    ['-', 't2', 't2'],
    ['-', 't3', 't3'],
    ['-', '>>>>>>> t', '-'],
    ['n60', 'n60', 'n60'],
  ]);
  const wordsIn = `local buf = vim.fn.winbufnr(...)
    return vim.iter(vim.api.nvim_buf_get_extmarks(buf, -1, { 60, 0 }, { 60, -1 }, { details = true })):map(function(mark)
      return mark[4].hl_group == 'ShineMergeWord' and vim.fn.getbufoneline(buf, 61):sub(mark[3] + 1, mark[4].end_col) or nil
    end):totable()`;
  expect([await editor.lua(wordsIn, 1), await editor.lua(wordsIn, 3)]).toEqual([['x'], ['y']]);
  await editor.says('2 of 2 left');

  await editor.gives('gho', 'n59 go(x, b) o2 n60');
  await editor.says('1 of 2 left');
  await editor.gives('ghr', 'n59 go(a, y) t2 t3 go(x, b) o2 n60');
  await editor.says('✓ both, theirs first');
  await editor.gives('ggOmine<Esc>[Xght', 'n64 t n70');
  await editor.gives(']Xghx', 'n59 <<<<<<< HEAD');
  await editor.gives('uugha', 'n64 p n70');
  await editor.gives('[X<C-w>l62GVjghl<C-w>tkkkkk61Gghl', 'n59 go(a, y) t2 t3 go(x, b) o2 t2 t3 go(x, b) n60');
  await editor.gives('ghx62Gghl', 'n59 o2 n60');
  for (const keys of ['<C-e><C-e><C-e>', '<C-w>l<C-d>', 'G', 'gg']) {
    await editor.keys(keys);
    await expect.poll(async () => (await editor.rows()).filter((row) => !isAligned(row))).toEqual([]);
  }

  await editor.keys(']Xghc');
  await editor.until(async () =>
    /ours: main .*\n {2}\w+ .*: ours\ntheirs: t .*\n {2}\w+ .*: theirs$/.test((await editor.lines()).join('\n')),
  );
  await editor.keys('q<C-w>t:w<CR>q');
  await editor.until(`return vim.fn.tabpagenr('$') == 1`);
  expect(editor.repo.read('f')).toBe(`mine\n${numbered(0, 60)}o2\n${numbered(60, 5)}p\n${numbered(70, 60)}`);
  expect(await editor.lua('return vim.o.diffopt')).toBe(options);
  await editor.view('f');
  await editor.gives('ght', 'n59 go(a, y) t2 t3 n60');
});

test('a side is taken with its own bytes', async () => {
  const files = {
    bare: 'a\n«x¦o¦t¦t»',
    declared: '\xa4\xa0\n«\xad\xa5¦\xad o¦\xad t¦\xad t»\nz\n',
    emptied: '«x\n¦o\n¦¦»',
    heading: 'a\n«x¦Install\n=======\nmine¦yours\n=======¦yours\n=======»\nz\n',
    latin: '\xe9\n«x¦\xe0¦\xe8¦\xe8»\n',
    marked: '\xef\xbb\xbf«x¦o¦t¦t»\r\nz\r\n',
  };
  const editor = await openMerge(files, 'declared working-tree-encoding=cp866');
  await editor.view('bare');
  for (const name of Object.keys(files)) {
    await editor.shows(name);
    if (name === 'declared') expect((await editor.rows())[0]).toEqual(['да', 'да', 'да']);
    await editor.keys('ghOghTghn');
  }
  await editor.says('ready to continue');
  const { work } = editor.repo.state();
  for (const [name, template] of Object.entries(files))
    expect(work[name]).toBe(`100644 ${versionsOf(template).wanted}`);
});

test('gm marks each decision, which can be reopened; the list takes a range; continue shows the message', async () => {
  const easy = '«a¦A¦a»\n«b¦b¦B»\n';
  const editor = await openMerge({ f: `${easy}${numbered(0, 5)}«c¦o¦t»\n`, g: easy, h: '«c¦o¦t»\n', i: '«c¦o¦t»\n' });
  await editor.view('f');
  await editor.gives('/n2<CR>A mine<Esc>gm', 'A B n0 n1 n2 mine');
  await editor.says('1 of 2 left');
  await editor.says('what was merged');
  await editor.keys(']X');
  await editor.says('✓ auto: neighbouring lines');
  await editor.gives('ghx', '<<<<<<< ours A b ======= a B >>>>>>> theirs n0');
  await editor.gives('u]xght', 'A B n0 n1 n2 mine n3 n4 t');
  await editor.keys(':w<CR>q');
  await editor.press(':Shine git resolve<CR>', '3 of 4');
  await editor.press('gm', 'g  (merged automatically)');
  await editor.press('Gd', '+=======');
  await editor.press('q', '2 of 4');
  await editor.press('GVko', 'ready to continue');
  await editor.press('c', "Merge branch 't'");
  await editor.says('MODIFIED     g');
  await editor.keys('A, by hand<Esc>:wq<CR>');
  await editor.says('Finished merging');
  expect(editor.repo.sh('git log -1 --format=%B; cat h i')).toBe("Merge branch 't', by hand\n\no\no");
  expect(await editor.lua(`return vim.fn.winnr('$')`)).toBe(1);
});

test('a long name gives way to the count of what is left', async () => {
  const titles = {
    f: 'result: f    1 of 1 left',
    'Assert.java': 'Assert.java  1 of 1 left',
    '%f%=ExpectedException.java': '%f%=Expecte… 1 of 1 left',
    '日本語の長い名前.java': '日本語の長…  1 of 1 left',
  };
  const editor = await openMerge(Object.fromEntries(Object.keys(titles).map((name) => [name, '«a¦o¦t»\n'])));
  for (const [name, title] of Object.entries(titles)) {
    await editor.view(name);
    expect((await editor.screen()).split('\n')[1].split('│')[1].trim()).toBe(title);
  }
});

test('a side saves, drops and undoes for the result, and never stands in the way of leaving', async () => {
  const editor = await openMerge({ f: `«a¦o¦t»\n${numbered(0, 5)}` });
  const closed = () => editor.until(`return vim.fn.tabpagenr('$') == 1 and vim.fn.bufnr('shine://') == -1`);
  const saved = () => editor.repo.read('f').split('\n')[0];
  const error = () => editor.lua('return vim.v.errmsg');
  for (const [keys, wanted] of [
    ['<C-w>hgho:x<CR>', 'o'],
    ['<C-w>lghtZZ', 't'],
    ['ghsgha<C-w>t<Cmd>update<CR>q', 'a'],
  ]) {
    await editor.view('f');
    await editor.keys(keys);
    await closed();
    expect(saved()).toBe(wanted);
  }

  await editor.view('f');
  await editor.gives('<C-w>hgho', 'o n0');
  await editor.gives('ghtghb2u', 'o n0');
  await editor.gives('<C-r>', 't n0');
  await editor.says('✓ theirs');
  await editor.gives(':e!<CR>', 'a n0');
  expect([(await editor.lines())[0], await editor.lua('return vim.bo.modified')]).toEqual(['o', false]);

  await editor.gives('ght', 't n0');
  for (const leave of [':q<CR>', 'ZQ', '<C-w>c', ':tabclose<CR>', '<C-w>l:only<CR>']) {
    await editor.keys(leave);
    await closed();
    expect([await error(), saved()]).toEqual(['', 'a']);
    await editor.view('f');
    await editor.gives('<C-w>h', 't n0');
  }
  await editor.lua(`vim.bo[vim.fn.winbufnr(2)].readonly = true`);
  expect(await editor.lua(`return select(2, pcall(vim.cmd, 'x'))`)).toContain('E45');
  await editor.lua(`vim.bo[vim.fn.winbufnr(2)].readonly = false`);
  await editor.keys(':qa<CR>');
  await editor.until(editor.isBlocked);
  await editor.keys('<CR>');
  expect(await error()).toMatch(/^E162: .* "f"$/);
  await editor.keys('<C-w>h:x<CR>');
  await closed();
  expect(saved()).toBe('t');
});

test('a commit behind a conflict opens in the full width, and closing it leaves the view as it was', async () => {
  const editor = await openMerge({ f: `${numbered(0, 60)}«a¦o1\no2\no3¦t»\n${numbered(60, 60)}` });
  await editor.view('f');
  for (const keys of ['', '<C-w>l']) {
    await editor.keys(keys);
    const before = [await editor.windows(), await editor.rows(), await editor.lua('return vim.fn.winnr()')];
    await editor.press('ghc', 'theirs: t');
    await editor.press('j<CR>', '+o3');
    expect(await editor.lua('return vim.fn.winwidth(0)')).toBe(80);
    await editor.until(async () => (await editor.rows()).every(isAligned));
    await editor.keys('q');
    expect([await editor.windows(), await editor.rows(), await editor.lua('return vim.fn.winnr()')]).toEqual(before);
  }
});

test('another file opens in a tab of its own, and the result keeps its pane', async () => {
  const editor = await openMerge({ f: '«a¦o¦t»\n', g: '«a¦other¦a»\n' });
  await editor.view('f');
  const before = await editor.windows();
  await editor.press('ghc', 'theirs: t');
  await editor.press('j<CR>', '+other');
  await editor.keys('/+other<CR><CR>');
  expect(await editor.line()).toBe('other');
  await editor.keys(':tabclose<CR>q');
  expect(await editor.windows()).toEqual(before);
});

test('the pane under the mouse leads only when the wheel turns', async () => {
  const editor = await openMerge({ f: `${numbered(0, 60)}«a¦o1\no2\no3¦t»\n${numbered(60, 60)}` });
  await editor.view('f');
  await editor.keys('<C-w>lghs');
  await editor.says('shine://git/base');
  expect(await editor.line()).toBe('t');
  await editor.keys('ghs');
  const [[top]] = await editor.rows();
  await editor.nvim.request('nvim_input_mouse', ['wheel', 'up', '', 0, 5, 5]);
  await editor.until(async () => {
    const rows = await editor.rows();
    return rows[0][0] !== top && rows.every(isAligned);
  });
});

test('a side scrolls to the words that it changed, until the user scrolls sideways', async () => {
  const call = (first, last) => `\t\tcall(${'argument, '.repeat(4)}${first}, ${'argument, '.repeat(4)}${last});\n`;
  const long = `«${call('a', 'b')}${call('c', 'd')}¦${call('ours1', 'b')}${call('c', 'ours2')}¦${call('a', 'theirs1')}${call('theirs2', 'd')}»`;
  const editor = await openMerge({ f: `${numbered(0, 5)}${long}${numbered(5, 5)}«a¦o¦t»\n` });
  const shows = async (keys, ...wanted) => {
    await editor.keys(keys);
    await editor.until(async () => {
      const rows = await editor.rows();
      return wanted.every((text, pane) => rows.some((row) => row[pane].includes(text)));
    });
  };
  await editor.view('f');
  await shows('', 'ours1', '<<<<<<<', 'theirs1');
  await shows('jj', 'ours2', '<<<<<<<', 'theirs1');
  await shows('jjj', 'ours2', '<<<<<<<', 'theirs2');
  await shows('fczs', 'call(argument', 'call(argument', 'call(argument');
  await shows(']x', 'n5', 'n5', 'n5');
  await shows('<C-w>l[x', 'ours1', '<<<<<<<', 'theirs1');
  await shows('ght', 'ours1', '✓ theirs', 'theirs1');
  await shows('gg', 'n0', 'n0', 'n0');
});
