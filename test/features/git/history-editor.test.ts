import { expect, test } from 'vitest';
import { commandLine } from '../../support/index.ts';
import { open } from './editor-support.ts';
import { hook, processesOf, repository } from './support.ts';

const filetype = (editor, name) => editor.until(`return vim.bo.filetype == '${name}'`);
/** The text of each window of this tab. */
const panes = (editor) =>
  editor.lua(`return vim.tbl_map(function(win)
    return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(win), 0, -1, false), ' ')
  end, vim.api.nvim_tabpage_list_wins(0))`);

const OLD = `for n in $(seq 1300); do printf 'commit refs/heads/old\\ncommitter T <t@t> 1 +0000\\ndata <<E\\nold %s\\nE\\n' $n; done | git fast-import --quiet`;

test('a log whose next page was stopped loads it at the next scroll', async () => {
  const repo = repository(`${OLD}; git reset -q --soft old`);
  const editor = await open(repo, { args: ['a'] });
  await editor.press(':Shine git log<CR>', 'old 500 ');
  // Git waits at a mailmap that nobody writes.
  repo.sh('mkfifo ../names; git config --global mailmap.file ../names');
  await editor.keys('G');
  await editor.until(() => processesOf(repo.box).some(({ pid }) => commandLine(pid).includes('--max-count=2')));
  await editor.run('stop');
  repo.sh('git config --global --unset mailmap.file');
  let presses = 0;
  const scroll = () => editor.keys(presses++ % 2 ? 'j' : 'k').then(() => editor.lines());
  await expect.poll(scroll).toHaveLength(1300);
});

test('the log loads as it is scrolled, opens a commit side by side, rebases and undoes', async () => {
  const repo = repository(`${OLD}
    git reset -q --soft old; git commit -qm start; echo 1 >>a; echo 1 >>b; git commit -qam one; echo c >c; git add c; git commit -qm two`);
  const editor = await open(repo, { args: ['a'] });
  await editor.press(':Shine git log<CR>', '● (HEAD -> main) two');
  // A page that this log still asked for would stop the next one's, which would then wait for a scroll.
  await editor.press('', 'old 500 ');
  await editor.keys('q');
  // The second time, the window opens before git has answered.
  await editor.press(':Shine git log<CR>', 'old 500 ');
  expect(await editor.lines()).toHaveLength(1064);
  await editor.press('G', 'old 1 ');
  await editor.press(':edit<CR>', 'old 1 ');
  expect(new Set(await editor.lines()).size).toBe(1303);
  await editor.press('2G<CR>', 'MODIFIED  b');
  await editor.keys('/+1<CR>d');
  await expect.poll(() => panes(editor)).toEqual(['a', 'a 1']);
  await editor.keys(']f');
  await expect.poll(() => panes(editor)).toEqual(['b', 'b 1']);
  await editor.press('q', 'MODIFIED  b');
  await editor.press('q', 'old 1 ');
  await editor.press('gi', 'pick ');
  await editor.keys('gjgas:wq<CR>');
  await filetype(editor, 'gitcommit');
  expect(await editor.lines()).toEqual(['two', '', 'one']);
  await editor.press('Cboth<Esc>ZZ', '(HEAD -> main) both');
  await editor.keys('U');
  expect((await editor.answer('Yes'))[0]).toContain('Undo the rebase?');
  await editor.press('', '(HEAD -> main) two');
  expect([await editor.isBlocked(), await editor.messages()]).toEqual([false, expect.not.stringMatching(/E\d+|\.lua/)]);
});

