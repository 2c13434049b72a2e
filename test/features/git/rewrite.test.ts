import { writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { diverged, hook, repository, useGit } from './support.ts';

const GC = 'git reflog expire --expire=now --expire-unreachable=now --all; git gc -q --prune=now';
const THREE = 'for n in 1 2 3; do echo $n >f$n; git add f$n; git commit -qm "c$n" -m "#body $n"; done';
const PUSHED = 'git init -q --bare ../o.git; git remote add origin ../o.git; git push -qu origin main';

const history = (repo) => repo.sh('git log --format=%s');
const everything = (repo) => ({
  ...repo.state(),
  refs: repo.sh(`git for-each-ref refs/heads refs/tags; git rev-parse --symbolic-full-name HEAD HEAD@{0}
    git config --get-regexp ^branch || :; git stash list --format='%H %gs'; ls .git/SQUASH_MSG 2>&1 || :`),
});

test.each([
  ['rebase t', 'oldest'],
  ['rebase t', 'newest'],
  ['merge t', 'newest'],
  ['cherry-pick t~ t', 'oldest'],
  ['revert HEAD~', 'newest'],
])('%s through conflicts is one step, which an undo takes back after a gc, with the %s git', async (words, git) => {
  useGit(git);
  const repo = diverged({
    theirs: 'touch n; git add n; git commit -qm n; sed -i 1s/.*/theirs/ f',
    next: 'sed -i 1s/.*/again/ f; git commit -qam again; echo mine >>b; echo u >u',
  });
  const before = everything(repo);
  let status = await repo.run(`${words} --yes`);
  expect(status.sides).toBeDefined();
  await repo.run('undo');
  expect(everything(repo)).toEqual(before);
  for (status = await repo.run(`${words} --yes`); status.sides; status = await repo.run('continue')) {
    repo.sh('echo resolved $(git rev-list --count HEAD) >f');
  }
  const after = everything(repo);
  repo.sh(GC);
  await repo.run('undo');
  expect(everything(repo)).toEqual(before);
  repo.sh(GC);
  await repo.run('undo');
  expect(everything(repo)).toEqual(after);
  repo.sh('git fsck --strict --no-dangling');
});

test('an undo says what it will do, and refuses where later work would be lost', async () => {
  const repo = diverged({ theirs: 'echo t >t' });
  await repo.run('merge t');
  const merged = everything(repo);
  repo.answers = ['No'];
  await repo.run('undo');
  expect(repo.said.at(-1)).toMatch(/^Undo the merge\? Then main goes back to \w{7} "ours", t is put back/);
  expect(await repo.text('undo --dry-run')).toBe(repo.said.at(-1).split('\n')[0]);
  expect(everything(repo)).toEqual(merged);
  for (const [later, cause, back] of [
    ['echo mine >>t', 'later changes to t', 'git checkout -q -- t'],
    ['git commit -q --allow-empty -m x', 'later commits', 'git reset -q HEAD~'],
    ['git switch -qc other', 'it was on main', 'git switch -q main'],
  ]) {
    repo.sh(later);
    const state = everything(repo);
    expect((await repo.error('undo')).message).toContain(cause);
    expect(everything(repo)).toEqual(state);
    repo.sh(back);
  }
  repo.sh('echo elsewhere >>a');
  await repo.run('undo');
  expect([history(repo), repo.short()]).toEqual(['ours\nbase\nstart', ' M a']);
});

test('a deleted branch comes back with its upstream, and a dropped stash in its place, after a gc', async () => {
  const repo = diverged({
    next: 'git branch -u main t; for n in 1 2 3; do echo $n >a; echo $n >u; git stash -qu -m s$n; done',
  });
  const before = everything(repo);
  await repo.run('stash drop 1');
  await repo.run('branch --delete --force t');
  repo.sh('git gc -q; git reflog expire --expire=now HEAD; git gc -q --prune=now');
  await repo.run('undo');
  await repo.run('undo 3');
  expect(everything(repo)).toEqual(before);
  repo.sh('git fsck --strict --no-dangling');
});

test('the list of a rebase reorders, rewords, squashes, fixes up and drops, and a wrong one changes nothing', async () => {
  const repo = repository(`${THREE}; ${THREE.replace('1 2 3', '4 5 6')}; ${hook('commit-msg', 'echo checked >>"$1"')}`);
  const rebase = (script, words = 'rebase -i HEAD~6') => {
    vi.stubEnv('GIT_SEQUENCE_EDITOR', `sed -i '${script}'`);
    return repo.outcome(words);
  };
  vi.stubEnv('GIT_SEQUENCE_EDITOR', '');
  vi.stubEnv('GIT_EDITOR', '');
  const before = everything(repo);
  expect((await repo.error('rebase -i HEAD~6')).code).toBe('needs-answer');
  await expect(rebase('2s/pick/sqash/')).rejects.toThrow('Line 2: "sqash" is no action');
  await expect(rebase('1s/pick/fixup/')).rejects.toThrow('no commit above it');
  expect((await rebase('d')).result).toBe(null);
  expect(everything(repo)).toEqual(before);
  await rebase('1{h;d}; 2{s/pick/reword/; s/c2$/#2 new/}; 3s/pick/s/; 4s/pick/drop/; 5G; 6s/pick/fixup/');
  expect(repo.sh('git log -3 --format=%B').split(/\n+/)).toEqual([
    'c1',
    '#body 1',
    'c5',
    '#body 5',
    '#2 new',
    '#body 2',
    'c3',
    '#body 3',
    'checked',
  ]);
  expect(repo.tree()).toEqual(['a', 'b', 'f1', 'f2', 'f3', 'f5', 'f6']);
  await repo.run('undo');
  expect(everything(repo)).toEqual(before);
  await rebase('1{s/pick/r/; s/start/root/}', 'rebase --from HEAD~6');
  expect(history(repo)).toBe('c6\nc5\nc4\nc3\nc2\nc1\nroot checked');
});

test('picks skip what is there already, and the resolver says whose side is whose', async () => {
  const repo = diverged({ theirs: `${THREE}; sed -i 1s/.*/theirs/ f` });
  await repo.run('cherry-pick t~2');
  expect(await repo.text('cherry-pick t~2')).toContain('here already');
  await repo.run('cherry-pick t~4..t~');
  expect([history(repo), (await repo.run('status')).state]).toEqual(['c3\nc1\nc2\nours\nbase\nstart', 'normal']);
  await repo.run('revert HEAD~2..HEAD');
  expect(await repo.text('revert HEAD~2')).toContain('gone already');
  const { sides } = await repo.run('cherry-pick t');
  expect([sides.ours, sides.theirs]).toEqual([
    expect.stringMatching(/^main .*your branch/),
    expect.stringMatching(/^t .*picked/),
  ]);
});

test('rewriting what was pushed asks first, and the push then offers a lease that protects others', async () => {
  const repo = repository(`${THREE}; ${PUSHED}; git commit -q --allow-empty -m local`);
  vi.stubEnv('GIT_SEQUENCE_EDITOR', `sed -i '2s/pick/drop/'`);
  await repo.run('rebase -i HEAD~2');
  expect(history(repo)).toMatch(/^c3/);
  for (const words of ['reset HEAD~', 'rebase -i HEAD~2'])
    expect((await repo.error(words)).message).toMatch(/was pushed.*--yes/);
  repo.answers = ['No'];
  await repo.run('commit --amend -m new');
  expect(history(repo)).toMatch(/^c3/);
  await repo.run('commit --amend -m new');
  expect(repo.said.at(-1)).toContain('was pushed');
  expect((await repo.error('push --yes')).message).toContain('shine git push --force-with-lease');
  repo.answers = ['Replace'];
  await repo.run('push');
  expect(repo.sh('git log -1 --format=%s main', '../o.git')).toBe('new');
  expect((await repo.error('undo')).message).toContain('was pushed');

  repo.sh('git clone -q -b main ../o.git ../other; cd ../other; git commit -q --allow-empty -m theirs; git push -q');
  repo.sh('git commit -q --amend -m newer; git fetch -q');
  for (const words of ['push', 'push --force-with-lease'])
    expect((await repo.error(words)).message).toContain('git pull');
  expect(repo.sh('git log -1 --format=%s main', '../o.git')).toBe('theirs');
});

test('picks that would stop halfway at a local change do not begin', async () => {
  for (const edit of ['echo mine >f2', 'echo mine >>a; git add a']) {
    const repo = repository(`git switch -qc t; ${THREE}; git switch -q main; ${edit}`);
    const before = everything(repo);
    expect((await repo.error('cherry-pick main..t')).message).toMatch(/over your changes to (f2|a)\./);
    expect([everything(repo), (await repo.run('status')).state]).toEqual([before, 'normal']);
  }
});

test('a list that is left as it is still asks before it flattens a pushed merge', async () => {
  const repo = diverged({
    theirs: 'echo t >t',
    next: 'git merge -q --no-edit t; touch n; git add n; git commit -qm n',
  });
  repo.sh(PUSHED);
  vi.stubEnv('GIT_SEQUENCE_EDITOR', `grep -q 'without its 1 merge'`);
  expect((await repo.error('rebase -i HEAD~3')).message).toContain('pushed');
});

test('a fixup goes to the commit with just that subject, before one that starts with it', async () => {
  const repo = repository(`git config rebase.autoSquash true
    n=0; for subject in 'Add it twice' 'Add it' 'fixup! Add it'; do touch f$((++n)); git add .; git commit -qm "$subject"; done`);
  vi.stubEnv('GIT_SEQUENCE_EDITOR', 'true');
  await repo.run('rebase -i HEAD~3');
  expect(repo.sh('git show --format=%s --name-only')).toBe('Add it\n\nf2\nf3');
});

test.each(['oldest', 'newest'])(
  'a rebase that its hook refuses leaves the edits in place, with the %s git',
  async (git) => {
    useGit(git);
    const repo = diverged({
      theirs: 'echo t >t',
      next: `${hook('pre-rebase', 'echo not today; exit 1')}; echo staged >>a; git add a; echo mine >>a`,
    });
    const before = everything(repo);
    expect((await repo.error('rebase t --yes')).message).toContain('not today');
    expect((await repo.run('status')).state).toBe('normal');
    expect(everything(repo)).toMatchObject({ work: before.work, refs: before.refs });
  },
);

test.each([
  ['latin1', '\r\n'],
  ['utf16le', '\r\n'],
  ['utf8', '\r'],
])('a template in %s with the line end %j reads like a clean one', async (encoding, end) => {
  const repo = repository('git config commit.template ../template; echo 2 >>a');
  const text = `${encoding === 'utf16le' ? '\ufeff' : ''}Subject\n\n# a hint\nRésumé\n`.replaceAll('\n', end);
  writeFileSync(repo.box.path('../template'), text, encoding);
  repo.answers = ['Mine'];
  await repo.run('commit');
  expect(repo.sh('git log -1 --format=%B')).toBe('Mine\n\nRésumé');
});

test('a stash of chosen files holds those alone, and git itself can pop it', async () => {
  const repo = repository(
    'touch c; git add c; git commit -qm c; git rm -q a; echo 1 >>b; git add b; echo 2 >>b; echo c >c; git add c; echo n >"*"; echo o >o',
  );
  const before = repo.state();
  await repo.run('stash push -m part -- a b *');
  expect([repo.short(), repo.sh('git diff --name-only HEAD stash')]).toEqual(['M  c\n?? o', 'a\nb']);
  repo.sh('git reset -q; git stash pop -q --index; git add c');
  expect(repo.state()).toEqual(before);
});

test('a merge can keep its commit or be squashed, and a tag can be annotated', async () => {
  const repo = repository(`git switch -qc t; ${THREE}; git switch -q main`);
  expect(await repo.text('merge --squash t')).toBe('Squashed t. Next: shine git commit');
  await repo.run('undo');
  await repo.run('merge --no-ff t');
  expect(repo.sh('git log -1 --format=%P')).toMatch(/^\w+ \w+$/);
  await repo.run('tag -m first v1 t');
  expect((await repo.run('tag')).tags).toEqual([{ name: 'v1', commit: repo.sh('git rev-parse t'), subject: 'first' }]);
  expect((await repo.error('tag v1')).code).toBe('tag-exists');
});
