import { expect, test } from 'vitest';
import { merging, repository, unborn } from './support.ts';

const SUBMODULE = `git init -q ../s; git -C ../s commit -q --allow-empty -m s; git -c protocol.file.allow=always submodule -q add ../s s`;

test('restore and keep work where names are case-sensitive', async () => {
  const repo = merging();
  await repo.run('resolve f theirs');
  expect(repo.read('f')).toMatch(/^theirs/);
  await repo.run('continue');
  repo.sh('echo 1 >>a; rm b');
  await repo.run('restore --all --yes');
  expect(repo.short()).toBe('');
});

test('undo brings back bytes, modes, links and the index, after a gc and in a new process', async () => {
  const repo =
    repository(`git config core.autocrlf true; printf 'x\\r\\ny\\n' >crlf; head -c 300000 /dev/urandom >secret; chmod 600 secret
    echo staged >a; git add a; echo work >a; chmod 750 a; ln -s $'no\\xe9where' link; touch empty; git rm -q b`);
  const before = repo.state();
  await repo.run('restore --all --yes');
  expect(Object.keys(repo.state().work)).toEqual(['a', 'b']);
  repo.sh('git reflog expire --expire=now --all; git gc -q --prune=now; git fsck --strict');
  expect(await repo.box.json(['git', 'undo'])).toMatchObject({ action: 'restore' });
  expect(repo.state()).toEqual(before);
  expect(repo.sh('git show :a; git stash list; git branch -a; git log --all --format=%s')).toBe(
    'staged\n* main\nstart',
  );
});

test('undo first saves what it overwrites, and older steps have numbers', async () => {
  const repo = repository('echo first >a; echo other >b');
  await repo.run('restore --yes b');
  await repo.run('restore --yes a');
  repo.sh('rm a; mkdir -p a/empty; echo second >a/x');
  await repo.run('undo');
  expect(repo.read('a')).toBe('first\n');
  await repo.run('undo');
  expect(repo.read('a/x')).toBe('second\n');
  expect((await repo.run('undo --list')).map(({ action }) => action)).toEqual(['undo', 'undo', 'restore', 'restore']);
  await repo.run('undo 4');
  expect(repo.read('b')).toBe('other\n');
  expect((await repo.error('undo 9')).code).toBe('usage');
});

test('undo after a commit does not stage the reverse of that commit', async () => {
  const repo = repository('echo lost >a');
  await repo.run('restore --yes a');
  repo.sh('echo new >a; git commit -qam new');
  await repo.run('undo');
  expect([repo.read('a'), repo.short()]).toEqual(['lost\n', ' M a']);
});

test('restore asks, offers a list, and saves a file that changed while it asked', async () => {
  const repo = repository('echo 1 >a; echo 1 >b');
  repo.answers = ['No'];
  expect(await repo.run('restore a')).toBe(null);
  repo.answers = ['MODIFIED  b', () => repo.sh('echo meanwhile >b; echo Yes')];
  expect(await repo.run('restore')).toEqual({ restored: ['b'] });
  await repo.run('undo');
  expect([repo.read('a'), repo.read('b')]).toEqual(['1\n', 'meanwhile\n']);
});

test('new files named like patterns take no other file with them', async () => {
  const repo = repository(
    `echo i >i.ts; git add .; git commit -qm i; echo edit >>i.ts; touch '[id].ts' '*' :a; git add -- ':(literal)*'`,
  );
  await repo.run('restore --yes -- [id].ts * :a');
  expect([repo.short(), repo.read('i.ts')]).toEqual([' M i.ts', 'i\nedit\n']);
});

test('a tracked file named like a pattern is restored alone', async () => {
  const repo = repository(`touch 'f[1].txt' f1.txt; git add .; git commit -qm f; echo 1 | tee f*`);
  await repo.run('restore --yes f[1].txt');
  expect(repo.short()).toBe(' M f1.txt');
});

test('a staged and an untracked new file are restored together', async () => {
  const repo = repository('touch n1 n2; git add n1');
  await repo.run('restore --yes n1 n2');
  expect(repo.short()).toBe('');
});

