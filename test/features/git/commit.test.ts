import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hook, repository, unborn } from './support.ts';

test('commit takes the selection as it is on disk, and other staged work stays staged', async () => {
  const repo = repository('echo staged >a; echo staged >b; git add .; echo work >a; echo work >b; touch n');
  const { commit } = await repo.run('commit -m subject -m body a');
  expect([commit, repo.sh('git log -1 --format=%B')]).toEqual([repo.sh('git rev-parse HEAD'), 'subject\n\nbody']);
  expect([repo.sh('git show HEAD:a HEAD:b :b'), repo.short()]).toEqual(['work\nb\nstaged', 'MM b\n?? n']);
});

test('amend replaces the last commit, and keeps its message unless given one', async () => {
  const repo = repository('echo 1 >>a; echo 1 >>b');
  await repo.run('commit --amend a');
  expect([repo.sh('git log --format=%s'), repo.short()]).toEqual(['start', ' M b']);
  await repo.run('commit --amend -m other --listed');
  expect([repo.sh('git log --format=%s'), repo.short()]).toEqual(['other', ' M b']);
});

test('a message keeps its letters under i18n.commitEncoding', async () => {
  const repo = repository(`git config i18n.commitEncoding ISO-8859-1; git commit -q --amend -m $'caf\\xe9'`);
  const subject = () => repo.sh('git log -1 --encoding=UTF-8 --format=%s');
  await repo.run('commit --amend');
  expect(subject()).toBe('café');
  await repo.run('commit --amend -m 日本');
  expect(subject()).toBe('日本');
});

test('bad usage changes nothing', async () => {
  const repo = repository('echo 1 >>a');
  for (const [words, code] of [
    ['commit', 'needs-answer'],
    [['commit', '-m', ' '], 'usage'],
    ['commit -m x b', 'no-change'],
    [['commit', '-m', 'x', ''], 'no-change'],
    ['commit -m x --staged a', 'usage'],
    ['restore a', 'needs-answer'],
    ['restore --yes', 'needs-answer'],
    ['restore --yes --all a', 'usage'],
    ['restore --yes ..', 'no-change'],
    ['undo', 'nothing-to-undo'],
    ['continue', 'no-operation'],
    ['abort', 'no-operation'],
    ['log -n 0', 'usage'],
  ]) {
    expect(await repo.error(words), String(words)).toMatchObject({ code, status: 2 });
  }
  expect([repo.short(), repo.sh('git rev-list --count HEAD')]).toEqual([' M a', '1']);
});

test('a staged mode survives where the file system keeps none', async () => {
  const repo = repository('git config core.fileMode false; git update-index --chmod=+x a; echo 1 >>a');
  await repo.run('commit -m x');
  expect([repo.sh('git ls-tree HEAD a').slice(0, 6), repo.short()]).toEqual(['100755', '']);
});

test('a staged deletion or rename is committed', async () => {
  const repo = repository('git rm -q a; git mv b z');
  await repo.run('commit -m x a b z');
  expect([repo.tree(), repo.short()]).toEqual([['z'], '']);
});

test('a STAGED ONLY row is committed with others, and goes', async () => {
  const repo = repository('echo n >n; git add n; rm n; echo 1 >>a');
  await repo.run('commit -m x a n');
  expect([repo.tree(), repo.short()]).toEqual([['a', 'b'], '']);
});

test('a file that is now ignored leaves git, with its secret', async () => {
  const repo = repository('echo a >.gitignore; git rm -q --cached a; echo secret >>a');
  expect(await repo.files()).toMatchObject({ a: 'deleted' });
  await repo.run('commit -m x');
  expect([repo.tree(), repo.read('a')]).toEqual([['.gitignore', 'b'], 'a\nsecret\n']);
});

