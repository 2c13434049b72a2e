import { spawn } from 'node:child_process';
import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { maskSecrets } from '../../../src/features/git/remote/urls.ts';
import { startEditor } from '../../support/index.ts';
import { hook, merging, processesOf, repository, SUBMODULE, useGit } from './support.ts';

const BARE = 'git init -q --bare ../remote.git; git remote add origin ../remote.git';

/** A server of the test's own on loopback, which the repository has as its origin. */
async function serve(repo, answer) {
  const server = createServer(answer);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  repo.sh(`git remote add origin http://127.0.0.1:${server.address().port}/remote.git; git config http.proxy ''`);
}

test('push, clone, fetch, pull and remote branches, against a bare repository', async () => {
  const repo = repository();
  const other = { cwd: '../remote' };
  expect((await repo.error('push')).code).toBe('no-remote');
  repo.sh(BARE);
  expect((await repo.error('pull')).code).toBe('no-upstream');
  expect(await repo.run('push')).toMatchObject({ upstream: 'origin/main', summary: 'Pushed main to origin' });
  expect(await repo.text('push')).toBe('Nothing to push');
  expect(await repo.run(['clone', `file://${repo.box.base}/remote.git`], { cwd: '..' })).toEqual({
    root: repo.box.path('../remote'),
  });
  expect(repo.said.join('\n')).toMatch(/objects \d+%/);
  repo.sh('echo theirs >a; git commit -qam theirs; git push -q origin main main:topic', other.cwd);
  repo.sh('echo ours >b; git commit -qam ours');
  expect(await repo.error('push')).toMatchObject({ status: 1, message: expect.stringContaining('shine git pull') });
  expect(await repo.run('fetch')).toMatchObject({ ahead: 1, behind: 1 });
  expect(await repo.text('status')).toContain('On main | origin/main: 1 ahead, 1 behind');
  expect(await repo.run('pull')).toMatchObject({ ahead: 2, behind: 0 });
  expect((await repo.run('branch', other)).branches.map(({ name }) => name)).toEqual([
    'main',
    'origin/main',
    'origin/topic',
  ]);
  expect(await repo.run('switch topic')).toMatchObject({ branch: 'topic', upstream: 'origin/topic' });
  expect(await repo.run('switch origin/main')).toMatchObject({ branch: 'main' });
  await repo.run('push');
  repo.sh('git config pull.rebase true; echo clash >b; git commit -qam clash', other.cwd);
  expect(await repo.outcome('pull', other)).toMatchObject({ status: 1, result: { state: 'rebasing' } });
  expect((await repo.error('clone nowhere')).message).toContain('does not exist');
});

test('a clone of an empty repository pulls its first commit, and pull.ff is followed', async () => {
  const repo = repository(`${BARE}; git clone -q ../remote.git ../empty 2>&1; git push -q -u origin main`);
  const there = { cwd: '../empty' };
  expect(await repo.run('pull', there)).toMatchObject({ head: repo.sh('git rev-parse HEAD') });
  repo.sh('git commit -q --allow-empty -m theirs; git push -q');
  repo.sh('git commit -q --allow-empty -m ours; git config pull.ff only', there.cwd);
  expect((await repo.error('pull', there)).message).toContain('fast-forward');
  repo.sh('git config --unset pull.ff', there.cwd);
  await repo.run('pull', there);
  expect(repo.sh('git log -1 --format=%s', there.cwd)).toBe("Merge remote-tracking branch 'origin/main'");
});

