import { dirname, join, resolve } from 'node:path';
import { ancestors, isFile, tryStat } from '../../../base/fs/paths.ts';
import { readTextFile } from '../../../base/fs/text-file.ts';

/**
 * The inputs of a build that asks git for its commit, branch or tags. Git's other files change whenever it is asked
 * anything.
 */
export function findCommitFiles(root: string): string[] {
  const dotGit = ancestors(root)
    .map((folder) => join(folder, '.git'))
    .find(tryStat);
  if (!dotGit) return [];
  /** In a linked work tree these files name the folders. */
  const follow = (file: string): string | undefined =>
    isFile(file)
      ? resolve(
          dirname(file),
          readTextFile(file)
            .text.replace(/^gitdir:/, '')
            .trim(),
        )
      : undefined;
  const own = follow(dotGit) ?? dotGit;
  const common = follow(join(own, 'commondir')) ?? own;
  return [
    join(own, 'HEAD'),
    ...['refs/heads', 'refs/tags', 'packed-refs', 'reftable'].map((name) => join(common, name)),
  ];
}
