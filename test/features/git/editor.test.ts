import { expect, test } from 'vitest';
import { startEditor } from '../../support/index.ts';
import { open } from './editor-support.ts';
import { diverged, hook, merging, repository } from './support.ts';

test('the status selects, follows writes, shows diffs, commits, amends and restores', async () => {
  const repo = repository('echo 1 >>a; rm b; echo n >n; echo s >s; git add s; rm s');
  const editor = await open(repo, { args: ['a'] });
  const windows = await editor.windows();
  await editor.press(':Shine git status<CR>', '4 of 4 selected');
  expect(await editor.lines()).toEqual([
    'On main | local only',
    '4 of 4 selected',
    '[x] MODIFIED     a',
    '[x] DELETED      b',
    '[x] ADDED        n',
    '[x] STAGED ONLY  s',
  ]);
  expect(await editor.lua('return vim.bo.filetype')).toBe('shine-status');
  await editor.press('g?', 'Restore Selected');
  await editor.press('qd', '+1');
  await editor.press('qa', '0 of 4');
  await editor.keys('c');
  await editor.says('No file is selected');
  await editor.press('jVjx', '2 of 4');

  await editor.lua(`vim.api.nvim_buf_call(vim.fn.bufnr('^a$'), function() vim.cmd('silent write 0first') end)`);
  await editor.press('', '3 of 5');
  expect(await editor.line()).toBe('[x] ADDED        n');
  repo.sh('rm 0first');
  await editor.press('<Cmd>doautocmd FocusGained<CR>', '2 of 4');

  await editor.keys('c');
  await editor.until(`return vim.bo.filetype == 'gitcommit'`);
  await editor.says('DELETED      b');
  await editor.press('i#1 first<Esc>:wq<CR>', '0 of 2');
  expect([repo.sh('git log -1 --format=%s'), repo.tree()]).toEqual(['#1 first', ['a', 'n']]);
  await editor.press('GxA', '#1 first');
  await editor.press('A, amended<Esc>ZZ', '0 of 1');
  expect(repo.sh('git log --format=%s')).toBe('#1 first, amended\nstart');

  await editor.press('G<CR>', 'a\n1');
  await editor.press('ounsaved<Esc><C-w>kxR', '1 of 1 selected. 1 unsaved buffer is not counted');
  await editor.says('Unsaved changes in a');
  await editor.press('<C-w>j:w<CR><C-w>kR', '1 of 1');
  expect(await editor.answer('Yes')).toEqual(['Restore a?', 'Yes', 'No']);
  await editor.press('', 'No changes');
  await editor.keys('c');
  await editor.says('There are no changes');
  expect(await editor.lines(1)).toEqual(['a']);
  await editor.press('U', 'MODIFIED');
  expect(await editor.lines(1)).toEqual(['a', 'unsaved', '1']);
  await editor.press('q', 'unsaved');
  expect([await editor.windows(), await editor.isBlocked()]).toEqual([windows, false]);
  expect((await editor.events('ShineGitChanged')).map(({ action }) => action)).toEqual([
    'commit',
    'commit',
    'restore',
    'undo',
  ]);
});

test('a message is kept when a hook fails, when it is put aside, and over a restart', async () => {
  const repo = repository(`echo 1 >>a; ${hook('pre-commit', 'echo not today; exit 1')}`);
  let editor = await open(repo);
  await editor.type('git commit');
  await editor.until(`return vim.bo.filetype == 'gitcommit'`);
  await editor.keys('imine<Esc>:wq<CR>');
  await editor.says('The message is kept');
  await editor.press('A too<Esc>', 'mine too');
  await editor.keys('q');
  await editor.until(`return vim.bo.filetype ~= 'gitcommit'`);
  await editor.quit();
  repo.sh('rm .git/hooks/*');
  editor = await open(repo);
  await editor.press(':Shine git commit<CR>', 'mine too');
  await editor.keys(':w<CR>A dropped<Esc>:q!<CR>');
  await editor.says('Nothing was committed');
  await editor.press(':Shine git commit<CR>', 'mine too');
  await editor.keys('ZZ');
  await editor.says('Committed');
  expect(repo.sh('git log --format=%s')).toBe('mine too\nstart');
});