test('what is in the way is named, never deleted', async () => {
  const repo = repository(
    `mkdir d; touch d/y; git add .; git commit -qm d; rm -r a d; mkdir a; echo work >a/x; echo work >d`,
  );
  const before = repo.state();
  expect(await repo.error('restore --yes a')).toMatchObject({
    code: 'in-the-way',
    message: expect.stringContaining('a/x'),
  });
  expect((await repo.error('restore --yes d/y')).message).toContain('would delete d.');
  await repo.run('restore --all --yes');
  expect(repo.short()).toBe('');
  await repo.run('undo');
  expect(repo.state()).toEqual(before);
  repo.sh('echo x >.git/info/exclude');
  expect((await repo.error('restore --all --yes')).code).toBe('in-the-way');
});

test('nothing is deleted through a link to another folder', async () => {
  const repo = repository('mkdir d ../out; echo staged >d/x; git add d; rm -r d; echo mine >../out/x; ln -s ../out d');
  await repo.run('restore --yes d/x');
  expect([repo.short(), repo.read('../out/x')]).toEqual(['?? d', 'mine\n']);
});

test.each(['sha1', 'sha256'])('all works before the first commit, with %s', async (format) => {
  const repo = unborn(`rm -r .git; git init -q --object-format=${format}; touch a b; git add a`);
  expect(await repo.run('status')).toMatchObject({ branch: 'main', detached: false, head: null });
  expect([await repo.run('log'), (await repo.error('branch x')).code]).toEqual([[], 'no-commit']);
  await repo.run('restore --yes a');
  await repo.run('undo');
  await repo.run('commit -m first b');
  expect([repo.tree(), repo.short()]).toEqual([['b'], 'A  a']);
});

test('a nested repository is neither committed nor deleted', async () => {
  const repo = repository(
    'git init -q n; touch n/work; git init -q m; git -C m commit -q --allow-empty -m m; echo 1 >>a',
  );
  expect((await repo.run('status')).files[2]).toMatchObject({ path: 'n/', note: 'a repository of its own' });
  expect((await repo.error('commit -m x m')).code).toBe('inner-repository');
  await repo.run('commit -m x');
  await repo.run('restore --all --yes');
  expect([repo.tree(), repo.short(), repo.box.exists('n/work')]).toEqual([['a', 'b'], '?? m/\n?? n/', true]);
  expect(repo.said).toContain('n/ is a repository of its own, and was left alone. Work on it from inside.');
});

test('a moved submodule is committed, and edits send the user inside', async () => {
  const repo = repository(`${SUBMODULE}; git commit -qm s; touch s/u`);
  for (const words of ['commit -m x s', 'restore --yes s'])
    expect((await repo.error(words)).message).toContain('inside');
  repo.sh('git add u; git commit -qm u', 's');
  expect((await repo.error('restore --yes s')).message).toContain('git submodule update');
  await repo.run('commit -m moved');
  expect([repo.sh('git rev-parse HEAD:s'), repo.short()]).toEqual([repo.sh('git rev-parse HEAD', 's'), '']);
});

test('a new submodule with work in it is not deleted', async () => {
  const repo = repository(`${SUBMODULE}; echo work >s/u`);
  expect((await repo.error('restore --yes s')).code).toBe('inner-repository');
  await repo.run('restore --all --yes');
  expect(repo.read('s/u')).toBe('work\n');
});

test('a linked working tree has its own state and its own undo, which a gc elsewhere keeps', async () => {
  const repo = merging({ next: 'git worktree add -q -b w ../w' });
  const there = { cwd: '../w' };
  repo.sh('echo mine >a; touch i; git add -N i', '../w');
  expect(await repo.run('status', there)).toMatchObject({ branch: 'w', state: 'normal' });
  await repo.run('restore --all --yes', there);
  expect((await repo.error('undo')).code).toBe('nothing-to-undo');
  repo.sh('git gc -q --prune=now');
  await repo.run('undo', there);
  await repo.run('commit -m mine', there);
  expect(repo.sh('git show w:a')).toBe('mine');
  expect(await repo.run('merge t', there)).toMatchObject({ state: 'merging' });
});
