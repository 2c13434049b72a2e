import type { Context } from '../../core/app/context.ts';
import { findRepository, gitHere } from './repository.ts';

/** The git commands that apply here. It reads refs and the index only, which runs nothing from the repository. */
export async function menuOf(ctx: Context): Promise<string[][]> {
  return (await offered(ctx)).map((word) => ['git', word]);
}

async function offered(ctx: Context): Promise<string[]> {
  const repo = await findRepository(await gitHere(ctx));
  if (!repo) return ['init', 'clone'];
  const [{ head, branch, state }, remotes, unmerged] = await Promise.all([
    repo.position(),
    repo.remotes(),
    repo.ask('-c', 'core.fsmonitor=false', 'ls-files', '--unmerged'),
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