const OURS = 'echo ours >b; git commit -qam ours';
test.each([
  ['pull.rebase=true', ':'],
  ['pull.rebase=true', 'echo edit >b'],
  ['pull.rebase=true pull.ff=only', OURS],
  ['pull.rebase=true branch.main.rebase=no', OURS],
  ['pull.rebase=true rebase.autoStash=true', `${OURS}; echo edit >b`],
  ['pull.rebase=true branch.main.merge=refs/heads/t', OURS],
  ['pull.rebase=true', `git pull -q; ${OURS}; (cd "$1"; git reset -q --hard HEAD~2; git commit -q --allow-empty -m x)`],
  ['pull.rebase=nonsense', OURS],
  ['pull.ff=false', ':'],
])('a pull does what git does with %s (%s)', async (settings, script) => {
  const config = settings.replace(/(\S+)=(\S+)/g, 'git config --add $1 $2;');
  const results = [];
  for (const own of [false, true]) {
    const repo = repository(`git clone -q . ../copy; echo theirs >a; git commit -qam theirs; git branch t
      git commit -q --allow-empty -m more; git branch -f t $(git commit-tree -p t -m side t^{tree}); set -- "$PWD"
      cd ../copy; ${config} ${script}; mkdir -p .git/hooks; ${hook('post-merge', 'touch merged')}`);
    if (own) await repo.outcome('pull', { cwd: '../copy' }).catch(() => {});
    else repo.sh('git pull --no-edit || :', '../copy');
    results.push(repo.sh('git log --topo-order --format=%T; git status -s', '../copy'));
  }
  expect(results[1]).toBe(results[0]);
});

test("a pull works in another user's repository that safe.directory allows", async () => {
  const repo = repository(`git clone -q . ../copy; echo new >a; git commit -qam new
    git config --global safe.directory "$(cd ../copy; pwd)"
    git -C ../copy config remote.origin.uploadPack 'GIT_TEST_ASSUME_DIFFERENT_OWNER=0 git upload-pack'`);
  vi.stubEnv('GIT_TEST_ASSUME_DIFFERENT_OWNER', '1');
  await repo.run('pull', { cwd: '../copy' });
  expect(repo.read('../copy/a')).toBe('new\n');
});

const COMMIT = 'git commit -q --allow-empty -m more';
const branchesIn = (repo, folder) => repo.sh('git for-each-ref --format="%(refname:short) %(subject)"', folder);

test.each(['oldest', 'newest'])('push asks where to go if the upstream has another name (%s git)', async (end) => {
  useGit(end);
  const repo = repository(`${BARE}; git push -qu origin main; git switch -qc fix origin/main; ${COMMIT}`);
  expect((await repo.error('push')).message).toContain('git push origin HEAD:main');
  repo.answers = ['Push to fix'];
  expect(await repo.run('push')).toMatchObject({ upstream: 'origin/fix', ahead: 0 });
  expect(branchesIn(repo, '../remote.git')).toBe('fix more\nmain start');
  repo.sh('git branch -qu origin/main; git config push.default upstream');
  expect(await repo.run('push')).toMatchObject({ upstream: 'origin/main', ahead: 0 });
});

test('push names what it sent, and says when the branch is still ahead', async () => {
  const repo = repository(`${BARE}; git push -qu origin main; ${COMMIT}; git branch o
    git config remote.origin.push refs/heads/o`);
  expect(await repo.text('push')).toBe('Pushed o to origin. main is still 1 ahead of its upstream, origin/main');
});

test.each([
  ['a URL as the remote', 'git push -qu ../fork.git main', '', 'main more'],
  ['pushRemote', 'git config branch.main.pushRemote ../fork.git', '', 'main more'],
  ['a refspec', 'git config remote.origin.push HEAD:refs/for/main', 'for/main more', ''],
  ['matching', 'git branch o; git push -qu origin o main; git config push.default matching', 'main more\no start', ''],
])('push follows %s', async (_, script, origin, fork) => {
  const repo = repository(`${BARE}; git init -q --bare ../fork.git; ${script}; ${COMMIT}; git branch -f o`);
  await repo.run('push');
  expect([branchesIn(repo, '../remote.git'), branchesIn(repo, '../fork.git')]).toEqual([origin, fork]);
});