test.each([
  ['git commit', 'imine<Esc>:wqa<CR>', 'mine\nstart'],
  ['git commit --amend', ':xa<CR>', 'start'],
  ['git commit', 'imine<Esc>:only<CR>ZZ', 'mine\nstart'],
])('%s commits when %s quits Neovim', async (words, keys, subjects) => {
  const repo = repository('echo 1 >>a');
  const editor = await open(repo);
  await editor.type(words);
  await editor.until(`return vim.bo.filetype == 'gitcommit'`);
  editor.keys(keys).catch(() => {});
  await expect.poll(() => repo.sh('git log --format=%s; git show HEAD:a')).toBe(`${subjects}\na\n1`);
});

test('a commit that fails as Neovim quits says why', async () => {
  const repo = repository(`echo 1 >>a; touch ../asked; ${hook('pre-commit', 'echo not tidy; echo at all; exit 1')}`);
  const editor = await open(repo);
  // A Neovim that is quitting answers no request, so the question goes to a file.
  await editor.lua(`vim.fn.input = function(text) vim.fn.writefile(vim.split(text, '\\n'), '../asked') end`);
  await editor.type('git commit');
  await editor.until(`return vim.bo.filetype == 'gitcommit'`);
  editor.keys('imine<Esc>:wqa<CR>').catch(() => {});
  await expect.poll(() => repo.read('../asked')).toMatch(/not tidy.*The message is kept/s);
});

test('ShineGitChanged fires for a name that is not UTF-8', async () => {
  const editor = await open(repository(`touch $'l\\xe9' '\\udce9'`));
  await editor.run('git', 'stage');
  expect((await editor.event('ShineGitChanged')).files).toEqual(['\\udce9', 'l\ufffd']);
});

test('the Faithful approach stages files and hunks, and commits the index', async () => {
  const repo = repository(`seq 30 >f; git add f; git commit -qm f; sed -i '1s/^/top/; 30s/^/end/' f; echo 1 >>a`);
  const editor = await open(repo);
  await editor.press(':Shine git status<CR>', 'selected');
  await editor.press('f', 'Staged (0)\nUnstaged (2)');
  await editor.press('/Unstaged<CR>s', 'Staged (2)');
  await editor.press('/ f$<CR>u', 'Staged (1)');
  await editor.press('Gd', '+end30');
  await editor.keys(']cs');
  await editor.until(async () => !(await editor.lines()).includes('+end30'));
  await editor.press('q', 'Staged (2)\n    MODIFIED     a\n    MODIFIED     f\nUnstaged (1)');
  await editor.keys('c');
  await editor.until(`return vim.bo.filetype == 'gitcommit'`);
  await editor.press('iend<Esc>ZZ', 'Staged (0)');
  expect([repo.sh('git show HEAD:f | sed -n "1p;30p"'), repo.short()]).toEqual(['1\nend30', ' M f']);
});

test("the guideline's scenario, by keys", async () => {
  const edit = (side) => `echo ${side} | tee SomeFile.txt OtherFile.txt`;
  const repo = diverged({
    base: `seq 50 >OldFile.txt; ${edit('base')}`,
    ours: `git mv OldFile.txt NewFileA.txt; ${edit('ours')}`,
    theirs: `git mv OldFile.txt NewFileB.txt; ${edit('theirs')}`,
  });
  let editor = await open(repo);
  await editor.press(':Shine git branch<CR>', '* main');
  await editor.press('jm', 'MERGING: 5 of 5 files to resolve');
  expect((await editor.lines()).slice(3)).toEqual([
    '[!!] AU added by us      NewFileA.txt  (needs a choice)',
    '[!!] UA added by them    NewFileB.txt  (needs a choice)',
    '[!!] DD both deleted     OldFile.txt  (needs a choice)',
    '[!!] UU both modified    OtherFile.txt  (1 conflict left)',
    '[!!] UU both modified    SomeFile.txt  (1 conflict left)',
  ]);
  await editor.press('D', 'NewFileA.txt  (deleted)');
  await editor.quit();

  editor = await open(repo);
  await editor.press(':Shine git resolve<CR>', 'NewFileA.txt  (deleted)');
  await editor.press('o', 'NewFileA.txt  (kept ours)');
  await editor.press('jD', '3 of 5');
  await editor.keys('j<CR>');
  expect(await editor.answer('Delete')).toEqual(['OldFile.txt', 'Delete']);
  await editor.press('', '2 of 5');
  expect([await editor.colourAt(6), await editor.colourAt(7)]).toEqual(['ShineGitResolved', 'ShineGitUnresolved']);
  await editor.keys('c');
  await editor.says('Not resolved yet: OtherFile.txt, SomeFile.txt');

  await editor.press('j<CR>', '<<<<<<<');
  await editor.press('ghb:w<CR>q', '1 of 5');
  repo.box.write({ 'SomeFile.txt': 'from another editor\n' });
  await editor.press('r', 'ready to continue');
  await editor.press('c', 'Merge branch');
  await editor.keys(':wq<CR>');
  await editor.says('Finished merging');
  expect(await editor.lua(`return vim.fn.winnr('$')`)).toBe(1);
  expect(repo.tree()).toEqual(['NewFileA.txt', 'OtherFile.txt', 'SomeFile.txt', 'a', 'b', 'f']);
  expect(repo.sh('git show HEAD:OtherFile.txt HEAD:SomeFile.txt')).toBe('ours\ntheirs\nfrom another editor');
});

