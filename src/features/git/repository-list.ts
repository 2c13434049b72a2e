import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFolder, realPath, resolveTyped, toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { runJob } from '../../core/app/jobs.ts';
import { withProgress } from '../../core/editor/ui.ts';
import { findProject } from '../project/find.ts';
import { recentProjects } from '../project/open.ts';
import { findRepository, gitHere } from './find-repository.ts';
import { Git } from './git.ts';
import { type Remote, soleAddress } from './remote/urls.ts';

export interface ListedRepository {
  path: string;
  remote: string | null;
  remotes: Remote[];
}

/** The repository here, and those of the recent projects. */
export async function listRepositories(ctx: Context): Promise<ListedRepository[]> {
  const git = await gitHere(ctx);
  const recent = recentProjects(ctx.ui).map(dirname).filter(isFolder);
  const found = await Promise.all([
    findRepository(git),
    ...recent.map((folder) => findRepository(git.at(realPath(folder))).catch(() => undefined)),
  ]);
  const unique = new Map(found.flatMap((repo) => (repo ? [[repo.root, repo]] : [])));
  return Promise.all(
    [...unique].map(async ([path, repo]) => {
      const remotes = await repo.remotes();
      return { path, remote: soleAddress(remotes), remotes };
    }),
  );
}

/** Starts a repository in a folder: by default the project's, else the working directory. */
export async function init(ctx: Context, typed?: string): Promise<{ root: string }> {
  const project = typed === undefined ? await findProject(ctx, { quiet: true }).catch(() => undefined) : undefined;
  const folder = realPath(project?.root ?? resolveTyped(ctx.cwd, typed ?? '.'));
  mkdirSync(folder, { recursive: true });
  const git = await Git.in(ctx, folder);
  const around = await findRepository(git);
  const root = toSlashes(folder);
  if (around && (around.root === root || typed === undefined)) {
    throw new ShineError('has-repository', `${around.root} is a repository already. See: ${around.command('status')}`);
  }
  await runJob(ctx, { kind: 'git init', root }, (job) =>
    withProgress(ctx.ui, 'git init', () => new Git(job, git.tool, folder).simple('init', (client) => client.init())),
  );
  await emit(ctx, 'GitChanged', { root, action: 'init' });
  return { root };
}