test('with nothing selected, nothing runs', async () => {
  const repo = repository('echo 1 >>a; git add a; touch u');
  expect(await repo.run('commit -m x --listed')).toMatchObject({ commit: null });
  expect(await repo.run('restore --yes --listed')).toEqual({ restored: [] });
  expect(await repo.run('stage --listed')).toEqual({ files: [] });
  expect(repo.short()).toBe('M  a\n?? u');
});

test.each([
  ['hook', hook('pre-commit', 'git add b; echo not today >&2; exit 1'), 'not today'],
  ['signature', 'git config commit.gpgSign true; git config gpg.program false', 'gpg failed'],
])('after a failed %s the index is as it was, and the message is kept', async (_, setUp, output) => {
  const repo = repository(`echo staged >a; git add a; echo work >a; echo 1 >>b; ${setUp}`);
  const index = readFileSync(repo.box.path('.git/index'));
  expect(await repo.error(['commit', '-m', 'mine\n\nbody', 'a'])).toMatchObject({ code: 'git-failed', status: 1 });
  expect(readFileSync(repo.box.path('.git/index')).equals(index)).toBe(true);
  expect(repo.said.join('')).toContain(output);
  repo.sh('rm -f .git/hooks/*; git config commit.gpgSign false');
  repo.answers = ['again'];
  await repo.run('commit a');
  expect([repo.sh('git log -1 --format=%B'), repo.box.exists('.git/SHINE_COMMIT_MSG')]).toEqual([
    'again\n\nbody',
    false,
  ]);
});

test('a commit is signed', async () => {
  const repo = repository(`ssh-keygen -q -t ed25519 -N '' -f ../key; echo 1 >>a
    git config gpg.format ssh; git config user.signingKey ../key; git config commit.gpgSign true`);
  await repo.run('commit -m x');
  expect(repo.sh('git cat-file commit HEAD')).toContain('BEGIN SSH SIGNATURE');
});

test('a hook that formats leaves a clean status', async () => {
  const repo = repository(
    `echo 1 >>a; touch s; git add s; ${hook('pre-commit', 'echo fmt >a; echo fmt >b; git add a b')}`,
  );
  await repo.run('commit -m x a');
  expect([repo.sh('git show HEAD:a'), repo.short()]).toEqual(['fmt', 'A  s']);
});

test("a hook's own patterns match", async () => {
  const repo = repository(`touch x.js; ${hook('pre-commit', 'git diff --cached --name-only -- "*.js" >../seen')}`);
  await repo.run('commit -m x');
  expect(repo.read('../seen')).toBe('x.js\n');
});

test('a file becomes a folder, and a folder a link', async () => {
  const repo = repository(
    'mkdir d; echo y >d/y; git add .; git commit -qm d; rm -r a d; mkdir a; echo x >a/x; ln -s a d',
  );
  expect(await repo.error('commit -m x a/x')).toMatchObject({ code: 'in-the-way' });
  await repo.run('commit -m x');
  expect([repo.tree(), repo.short()]).toEqual([['a/x', 'b', 'd'], '']);
});

test('a sparse checkout keeps the files outside its cone', async () => {
  const repo = repository(
    'mkdir i o; touch i/1 o/1; git add .; git commit -qm x; git sparse-checkout set i; mkdir o; echo n >o/n',
  );
  await repo.run('commit -m x');
  expect([repo.tree(), repo.short()]).toEqual([['a', 'b', 'i/1', 'o/1', 'o/n'], '']);
});

test('paths past the limit of a command line take a fixed number of processes', async () => {
  const processesFor = async (count) => {
    const repo = repository(
      `d=$(printf 'x%.0s' {1..240}); mkdir -p $d/$d/$d/$d; cd $d/$d/$d/$d; seq ${count} | xargs touch`,
    );
    process.env.GIT_TRACE = repo.box.path('../trace');
    try {
      const paths = Object.keys(await repo.files());
      for (const words of [['restore', '--yes', ...paths], 'undo', ['commit', '-m', 'x', ...paths]])
        await repo.run(words);
    } finally {
      delete process.env.GIT_TRACE;
    }
    expect([repo.tree().length, repo.short()]).toEqual([count + 2, '']);
    return repo.read('../trace').match(/built-in: /g).length;
  };
  expect(await processesFor(2900)).toBe(await processesFor(2));
});