test.each(['merge', 'zdiff3'])('ours | result | theirs takes each side, in the style %s with CRLF', async (style) => {
  const side = (name) => `sed -i '2s/2/${name}/; 11s/11/${name}/' f`;
  const repo = merging({
    base: "sed -i 's/$/\\r/' f",
    ours: side('ours'),
    theirs: side('theirs'),
    next: `git config merge.conflictStyle ${style}`,
  });
  const editor = await open(repo, { args: ['f', '+vsplit b', '+vertical resize 30'] });
  await editor.lua(`vim.keymap.set('n', 'q', 'mine', { buffer = 1 })`);
  const windows = await editor.windows();
  await editor.press(':Shine git resolve f<CR>', '<<<<<<<');
  const short = (name) => repo.sh(`git rev-parse --short=7 ${name}`);
  expect(await editor.screen()).toMatch(
    new RegExp(`ours: main ${short('main')} .* result: f .* theirs: t ${short('t')}`),
  );
  const shown = `return vim.tbl_map(function(win) return vim.wo[win].diff and vim.fn.getbufline(vim.fn.winbufnr(win), 2)[1] end, vim.api.nvim_tabpage_list_wins(0))`;
  expect(await editor.lua(shown)).toEqual(['ours', '<<<<<<< HEAD', 'theirs']);
  await editor.keys('ghs');
  await editor.says('shine://git/base');
  await editor.keys('ghs');
  for (const [keys, text] of [
    ['ghO', '1\nours\n3'],
    ['ughT', '10\ntheirs\n12'],
    ['ughB', '10\nours\ntheirs\n12'],
    ['ughA', '1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12'],
  ]) {
    await editor.press(keys, text);
  }
  await editor.press('ugg[xght', '10\ntheirs\n12');
  await editor.press(']xgha', '1\n2\n3');
  await editor.keys('q');
  await editor.says('unsaved changes');
  await editor.press(style === 'merge' ? ':w<CR>q' : ':wq<CR>', 'b');
  await editor.until(`return vim.fn.tabpagenr('$') == 1`);
  expect(await editor.windows()).toEqual(windows);
  expect(repo.read('f')).toBe('1 2 3 4 5 6 7 8 9 10 theirs 12 '.replaceAll(' ', '\r\n'));
  expect(
    await editor.lua(
      `vim.cmd('tab sbuffer 1') return { vim.wo.diff, vim.wo.winbar, vim.fn.maparg('q'), vim.fn.maparg('gho') }`,
    ),
  ).toEqual([false, '', 'mine', '']);
});

test('unsaved changes hold up a merge and are pointed out, and a long branch name leaves room for its commit', async () => {
  const repo = diverged({ next: 'git branch -m t feature/a-rather-long-name' });
  const editor = await open(repo, { args: ['f'] });
  await editor.press('Gounsaved<Esc>', 'unsaved');
  for (const verb of ['switch', 'merge']) {
    await editor.keys('<Esc><C-L>');
    await editor.until(async () => !(await editor.screen()).includes('Unsaved'));
    await editor.type(`git ${verb} feature/a-rather-long-name`);
    await editor.says('Unsaved changes in f');
  }
  await editor.press(':e!<CR>:Shine git merge feature/a-rather-long-name<CR>', '1 of 1');
  await editor.press('<CR>', '<<<<<<<');
  await editor.says(`… ${repo.sh('git rev-parse --short=7 MERGE_HEAD')}`);
  await editor.keys('gho:q<CR>');
  await editor.says('f is not saved yet');
});

