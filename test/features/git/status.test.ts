// The numbered cases are the ways in which the recipes of Moonshine's git guideline go wrong.
import { expect, test, vi } from 'vitest';
import { repository } from './support.ts';

test("the guideline's table of statuses, with a rename as two rows", async () => {
  const repo =
    repository(`for f in _M _D M_ MM MD D_ R_ RM RD; do seq 20 | sed s/^/$f/ >$f; done; git add .; git commit -qm all
    for f in A_ AM AD M_ MM MD; do echo 1 >>$f; git add $f; done; git rm -q D_
    for f in R_ RM RD; do git mv $f $f-new; done
    for f in untracked _M AM MM RM-new; do echo 2 >>$f; done; rm _D AD MD RD-new`);
  const rows = {
    added: ['untracked', 'A_', 'AM', 'R_-new', 'RM-new'],
    modified: ['_M', 'M_', 'MM'],
    deleted: ['_D', 'MD', 'D_', 'R_', 'RM', 'RD'],
    'staged-only': ['AD', 'RD-new'],
  };
  const expected = Object.entries(rows).flatMap(([status, paths]) => paths.map((path) => [path, status]));
  expect(await repo.files()).toEqual(Object.fromEntries(expected));
  expect(await repo.text('status')).toContain('STAGED ONLY  AD');
  const before = repo.state();
  await repo.run('restore --all --yes');
  expect(repo.short()).toBe('');
  await repo.run('undo');
  expect(repo.state()).toEqual(before);
  await repo.run('commit -m all');
  expect([repo.short(), repo.state().work]).toEqual(['', before.work]);
});

test('a change of type or mode is MODIFIED, and is restored', async () => {
  const repo = repository('rm a; ln -s b a; chmod +x b');
  expect(await repo.files()).toEqual({ a: 'modified', b: 'modified' });
  repo.sh('git add a');
  expect(await repo.files()).toEqual({ a: 'modified', b: 'modified' });
  await repo.run('restore --all --yes');
  expect([repo.short(), repo.read('a'), repo.read('b')]).toEqual(['', 'a\n', 'b\n']);
});

test('a copy is an ADDED file', async () => {
  const repo = repository('git config status.renames copies; cp a c; echo 1 >>a; git add .');
  expect(await repo.files()).toEqual({ a: 'modified', c: 'added' });
});

test('intent to add is ADDED', async () => {
  const repo = repository('echo n >n; git add -N n; mv a z; git add -N z');
  expect(await repo.files()).toEqual({ a: 'deleted', n: 'added', z: 'added' });
});

test('intent to add, then deleted, is STAGED ONLY', async () => {
  const repo = repository('touch empty; git add empty; git commit -qm e; echo n >n; git add -N n; rm n empty');
  expect(await repo.files()).toEqual({ empty: 'deleted', n: 'staged-only' });
  const before = repo.state();
  await repo.run('restore --all --yes');
  expect([repo.short(), repo.box.exists('n')]).toEqual(['', false]);
  await repo.run('undo');
  expect(repo.state()).toEqual(before);
});

test('a file taken out of the index is one row, and commit asks about it', async () => {
  const repo = repository('echo edit >>a; echo edit >>b; git rm -q --cached a b');
  expect((await repo.run('status')).files).toMatchObject([{ path: 'a', status: 'modified' }, { path: 'b' }]);
  const before = repo.state();
  await repo.run('restore --yes a');
  expect(repo.read('a')).toBe('a\n');
  await repo.run('undo');
  expect(repo.state()).toEqual(before);
  repo.answers = ['Untrack', 'Keep tracking'];
  await repo.run('commit -m untrack a');
  await repo.run('commit -m keep b');
  expect([repo.tree(), repo.sh('git show HEAD:b'), repo.read('a')]).toEqual([['b'], 'b\nedit', 'a\nedit\n']);
});

test('changes that cancel out are reported, and the row goes', async () => {
  const repo = repository('echo s >a; git add a; echo a >a');
  const { result, status, render } = await repo.outcome('commit -m x');
  expect([result.commit, status, render()]).toEqual([null, 0, ['Nothing to commit: the changes cancel out']]);
  expect([repo.short(), repo.sh('git rev-list --count HEAD')]).toEqual(['', '1']);
});