test('index.lock is reported and left alone, and status never takes it', async () => {
  const repo = repository('echo 1 >>a; touch -d 2001-01-01 b');
  const index = readFileSync(repo.box.path('.git/index'));
  await repo.run('status');
  expect(readFileSync(repo.box.path('.git/index')).equals(index)).toBe(true);
  repo.sh('touch .git/index.lock');
  for (const words of ['commit -m x', 'restore --all --yes', 'stage']) {
    expect(await repo.error(words)).toMatchObject({ code: 'git-busy', message: expect.stringContaining('index.lock') });
  }
  expect([await repo.files(), repo.box.exists('.git/index.lock')]).toEqual([{ a: 'modified' }, true]);
  expect(repo.sh('git rev-list --count HEAD')).toBe('1');
});

test('a message may start with #', async () => {
  const repo = repository('git config commit.cleanup strip; echo 1 >>a');
  await repo.run(['commit', '-m', '#12 fix']);
  expect(repo.sh('git log -1 --format=%s')).toBe('#12 fix');
});

test('a hook that hangs can be stopped, before or after the commit exists', async () => {
  for (const [name, left] of [
    ['pre-commit', ' M a'],
    ['post-commit', ''],
  ]) {
    const repo = repository(`echo 1 >>a; ${hook(name, 'touch ../reached; exec sleep 600')}`);
    const stopper = new AbortController();
    const failed = repo.error('commit -m x', { signal: stopper.signal });
    await expect.poll(() => repo.box.exists('../reached')).toBe(true);
    stopper.abort();
    expect([(await failed).code, repo.short()]).toEqual(['stopped', left]);
  }
});

test('commands that come at once take turns', async () => {
  const repo = unborn('touch 1 2 3');
  await Promise.all(['1', '2', '3'].map((name) => repo.run(`commit -m ${name} ${name}`)));
  expect([repo.tree(), repo.sh('git rev-list --count HEAD'), repo.short()]).toEqual([['1', '2', '3'], '3', '']);
});

test('files and hunks are staged and unstaged, and --staged commits just those', async () => {
  const repo = repository(`printf '%s\\r\\n' {1..30} >f; printf 'l\\xe9' >>f; git add f; git commit -qm f
    sed -i '1s/^/top\\n/; 15d' f; printf '!' >>f; echo n >n; rm b`);
  const staged = () => repo.sh('git diff --cached --numstat');
  const { hunks } = await repo.run('diff --unstaged f');
  expect(hunks).toHaveLength(3);
  await repo.run(`stage --hunk ${hunks[2].id} f`);
  await repo.run('stage --hunk 2 f');
  expect(staged()).toBe('1\t2\tf');
  expect((await repo.error(`stage --hunk ${hunks[2].id} f`)).code).toBe('no-hunk');
  await repo.run('unstage --hunk 2 f');
  expect(staged()).toBe('0\t1\tf');
  await repo.run('stage --hunk 1 n');
  await repo.run('stage b');
  await repo.run('commit --staged -m x');
  expect([repo.tree(), repo.short(), repo.sh('git diff --numstat')]).toEqual([['a', 'f', 'n'], ' M f', '2\t1\tf']);
  for (let left = 2; left > 0; left--) await repo.run('stage --hunk 1 f');
  expect(repo.short()).toBe('M  f');
  await repo.run('unstage');
  expect(repo.short()).toBe(' M f');
});

test('unstaging what only the index has can be undone', async () => {
  const repo = repository('echo staged >a; git add a; echo work >a');
  await repo.run('unstage a');
  repo.sh('echo later >a');
  await repo.run('undo');
  expect([repo.sh('git show :a'), repo.read('a')]).toEqual(['staged', 'later\n']);
});
