import { expect, test } from 'vitest';
import { startEditor } from '../../support/index.ts';
import { merging, repository, SUBMODULE, useGit, useReftable } from './support.ts';

/** Has a repository and its submodule run a program, which leaves the file `../ran`, wherever git offers to. */
const CONFIGURE = `printf '#!/bin/sh\\necho "$0 $*" >>"%s/../ran"; cat\\n' "$PWD" >../program; chmod +x ../program
  program=$PWD/../program
  for folder in . s; do (cd $folder
    for key in filter.x.clean filter.x.smudge diff.x.textconv diff.external core.sshCommand; do
      git config $key "$program"
    done
    git config core.fsmonitor "$program </dev/null"
    mkdir -p "$(git rev-parse --git-path info)"; echo '* filter=x diff=x' >"$(git rev-parse --git-path info/attributes)"
    touch -d tomorrow a
  ) done`;

test.each([
  ['the oldest git', () => useGit('oldest')],
  ['reftable', useReftable],
])('completion, the menu and a refresh run nothing of an untrusted repository, with %s', async (_, use) => {
  use();
  const repo = merging({ base: SUBMODULE });
  repo.sh(`git remote add origin ../none; echo edit >b; ${CONFIGURE}`);
  const editor = await startEditor(repo.box);
  const offers = (line, word) =>
    editor.until(`return vim.list_contains(vim.fn.getcompletion('Shine git ${line} ', 'cmdline'), '${word}')`);
  await offers('resolve', 'f');
  await offers('switch', 't');
  await offers('push', 'origin');
  expect(JSON.stringify(await editor.run('menu'))).toContain('continue');
  expect((await repo.run('refresh')).rows).toBe('m.mb\n');
  expect((await repo.run('refresh conflicts')).rows).toMatchObject([{ path: 'f' }]);
  expect((await repo.run('refresh branches')).lines).toEqual(['* main  ours', '  t     theirs']);
  expect((await repo.run('refresh diff b')).hunks[0].lines).toContain('+edit');
  expect(repo.box.exists('../ran')).toBe(false);
  await repo.box.shine(['trust']);
  await repo.run('refresh');
  expect(repo.box.exists('../ran')).toBe(true);
});

test('a refresh fetches no object that a partial clone lacks', async () => {
  const repo = repository(`echo edit >a; rm -f .git/objects/$(git rev-parse :a | sed 's|..|&/|')
    git config core.repositoryFormatVersion 1; git config extensions.partialClone origin
    git remote add origin ../none; git config remote.origin.uploadPack 'touch ../ran; :'`);
  await repo.error('refresh diff a');
  expect(repo.box.exists('../ran')).toBe(false);
  await repo.error('diff a');
  expect(repo.box.exists('../ran')).toBe(true);
});

test('a refresh of an untrusted working tree shows what the status does', async () => {
  const repo = repository(`git branch 'a"b'; git worktree add -q --track -b w ../w 'a"b'; git config core.fileMode false
    echo secret >.git/info/exclude; cd ../w; git commit -q --allow-empty -m x; chmod +x a; touch secret n`);
  const there = { cwd: '../w' };
  const shown = await repo.run('refresh', there);
  expect(shown).toMatchObject({ headline: 'On w | a"b: 1 ahead', rows: 'a.an\n' });
  expect(shown).toEqual((await repo.outcome('status', there)).view().data);
});

test('an untrusted repository does not borrow the trust of the folder that it names as its working tree', async () => {
  const repo = repository(`git init -q inner; cd inner; git config core.worktree "$OLDPWD"
    git config core.fsmonitor "touch '$OLDPWD/../ran'; :"`);
  await repo.box.shine(['trust', '.']);
  await repo.box.shine(['trust', '--revoke', 'inner']);
  await repo.run('refresh', { cwd: 'inner' });
  expect(repo.box.exists('../ran')).toBe(false);
  await repo.run('status', { cwd: 'inner' });
  expect(repo.box.exists('../ran')).toBe(true);
});
