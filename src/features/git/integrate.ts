import { readOutcome } from './conflicts/operation.ts';
import { pathsOf } from './names.ts';
import { guardOverwrite, listAssumedUnchanged } from './overwrite-guard.ts';
import { GITLINK } from './porcelain.ts';
import type { Repository } from './repository.ts';
import { scanIdle } from './scan.ts';
import type { Outcome } from './status.ts';
import { type Touch, touchedByCheckout, touchedByMerge, touchedByPicks, touchedByReset } from './touched-paths.ts';
import { runSteps } from './write.ts';

export interface Integration {
  verb: 'merge' | 'rebase';
  /** The revisions to bring in. */
  sources: readonly string[];
  /** The git command that does so. */
  command: readonly string[];
  /** In place of the user's setting for the verb. */
  autostash?: string;
  /** The submodules follow. */
  submodules?: boolean;
  done: string;
}

/** Its first argument is how the submodules follow, if they do. */
const INTEGRATE = `follow=$1; shift
  keep_assumed git "$@" || exit
  [ -z "$follow" ] || git submodule -q update --recursive "$follow" || :`;

/** Brings commits into the current branch, by a merge or a rebase. */
export async function integrate(repo: Repository, integration: Integration): Promise<Outcome> {
  const { verb, sources, command, submodules, done } = integration;
  const found = await scanIdle(repo, verb);
  const autostash = (integration.autostash ?? (await repo.setting(`${verb}.autoStash`))) === 'true';
  const isNew = (await repo.query('rev-list', '-1', ...sources, '--not', 'HEAD', '--')) !== '';
  const touched = (source: string): Promise<Touch[]> =>
    verb === 'merge' ? touchedByMerge(repo, found.head, source) : touchedByRebase(repo, source);
  const incoming = (await Promise.all(sources.map(touched))).flat();
  // An automatic stash resets every changed file, and so does a merge that fails, before each puts the changes back.
  const changed = [...found.changes.values()].filter(({ code }) => code !== '??');
  const reset = changed.filter(({ present, workMode }) => autostash || !present || workMode === GITLINK);
  const files = [...incoming, ...touchedByReset(reset)];
  const entries = autostash ? pathsOf(changed) : [];
  await guardOverwrite(repo, found, { action: verb, files, entries, submodules });
  const follow = !submodules ? '' : verb === 'merge' ? '--checkout' : '--rebase';
  const written = await runSteps(repo, {
    script: INTEGRATE,
    args: [follow, ...command, autostash ? '--autostash' : '--no-autostash'],
    files: { assumed: await listAssumedUnchanged(repo, files) },
    interactive: true,
  });
  const outcome = await readOutcome(repo, verb, written, done);
  if (outcome.head !== found.head || outcome.sides) return outcome;
  // The user's `mergeOptions` may ask for a squash.
  return { ...outcome, summary: isNew ? `${done}. Next: ${repo.command('commit')}` : 'Already up to date' };
}

/** A rebase checks out the new base, and then applies the branch's own commits. */
async function touchedByRebase(repo: Repository, onto: string): Promise<Touch[]> {
  const [missing, merges, forkPoint, [tip]] = await Promise.all([
    repo.text(['rev-list', '-1', `HEAD..${onto}`, '--']),
    repo.text(['rev-list', '-1', '--merges', `${onto}..HEAD`, '--']),
    repo.query('merge-base', '--fork-point', onto),
    repo.resolve(onto),
  ]);
  // It leaves alone a branch that already continues the base in a straight line.
  if (!missing && !merges && (forkPoint ?? tip) === tip) return [];
  const options = ['--reverse', '--topo-order', '--no-merges', '--right-only', '--cherry-pick'];
  const own = (await repo.text(['rev-list', ...options, `${onto}...HEAD`, '--'])).match(/\w+/g) ?? [];
  const picks = own.map((commit) => ({ commit }));
  return [...(await touchedByCheckout(repo, 'HEAD', onto)), ...(await touchedByPicks(repo, onto, picks))];
}
