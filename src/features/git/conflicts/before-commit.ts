// What `git continue` does before it commits: it compiles, and shows the files and the message.
import { dirname, join } from 'node:path';
import { Cancelled, ShineError, Status } from '../../../base/errors.ts';
import { isFolder, shortPath } from '../../../base/fs/paths.ts';
import { createContext } from '../../../core/app/context.ts';
import { isTrusted } from '../../../core/config/trust.ts';
import type { Diagnostic } from '../../../core/editor/diagnostic.ts';
import { ask, confirm } from '../../../core/editor/ui.ts';
import { runAsBuild, usualRequest } from '../../build/build.ts';
import type { Buildable } from '../../build/buildable.ts';
import { describeResult } from '../../build/result.ts';
import { findProject } from '../../project/find.ts';
import { listRows, readDiff } from '../commit-message.ts';
import type { Change } from '../porcelain.ts';
import { oneLine } from '../render.ts';
import { type Repository, readTrimmed } from '../repository.ts';

const MAX_LISTED = 10;

/** The trusted builds that hold these files. */
async function findBuilds(repo: Repository, rows: readonly Change[]): Promise<Buildable[]> {
  const builds = new Map<string, Buildable>();
  const projectAt = (path: string) => findProject(repo.ctx, { path, quiet: true }).catch(() => undefined);
  const seen = new Set<string>();
  for (let folder of new Set(rows.map(({ path }) => dirname(join(repo.root, path))))) {
    while (!isFolder(folder)) folder = dirname(folder);
    const nearest = isTrusted(folder) ? await projectAt(folder) : undefined;
    if (!nearest || seen.has(nearest.file)) continue;
    seen.add(nearest.file);
    // A change in one module can break another.
    const top = (await nearest.language.build?.())?.top?.(nearest) ?? nearest.root;
    const project = (top !== nearest.root && (await projectAt(top))) || nearest;
    const builder = isTrusted(top) && isTrusted(project.root) && (await project.language.build?.());
    const ctx = createContext({ ...repo.ctx, file: project.root, cursor: undefined });
    if (builder) builds.set(project.file, { ctx, project, builder });
  }
  return [...builds.values()];
}

/** Finds the conflicts that git cannot see. Returns only if there are none, or the user goes on anyway. */
export async function compileFirst(repo: Repository, rows: readonly Change[]): Promise<void> {
  const { ui, yes, signal } = repo.ctx;
  const problems: string[] = [];
  const errors: Diagnostic[] = [];
  for (const buildable of await findBuilds(repo, rows)) {
    const { project, builder } = buildable;
    try {
      const request = { ...usualRequest(buildable), main: undefined, compileOnly: true };
      // A project's own commands may copy or deploy things.
      const result = await runAsBuild(buildable, 'Compile', async (ctx) =>
        (await builder.build(ctx, project, request)).filter(({ hook }) => !hook),
      );
      if (!result.ok) problems.push(describeResult(`Compiling ${project.name}`, result));
      errors.push(...result.diagnostics.filter(({ severity }) => severity === 'error').slice(0, MAX_LISTED));
    } catch (error) {
      signal.throwIfAborted();
      if (!(error instanceof ShineError) || error instanceof Cancelled) throw error;
      ui.print(`${project.name} was not compiled: ${error.message}`, 'warning');
    }
  }
  const problem = problems.join('. ');
  if (!problem) return;
  if (yes) return ui.print(problem, 'warning');
  const listed = errors.map(
    ({ file, line, message }) => `${shortPath(repo.root, file)}:${line}: ${message.split('\n')[0]}`,
  );
  if (!ui.interactive) {
    const next = `Stage any other file that you correct. To go on anyway: ${repo.command('continue --yes')}`;
    throw new ShineError('compile-errors', [problem, ...listed, next].join('\n'), Status.failed);
  }
  // The question may cover the list of errors.
  const first = listed.slice(0, 1).map((error) => error.trimEnd().replace(/\.$/, ''));
  await confirm(repo.ctx, oneLine([problem, ...first, 'Continue anyway?'].join('. ')));
}

/** Holds the message of the merge in progress, once the user has edited it. */
export const mergeMessageFile = (repo: Repository): string =>
  repo.shineFile(`SHINE_MERGE_MSG_${repo.read('MERGE_HEAD')?.slice(0, 10)}`);

/** The merge's message. Nothing, if a buffer has opened that will run the command again. */
export async function reviewMerge(
  repo: Repository,
  branch: string | null,
  rows: Change[],
): Promise<string | undefined> {
  const { ctx } = repo;
  const [file, listed] = [mergeMessageFile(repo), listRows(rows, true)];
  // Git's own comments have a space after the #. A line such as "#12 is done" is the user's.
  const input = (repo.read('MERGE_MSG') ?? '').replace(/^#(?=\S)/gm, '\u0001#');
  const offered = (await repo.text(['stripspace', '--strip-comments'], { input })).replaceAll('\u0001#', '#');
  const message = readTrimmed(file) || offered;
  if (ctx.ui.editor && !ctx.yes) {
    const title = `Merge on ${branch ?? 'no branch'}`;
    const diff = await readDiff(repo, 'HEAD');
    const draft = { root: repo.root, title, file, message, comments: [], rows: listed, diff, paths: [] };
    await ctx.ui.editor.call('git.message.open', { ...draft, verb: 'continue', options: ['--no-compile'] });
    return undefined;
  }
  const [subject = '', ...body] = message.split('\n');
  const asks = ctx.ui.interactive && !ctx.yes;
  if (!ctx.ui.editor) ctx.ui.print([...listed, ...(asks ? [] : [`Message: ${oneLine(subject)}`])].join('\n'));
  return asks ? [await ask(ctx, 'Commit message:', '', subject), ...body].join('\n') : message;
}
