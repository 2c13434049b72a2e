import { ShineError, Status } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { change } from './change.ts';
import { outcomeOf } from './conflicts/operation.ts';
import { endResolving } from './conflicts/resolving-state.ts';
import { someOf } from './names.ts';
import { filesOf } from './objects.ts';
import { assumedFiles, between, refuseUnseenLoss, SPARING } from './overwrite-guard.ts';
import type { Porcelain } from './porcelain.ts';
import { openRepository, type Repository } from './repository.ts';
import { scanSettled } from './scan.ts';
import type { Outcome } from './status.ts';
import { WorkTree } from './work-tree.ts';
import { oneCommand, runSteps } from './write.ts';

export interface Stash {
  /** 0 is the newest, as in git. */
  number: number;
  message: string;
}

async function stashesOf(repo: Repository): Promise<Stash[]> {
  const listing = await repo.simple('stash', (git) => git.raw('stash', 'list', '--no-show-signature', '--format=%gs'));
  return listing
    .split('\n')
    .slice(0, -1)
    .map((message, number) => ({ number, message }));
}

export const listStashes = async (ctx: Context): Promise<Stash[]> => stashesOf(await openRepository(ctx));

/** Fails unless a stash would hold all that it takes away. Gives the files for `SPARING`. */
export async function prepareStash(repo: Repository, { changes }: Porcelain): Promise<{ assumed: Buffer }> {
  const rows = [...changes.values()];
  const intents = rows.flatMap(({ path, intent }) => (intent ? path : []));
  if (intents.length > 0) {
    const message = `Git cannot stash what "git add -N" added: ${someOf(intents)}. First: ${repo.command('stage')}`;
    throw new ShineError('not-staged', message);
  }
  await refuseUnseenLoss(
    repo,
    rows.map(({ path, head }) => ({ path, deleted: !head })),
  );
  return { assumed: await assumedFiles(repo, changes.keys()) };
}

export async function pushStash(ctx: Context, message?: string): Promise<Outcome> {
  return change(await openRepository(ctx), 'stash', async (repo) => {
    const files = await prepareStash(repo, await scanSettled(repo, 'stash'));
    const script = `${SPARING}; sparing git stash push -u "$@"`;
    const written = await runSteps(repo, { script, args: message ? ['-m', message] : [], files, talks: true });
    const stashed = !written.output.includes('No local changes to save');
    const done = stashed ? `Stashed. To get the changes back: ${repo.command('stash pop')}` : 'Nothing to stash';
    return outcomeOf(repo, 'stash', written, done);
  });
}

export async function takeStash(ctx: Context, verb: 'apply' | 'pop', typed = '0'): Promise<Outcome> {
  return change(await openRepository(ctx), 'stash', async (repo) => {
    const { changes } = await scanSettled(repo, `${verb} a stash`);
    const stash = (await stashesOf(repo)).find(({ number }) => [`${number}`, `stash@{${number}}`].includes(typed));
    if (!stash) throw new ShineError('no-stash', `There is no stash ${typed}. See: ${repo.command('stash')}`);
    const name = `stash@{${stash.number}}`;
    const [all, staged, unstaged] = await Promise.all([
      between(repo, `${name}^`, name),
      between(repo, `${name}^`, `${name}^2`),
      between(repo, `${name}^2`, name),
    ]);
    await refuseUnseenLoss(repo, all);
    // Git would apply the rest of the stash before it fails on these.
    const tree = new WorkTree(repo);
    const taken = [...(await filesOf(repo, `${name}^3`)).keys()].filter((path) => tree.file(path));
    if (taken.length > 0) {
      const message = `The stash would overwrite ${someOf(taken)}. Move that away and try again.`;
      throw new ShineError('in-the-way', message, Status.failed);
    }
    endResolving(repo);
    const done = `Applied "${stash.message}"`;
    // With --index, git first unstages whatever is staged now.
    if (staged.length > 0 && ![...changes.values()].some(({ code }) => /^[AMTD]/.test(code))) {
      const written = await runSteps(repo, oneCommand('stash', verb, '-q', '--index', name));
      if (!/conflicts in index/i.test(written.output)) return outcomeOf(repo, 'stash', written, done);
    }
    const edited = new Set(unstaged.map(({ path }) => path));
    const left = staged.flatMap(({ path, deleted }) => (edited.has(path) && !deleted ? path : []));
    const written = await runSteps(repo, oneCommand('stash', left.length > 0 ? 'apply' : verb, '-q', name));
    const kept = left.length > 0 ? `. The stash stays, as only it has what was staged of ${someOf(left)}` : '';
    return outcomeOf(repo, 'stash', written, done + kept);
  });
}
