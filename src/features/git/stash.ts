import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { changeRepository } from './change.ts';
import { readOutcome } from './conflicts/operation.ts';
import { endResolving } from './conflicts/resolving-state.ts';
import { openRepository } from './find-repository.ts';
import { pathsOf, someOf } from './names.ts';
import { guardOverwrite, listAssumedUnchanged } from './overwrite-guard.ts';
import { isStaged, type Porcelain } from './porcelain.ts';
import type { Repository } from './repository.ts';
import { scanIdle } from './scan.ts';
import type { Outcome } from './status.ts';
import { readTree, touchedByCheckout, touchedByPicks, touchedByReset } from './touched-paths.ts';
import { oneCommand, runSteps } from './write.ts';

export interface Stash {
  /** 0 is the newest, as in git. */
  number: number;
  message: string;
}

async function readStashes(repo: Repository): Promise<Stash[]> {
  const listing = await repo.simple('stash', (git) => git.raw('stash', 'list', '--no-show-signature', '--format=%gs'));
  return (listing.match(/[^\n]*\n/g) ?? []).map((line, number) => ({ number, message: line.trimEnd() }));
}

export const listStashes = async (ctx: Context): Promise<Stash[]> => readStashes(await openRepository(ctx));

/** Fails unless a stash would hold all that it takes away. Gives the files for the step `keep_assumed`. */
export async function prepareStash(repo: Repository, found: Porcelain): Promise<{ assumed: Buffer }> {
  const rows = [...found.changes.values()];
  const intents = rows.flatMap(({ path, intent }) => (intent ? path : []));
  if (intents.length > 0) {
    const message = `Git cannot stash what "git add -N" added: ${someOf(intents)}. First: ${repo.command('stage')}`;
    throw new ShineError('not-staged', message);
  }
  const files = touchedByReset(rows);
  await guardOverwrite(repo, found, { action: 'stash', files });
  return { assumed: await listAssumedUnchanged(repo, files) };
}

export async function pushStash(ctx: Context, message?: string): Promise<Outcome> {
  return changeRepository(await openRepository(ctx), 'stash', async (repo) => {
    const files = await prepareStash(repo, await scanIdle(repo, 'stash'));
    const script = 'keep_assumed git stash push -u "$@"';
    const written = await runSteps(repo, { script, args: message ? ['-m', message] : [], files, interactive: true });
    const stashed = !written.output.includes('No local changes to save');
    const done = stashed ? `Stashed. To get the changes back: ${repo.command('stash pop')}` : 'Nothing to stash';
    return readOutcome(repo, 'stash', written, done);
  });
}

export async function applyStash(ctx: Context, verb: 'apply' | 'pop', typed = '0'): Promise<Outcome> {
  return changeRepository(await openRepository(ctx), 'stash', async (repo) => {
    const found = await scanIdle(repo, `${verb} a stash`);
    const stash = (await readStashes(repo)).find(({ number }) => [`${number}`, `stash@{${number}}`].includes(typed));
    if (!stash) throw new ShineError('no-stash', `There is no stash ${typed}. See: ${repo.command('stash')}`);
    const name = `stash@{${stash.number}}`;
    const [merged, untracked, staged, unstaged] = await Promise.all([
      touchedByPicks(repo, await repo.text(['write-tree']), [{ commit: name }]),
      readTree(repo, `${name}^3`),
      touchedByCheckout(repo, `${name}^`, `${name}^2`),
      touchedByCheckout(repo, `${name}^2`, name),
    ]);
    const added = [...untracked].map(([path, entry]) => ({ path, entry, mustBeNew: true }));
    await guardOverwrite(repo, found, { action: 'stash', files: [...merged, ...added] });
    endResolving(repo);
    const done = `Applied "${stash.message}"`;
    // With --index, git first unstages whatever is staged now.
    if (staged.length > 0 && ![...found.changes.values()].some(isStaged)) {
      const written = await runSteps(repo, oneCommand('stash', verb, '-q', '--index', name));
      if (!/conflicts in index/i.test(written.output)) return readOutcome(repo, 'stash', written, done);
    }
    const edited = new Set(pathsOf(unstaged));
    const left = staged.flatMap(({ path, entry }) => (entry && edited.has(path) ? path : []));
    const written = await runSteps(repo, oneCommand('stash', left.length > 0 ? 'apply' : verb, '-q', name));
    const kept = left.length > 0 ? `. The stash stays, as only it has what was staged of ${someOf(left)}` : '';
    return readOutcome(repo, 'stash', written, done + kept);
  });
}