test('blame stands beside the file, follows its edits, and steps back across a rename', async () => {
  const repo = repository(`seq 3 >f; git add f; git commit -qm first --author='Early <e@e>'
    git mv f g; git commit -qm moved; sed -i 2s/2/two/ g; git commit -qam second --author='Late <l@l>'`);
  const editor = await open(repo, { args: ['g'] });
  const authors = async () => (await panes(editor))[0].match(/Early|Late|Not saved/g);
  await editor.press(':Shine git blame<CR>', 'Late');
  await editor.keys('<C-w>lOnew<Esc>');
  await expect.poll(authors).toEqual(['Not saved', 'Early', 'Late', 'Early']);
  await editor.keys('<C-w>h3G-');
  await expect.poll(async () => (await panes(editor))[1]).toBe('1 2 3');
  await expect.poll(authors).toEqual(['Early']);
  await editor.press('<CR>', 'ADDED     f');
  await editor.press('q', 'Early');
  await editor.press('q', 'new\n1\ntwo');
  expect(await editor.lua('return { vim.fn.winnr("$"), vim.wo.wrap, vim.wo.winbar }')).toEqual([1, true, '']);
});

test('the status has folders and a diff that follows it, in which lines are staged and discarded', async () => {
  const repo = repository(
    'mkdir -p d/e out; seq 30 >d/e/f; git add d; git commit -qm f; sed -i "1s/^/top/; 30s/^/end/" d/e/f; touch d/g out/{1,2}.o; echo 1 >>a',
  );
  const editor = await open(repo);
  await editor.press(':Shine git status<CR>', '[x] FOLDER       d/\n[x] MODIFIED     d/e/f');
  await editor.press('jjx', '[~] FOLDER       d/');
  await editor.press('/out\\/$<CR><Tab>', 'out/\t(2 rows folded)');
  await editor.press('I', 'ADDED        .gitignore');
  await editor.press('/ a$<CR>R', '');
  expect((await editor.answer('Yes'))[0]).toBe('Restore a?');
  await expect.poll(() => repo.read('a')).toBe('a\n');
  await editor.press('gg/gitignore<CR>d', '+/out/');
  await editor.keys('<C-w>k/d.e.f<CR>');
  await expect.poll(async () => (await panes(editor)).join()).toContain('+top1');
  await editor.keys('<C-w>j/+top<CR>Vs');
  await expect.poll(() => repo.sh('git show :d/e/f | head -2')).toBe('1\ntop1');
  await editor.until(async () => !(await editor.lines()).includes('+top1'));
  await editor.keys('/+end<CR>R');
  await expect.poll(() => repo.read('d/e/f')).toMatch(/^top1\n.*\n30\n$/s);
  await editor.press('gg<CR>', 'top1\n2');
});

test('a branch is reviewed file by file, in the files themselves', async () => {
  const repo = repository('git switch -qc t; echo 1 >>a; git rm -q b; git commit -qam one');
  const editor = await open(repo);
  await editor.type('git diff --against main');
  await expect.poll(() => panes(editor)).toEqual(['a', 'a 1']);
  expect(await editor.lua('return { vim.fn.bufname(), vim.wo.diff }')).toEqual(['a', true]);
  await editor.keys(']f');
  await expect.poll(() => panes(editor)).toEqual(['b', '']);
  await editor.press('q', 'DELETED   b');
  await editor.press('<CR>', 'a\n1');
  expect(await editor.lua(`return { vim.fn.maparg(']f'), vim.wo.diff, vim.wo.winbar }`)).toEqual(['', false, '']);
});

test('the message starts from the template and its hook, each once, with the diff beside it', async () => {
  const repo =
    repository(`echo 1 >>a; printf 'Subject\\n# a hint\\n' >../template; git config commit.template ../template
    ${hook('prepare-commit-msg', 'sed -i "1s/^/T-1 /" "$1"')}; ${hook('commit-msg', 'echo checked >>"$1"')}`);
  const editor = await open(repo);
  await editor.press(':Shine git commit<CR>', 'T-1 Subject\n# a hint');
  expect((await panes(editor)).join()).toContain('+1');
  await editor.keys('ZZ');
  await editor.says('still the template');
  await editor.press(':Shine git commit<CR>', 'T-1 Subject');
  await editor.keys('Go#2 is mine<Esc>ZZ');
  await editor.says('Committed');
  expect([repo.sh('git log -1 --format=%B'), await editor.lua('return vim.fn.winnr("$")')]).toEqual([
    'T-1 Subject\n#2 is mine\nchecked',
    1,
  ]);
});