test('hostile names and messages stay text', async () => {
  const name = `-x|%{1+1}#"'$(touch pwned)\`touch pwned\`\n\x1b]0;t\x07 vim:ft=sh`;
  const branch = `b|%#"'$(touch\${IFS}pwned)`;
  const repo = repository();
  const editor = await open(repo);
  for (const [text, ...words] of [
    ['base', 'switch', '-c', branch],
    ['theirs', 'switch', 'main'],
    ['ours', 'status'],
  ]) {
    if (text === 'ours') repo.sh('git merge -q --ff-only @{-1}~');
    repo.box.write({ [name]: `${text}\n` });
    await editor.run('git', 'commit', '-m', name, '--', name);
    await editor.run('git', ...words);
  }
  expect(repo.sh('git log -1 --format=%B')).toBe(name);
  await editor.run('git', 'merge', branch);
  await editor.press(':Shine git resolve<CR>', '\\n\\033]0;t\\007');
  await editor.press('<CR>', '<<<<<<<');
  await editor.until(async () => /"-x\|%\{1\+1\}#.* 1 of 1 left/.test(await editor.screen()));
  await editor.press('ght:silent w<CR>q', 'ready to continue');
  await editor.press('c', 'Merge branch');
  await editor.keys(':wq<CR>');
  await editor.says('Finished merging');
  repo.box.write({ [name]: 'edit\n' });
  await editor.run('git', 'stash', 'push', '-m', name);
  await editor.run('git', 'stash', 'apply');
  for (const words of ['log', 'status', 'branch', 'stash', 'undo --list']) {
    expect((await repo.box.shine(['git', ...words.split(' ')])).stdout).not.toMatch(/[^\P{Cc}\n]/u);
  }
  await editor.press(':Shine git status<CR>', '1 of 1');
  await editor.press('d', '+edit');
  await editor.says('%{1+1}');
  await editor.keys('qR');
  await editor.answer('Yes');
  await editor.press('', 'No changes');
  expect([repo.read(name), repo.box.exists('pwned')]).toEqual(['theirs\n', false]);
});

test('a long list is drawn whole, and keeps the cursor on its row', async () => {
  const repo = repository('seq 10000 14500 | xargs touch');
  const editor = await open(repo);
  await editor.press(':Shine git status<CR>', 'ADDED        14500');
  await editor.press('Gkx', '[ ] ADDED        14499');
  repo.sh('seq 10000 12399 | xargs rm');
  await editor.keys('r');
  await editor.until(
    async () => (await editor.line()) === '[ ] ADDED        14499' && (await editor.lines()).length === 2103,
  );
  expect((await editor.lines())[1]).toBe('2100 of 2101 selected');
  repo.sh('rm 14500');
  await editor.press(':edit<CR>', '2099 of 2100 selected');
});

test("gx hands a conflict to the system's editor", async () => {
  const repo = merging();
  repo.box.write({ '../bin/xdg-open': '#!/bin/sh\necho resolved >"$1"' });
  const editor = await open(repo, { env: { PATH: `${repo.box.path('../bin')}:${process.env.PATH}` } });
  await editor.press(':Shine git resolve<CR>', '1 of 1');
  await editor.keys('gx');
  await expect.poll(() => repo.read('f')).toBe('resolved\n');
  await editor.press('<Cmd>doautocmd FocusGained<CR>', 'ready to continue');
});

test('in a terminal, resolve and restore offer a picker', async () => {
  const repo = merging({ next: 'echo edit >b' });
  const editor = await startEditor(repo.box, { ui: true });
  const talk = async (word, steps) => {
    await editor.lua(`vim.cmd.enew() vim.fn.jobstart(..., { term = true })`, [repo.shine, 'git', word]);
    for (const [shown, keys] of steps) {
      await editor.until(async () => (await editor.lines()).join('\n').includes(shown));
      if (keys) await editor.lua('vim.fn.chansend(vim.bo.channel, ...)', keys);
    }
  };
  await talk('resolve', [
    ['[!!] UU', '\r'],
    ['Keep theirs', 'theirs\r'],
    ['(kept theirs)', '\r'],
    ['Commit message: Merge', '\r'],
    ['Finished merging'],
  ]);
  await talk('restore', [['MODIFIED  b', '\r'], ['Choose', 'y\r'], ['Restored 1 file']]);
  expect([repo.read('f').slice(0, 6), repo.short()]).toEqual(['theirs', '']);
});
