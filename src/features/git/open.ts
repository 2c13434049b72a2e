import type { Context } from '../../core/app/context.ts';
import { gitHere, requireRepository } from './find-repository.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

/** The repository for a command that the user gave. Anything else takes `openPassively`. */
export async function openRepository(ctx: Context, git?: Git): Promise<Repository> {
  const repo = await requireRepository(git ?? (await gitHere(ctx)), { withRefs: true });
  if (repo.location.hasOldSnapshots) await (await import('./undo/migrate.ts')).migrateSnapshots(repo);
  return repo;
}
