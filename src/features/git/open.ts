import type { Context } from '../../core/app/context.ts';
import { gitHere, requireRepository } from './find-repository.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

/** The repository for a command that the user gave. Anything else takes `openPassively`. */
export async function openRepository(ctx: Context, git?: Git): Promise<Repository> {
  git ??= await gitHere(ctx);
  const [repo, oldSnapshots] = await Promise.all([
    requireRepository(git),
    git.query('for-each-ref', '--count=1', 'refs/shine/undo'),
  ]);
  if (oldSnapshots) await (await import('./undo/migrate.ts')).migrateSnapshots(repo);
  return repo;
}