test('a new folder has a row for each file', async () => {
  const repo = repository('mkdir u; touch u/1 u/2');
  expect(await repo.files()).toEqual({ 'u/1': 'added', 'u/2': 'added' });
  await repo.run('restore --yes u/1');
  expect(repo.short()).toBe('?? u/2');
  await repo.run('restore --yes u');
  expect(repo.box.exists('u')).toBe(false);
});

test('status.showUntrackedFiles hides nothing', async () => {
  expect(await repository('git config status.showUntrackedFiles no; touch n').files()).toEqual({ n: 'added' });
});

test('odd names keep their bytes', async () => {
  const repo = repository(`touch -- 'a -> b' ' s ' $'x\\ny' é $'l\\xe9' $'l\\xe8' $'m\\xe9' -n`);
  const names = ['a -> b', ' s ', 'x\ny', 'é', 'l\udce9', 'l\udce8', 'm\udce9', '-n'];
  expect(Object.keys(await repo.files()).sort()).toEqual([...names].sort());
  expect(await repo.text('status')).toContain('ADDED        "l\\351"\n');
  expect((await repo.error(['commit', '-m', 'x', 'l\ufffd'])).code).toBe('ambiguous-path');
  await repo.run(['commit', '-m', 'x', '--listed', '--', '"l\\351"']);
  const typed = await repo.box.exec(['bash', '-c', `"$0" git commit -m x -- -n ' s ' $'x\\ny' $'m\\xe9'`, repo.shine]);
  expect(typed.stderr).toBe('');
  expect(Object.keys(await repo.files()).sort()).toEqual(['a -> b', 'l\udce8', 'é']);
});

test("the user's colours, pager, prefixes and diff tool change nothing", async () => {
  const settings =
    'color.ui=always color.diff=always color.branch=always diff.external=false diff.noprefix=true diff.context=0';
  const repo =
    repository(`for s in ${settings} log.decorate=full format.pretty=oneline column.ui=always status.short=true; do
    git config "\${s%=*}" "\${s#*=}"; done; echo 1 >>a`);
  expect(await repo.text('diff a')).toBe('@@ -1 +1,2 @@\n a\n+1');
  expect(await repo.text('branch')).toBe('* main  start');
  expect(await repo.run('log')).toMatchObject([{ subject: 'start', author: 'Test', refs: 'HEAD -> main' }]);
});

test('in a subfolder, rows start at the root, and paths can start at either', async () => {
  const repo = repository(
    'mkdir p; echo f >p/f; echo g >p/g; echo a >p/a; git add .; git commit -qm p; for f in a p/f p/g; do echo 1 >>$f; done',
  );
  const cwd = { cwd: 'p' };
  expect(await repo.files(cwd)).toEqual({ a: 'modified', 'p/f': 'modified', 'p/g': 'modified' });
  expect((await repo.error('restore --yes a', cwd)).code).toBe('no-change');
  await repo.run('restore --yes f p/g', cwd);
  expect(repo.short()).toBe(' M a');
});

test("git's own folder and a dubious owner are not called no repository", async () => {
  const repo = repository();
  expect((await repo.error('status', { cwd: '.git' })).code).toBe('no-work-tree');
  expect(await repo.error('status', { cwd: '..' })).toMatchObject({ code: 'no-repository', status: 2 });
  vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1');
  expect(await repo.error('status')).toMatchObject({
    code: 'bad-repository',
    message: expect.stringContaining('safe.directory'),
  });
});

test('the variables of a git that started Shine are ignored', async () => {
  const repo = repository('echo 1 >>a');
  vi.stubEnv('GIT_INDEX_FILE', repo.box.path('../other-index'));
  vi.stubEnv('GIT_DIR', repo.box.path('../nowhere'));
  vi.stubEnv('GIT_CONFIG_PARAMETERS', "'user.name=Other'");
  await repo.run('commit -m x');
  expect([repo.short(), await repo.run('log -n 1')]).toMatchObject(['', [{ author: 'Other' }]]);
});