test.each(['false', 'true'])(
  'a shallow clone pulls a branch that it does not track (pull.rebase=%s)',
  async (rebase) => {
    useGit('newest');
    const repo = repository('git clone -q --depth 1 "file://$PWD" ../shallow');
    const there = { cwd: '../shallow' };
    repo.sh(`git config pull.rebase ${rebase}; git switch -qc t; git push -qu origin t; ${COMMIT}`, there.cwd);
    repo.sh('git switch -q t; echo new >a; git commit -qam new; git switch -q main');
    await repo.run('pull', there);
    expect(repo.read('../shallow/a')).toBe('new\n');
    repo.sh('git branch -qD t');
    expect((await repo.error('pull', there)).code).toBe('no-upstream');
  },
);

test.each([
  ['true', 'new\n'],
  ['false', 'a\n'],
])('with submodule.recurse=%s, a commit after a pull does not rewind a submodule', async (recurse, text) => {
  const repo = repository(`git config --global protocol.file.allow always; ${SUBMODULE}; git commit -qm s
    git clone -q --recurse-submodules -c submodule.recurse=${recurse} . ../copy
    echo new >../inner/a; git -C ../inner commit -qam new; git -C s pull -q; git commit -qam moved; touch ../copy/note`);
  await repo.run('pull', { cwd: '../copy' });
  await repo.run('commit -m note', { cwd: '../copy' });
  expect([repo.sh('git rev-parse HEAD:s', '../copy'), repo.read('../copy/s/a')]).toEqual([
    repo.sh('git rev-parse HEAD:s'),
    text,
  ]);
});

test("a second remote's branch gets a local one of its own", async () => {
  const repo = repository(`${BARE}; git push -qu origin main; git clone -q --bare . ../fork.git
    git remote add -f fork ../fork.git 2>&1`);
  for (const [name, branch] of [
    ['fork/main', 'fork-main'],
    ['origin/main', 'main'],
    ['fork/main', 'fork-main'],
  ]) {
    expect(await repo.run(`switch ${name}`)).toMatchObject({ branch, upstream: name });
  }
});

test('a clone whose post-checkout hook fails is still a clone', async () => {
  const repo = repository(`${hook('post-checkout', 'exit 2')}; git config --global core.hooksPath "$PWD/.git/hooks"`);
  expect(await repo.run('clone . ../copy')).toEqual({ root: repo.box.path('../copy') });
  expect(repo.said.join()).toContain('post-checkout hook');
});

test('the menu offers what applies, and init starts a repository', async () => {
  const repo = merging({ next: 'mkdir ../plain' });
  const menu = async (cwd) => {
    const { entries } = await repo.box.json(['menu'], { cwd });
    return entries.flatMap(({ words }) => (words[0] === 'git' ? words[1] : [])).join(' ');
  };
  expect([await menu('.'), await menu('../plain')]).toEqual(['resolve continue abort', 'init clone']);
  await repo.run('init', { cwd: '../plain' });
  expect((await repo.error('init')).code).toBe('has-repository');
  repo.sh('git merge --abort');
  expect([await menu('.'), await menu('../plain')]).toEqual(['status branch log', 'status']);
  repo.sh(BARE);
  expect(await menu('.')).toBe('status branch log pull push');
});

test("every remote is listed with no secret, and the field remote follows the guideline's rules", async () => {
  const repo = repository('git remote add origin https://user:token@example.com/x.git');
  const remote = async () => (await repo.run('status')).remote;
  expect(await remote()).toBe('https://example.com/x.git');
  repo.sh('git remote set-url --push origin https://token@example.com/y.git');
  expect(await remote()).toBe(null);
  repo.sh('git config --unset remote.origin.pushurl; git remote add other git@example.com:x.git');
  expect(await remote()).toBe(null);
  expect(await repo.text('repos')).toBe(
    `${repo.box.dir}\n  origin  https://example.com/x.git\n  other   git@example.com:x.git`,
  );
  repo.sh('git remote remove origin');
  expect(await repo.run('repos')).toMatchObject([{ path: repo.box.dir, remote: null, remotes: [{ name: 'other' }] }]);
});

