import type { Porcelain } from '../porcelain.ts';
import type { Repository } from '../repository.ts';

/** What "ours" and "theirs" are, each as a branch and a commit. */
export interface Sides {
  ours: string;
  theirs: string;
}

export async function sidesOf(repo: Repository, { branch, head }: Porcelain): Promise<Sides> {
  const at = (name: string, commit: string | null | undefined): string => `${name} ${commit?.slice(0, 7) ?? ''}`.trim();
  const named = async (commit: string | undefined, otherwise: string): Promise<string> => {
    for (const refs of commit ? ['refs/heads/*', 'refs/remotes/*'] : []) {
      const name = await repo.ask('name-rev', '--name-only', '--no-undefined', `--refs=${refs}`, commit ?? '');
      if (name) return name.replace(/^(remotes|heads)\//, '');
    }
    return otherwise;
  };
  const other = async (file: string): Promise<string> => {
    const commit = repo.note(file)?.split('\n')[0];
    return at(await named(commit, 'commit'), commit);
  };
  const ours = at(branch ?? 'HEAD', head);
  switch (repo.state()) {
    case 'rebasing': {
      const rebased = repo.rebaseNote('head-name')?.replace(/^refs\/heads\//, '') ?? 'HEAD';
      const onto = await named(repo.rebaseNote('onto'), 'commit');
      return { ours: `${at(onto, head)} (upstream)`, theirs: `${at(rebased, repo.note('REBASE_HEAD'))} (your commit)` };
    }
    case 'merging':
      return { ours, theirs: await other('MERGE_HEAD') };
    case 'cherry-picking':
      return { ours, theirs: await other('CHERRY_PICK_HEAD') };
    case 'reverting':
      return { ours, theirs: at('the revert of', repo.note('REVERT_HEAD')) };
    case 'applying':
      return { ours, theirs: 'the patch' };
    case 'normal':
      return { ours, theirs: repo.has('SQUASH_MSG') ? 'the squashed commits' : 'the stash' };
  }
}
