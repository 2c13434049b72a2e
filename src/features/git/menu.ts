import type { Context } from '../../core/app/context.ts';
import { findRepository, gitHere } from './find-repository.ts';
import { isolate } from './untrusted.ts';

/** The git commands that apply here. */
export async function readMenu(ctx: Context): Promise<string[][]> {
  return (await findOffered(ctx)).map((word) => ['git', word]);
}

async function findOffered(ctx: Context): Promise<string[]> {
  const found = await findRepository(await gitHere(ctx));
  if (!found) return ['init', 'clone'];
  const repo = await isolate(found);
  const [{ head, branch, state }, remotes, unmerged] = await Promise.all([
    repo.position(),
    repo.remotes(),
    repo.query('ls-files', '--unmerged'),
  ]);
  if (state !== 'normal' || unmerged) return ['resolve', 'continue', 'abort'];
  const shared = remotes.length > 0 && branch !== null;
  return [
    'status',
    ...(head ? ['branch', 'log'] : []),
    ...(shared ? ['pull'] : []),
    ...(shared && head ? ['push'] : []),
  ];
}