test.each([
  ['https://me:p@ss/w?rd@host/x', 'https://host/x'],
  ["https://me:it's@host/x", 'https://host/x'],
  ['https://host:8443/a@b', 'https://host:8443/a@b'],
  ['ssh://git:secret@host/x', 'ssh://git@host/x'],
  ['https://host/x?token=secret', 'https://host/x?***'],
  ["for 'http://token@host/x': no", "for 'http://host/x': no"],
])('%s is shown as %s', (text, shown) => {
  expect(maskSecrets(text)).toBe(shown);
});

test('a password is asked for in Neovim and in a terminal, and with nobody to ask that fails', async () => {
  const repo = repository('git clone -q --bare . ../remote.git');
  await serve(repo, (request, response) => {
    if (request.headers.authorization !== `Basic ${btoa('me:s3cret')}`) {
      return response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="test"' }).end();
    }
    // Git's plain protocol needs only files.
    const path = request.url.split('?')[0];
    return repo.box.exists(`..${path}`)
      ? spawn('cat', [repo.box.path(`..${path}`)]).stdout.pipe(response)
      : response.writeHead(404).end();
  });
  repo.sh('git update-server-info', '../remote.git');
  expect(await repo.error('fetch')).toMatchObject({ status: 1, message: expect.stringContaining('needs a login') });

  const editor = await startEditor(repo.box, { ui: true });
  const prompt = (text) => editor.until(`return vim.fn.getcmdprompt():find('${text}')`);
  await editor.type('git fetch');
  await prompt('Username');
  await editor.keys('me<CR>');
  await prompt('Password');
  await editor.keys('s3cret');
  expect(await editor.screen()).not.toContain('s3cret');
  await editor.keys('<CR>');
  expect(await editor.event('ShineGitChanged')).toMatchObject({ action: 'fetch' });
  expect(repo.sh('git branch -r')).toContain('origin/main');

  await editor.lua(`vim.cmd.enew() vim.fn.jobstart({ ..., 'git', 'fetch' }, { term = true })`, repo.shine);
  for (const [question, answer] of [
    ['Username', 'me\r'],
    ['Password', 's3cret\r'],
    ['Fetched', ''],
  ]) {
    await editor.until(async () => (await editor.lines()).join('').includes(question));
    if (answer) await editor.lua('vim.fn.chansend(vim.bo.channel, ...)', answer);
  }
});

test("ssh's passphrase reaches the user too", async () => {
  const repo = repository(`ssh-keygen -q -t ed25519 -a 1 -N s3cret -f ../key; echo 1 >>a
    git config gpg.format ssh; git config user.signingKey ../key; git config commit.gpgSign true`);
  const editor = await startEditor(repo.box, { ui: true });
  await editor.type('git commit -m signed');
  await editor.until(`return vim.fn.getcmdprompt():find('passphrase')`);
  await editor.keys('s3cret<CR>');
  await editor.event('ShineGitChanged');
  expect(repo.sh('git cat-file commit HEAD')).toContain('BEGIN SSH SIGNATURE');
});

test('a server that never answers is given up on, or stopped with no process left', async () => {
  const repo = repository();
  let requests = 0;
  await serve(repo, () => requests++);
  const editor = await startEditor(repo.box, { env: { no_proxy: '127.0.0.1' } });
  for (const [at, words] of ['fetch', 'push', `clone ${repo.sh('git remote get-url origin')} copy`].entries()) {
    const kind = `git ${words.split(' ')[0]}`;
    await editor.type(`git ${words}`);
    await expect.poll(() => requests).toBe(at + 1);
    expect(await editor.lua(`return require('shine').status()`)).toContain(kind);
    expect(await editor.run('stop')).toMatchObject({ stopped: [{ kind }] });
    expect(processesOf(repo.box).filter(({ name }) => name.startsWith('git'))).toEqual([]);
  }
  expect([repo.box.exists('copy'), (await repo.run('status')).upstream]).toEqual([false, null]);
  repo.box.write({ '../config/shine/shine.config': 'git.stallSeconds=1' });
  expect((await repo.error('fetch')).message).toContain('stopped answering');
});
