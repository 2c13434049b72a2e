import { ShineError, Status } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { confirm } from '../../../core/editor/ui.ts';
import { changeRepository, withRepositoryLock } from '../change.ts';
import { abort, findStart } from '../conflicts/operation.ts';
import { endResolving } from '../conflicts/resolving-state.ts';
import { openRepository } from '../find-repository.ts';
import { describePushed } from '../history/pushed.ts';
import { pathsOf, someOf } from '../names.ts';
import { checkOverwrite, guardOverwrite } from '../overwrite-guard.ts';
import { readPrints } from '../print.ts';
import { oneLine } from '../render.ts';
import type { Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { cleanUpScratch } from '../write.ts';
import { touchesWork } from './fingerprint.ts';
import type { Snapshot } from './format.ts';
import { findEdited, savePrints } from './later-edits.ts';
import { type Plan, planOverwrite, planStep } from './plan.ts';
import { putBack, touchedByRestoration } from './put-back.ts';
import { beganAt, readStopped, recordStep } from './steps.ts';
import { listSnapshots, readSnapshot, returnObjects } from './store.ts';

export interface Step {
  /** 1 is the newest. */
  number: number;
  action: string;
  time: string;
  files: string[];
  /** It holds only entries of the index. */
  indexOnly: boolean;
  /** What an undo did, or would do. */
  summary?: string;
}

export interface UndoRequest {
  number?: string;
  /** Brings back the saved files and staged text, whatever has happened since, and leaves the refs alone. */
  filesOnly: boolean;
  dryRun: boolean;
}

const toStep = ({ action, time, files, resume }: Snapshot, number: number): Step => ({
  number,
  action,
  time,
  files: pathsOf(files),
  indexOnly: !resume && files.length > 0 && !files.some(touchesWork),
});

export async function listSteps(ctx: Context): Promise<Step[]> {
  return listSnapshots(await openRepository(ctx)).map((folder, at) => toStep(readSnapshot(folder), at + 1));
}

export async function undo(ctx: Context, request: UndoRequest): Promise<Step> {
  const opened = await openRepository(ctx);
  // The steps of a Shine that was killed may still be writing what is to be undone.
  await withRepositoryLock(opened, () => cleanUpScratch(opened));
  const folders = listSnapshots(opened);
  const aborted =
    request.number === undefined && !request.filesOnly && (await undoStopped(opened, folders[0], request));
  if (aborted) return aborted;
  const number = Number(request.number ?? 1);
  const folder = folders[number - 1];
  if (folders.length === 0) throw new ShineError('nothing-to-undo', 'There is nothing to undo.');
  if (!folder)
    throw new ShineError('usage', `There is no step ${request.number}. See: ${opened.command('undo --list')}`);
  const snapshot = readSnapshot(folder);
  const isStep = snapshot.left !== undefined && !request.filesOnly;
  const look = async (repo: Repository) => {
    const [found, now] = await Promise.all([scan(repo), repo.position()]);
    const plan = isStep
      ? await planStep(repo, snapshot, number, found, now)
      : planOverwrite(snapshot, now, request.filesOnly);
    const files = touchedByRestoration(plan);
    const overwrite = {
      action: 'undo',
      files,
      entries: pathsOf(plan.files),
      discards: isStep ? 'listed' : 'all',
    } as const;
    return { found, now, plan, overwrite };
  };

  const first = await look(opened);
  const { plan } = first;
  if (request.filesOnly && plan.files.length === 0) {
    throw new ShineError('nothing-to-undo', `The ${snapshot.action} overwrote no edit, so it saved no file.`);
  }
  await checkOverwrite(opened, first.overwrite);
  const edited = isStep ? [] : await findEdited(opened, plan.files.filter(touchesWork), first.found);
  const rewinds = isStep && plan.resume?.branch === first.now.branch && plan.resume.head !== first.now.head;
  const pushed = rewinds ? await describePushed(opened, plan.resume?.head ?? null) : '';
  const overwrites = edited.length > 0 ? `That overwrites your edits to ${someOf(edited)}, until the next undo. ` : '';
  const effects = oneLine(plan.effects.join(', '));
  const question = `${pushed && `${pushed} `}${overwrites}Undo the ${snapshot.action}? Then ${effects}.`;
  if (request.dryRun) return { ...toStep(snapshot, number), summary: question };
  if (pushed || (ctx.ui.interactive && (isStep || overwrites))) await confirm(ctx, question);
  else if (!ctx.ui.resident) ctx.ui.print(`Undoing the ${snapshot.action}: ${effects}`);

  return changeRepository(opened, 'undo', async (repo) => {
    // The question may have been open for long.
    const { found, now, plan, overwrite } = await look(repo);
    await returnHistory(repo, folders, number, snapshot, plan);
    const refs = plan.refs.map(([name]) => name);
    const { resume } = plan;
    const leaves = resume && { head: resume.head, branch: resume.branch, state: resume.state };
    await putBack(repo, folder, now, plan, async (write) => {
      if (!isStep) {
        const saved = await guardOverwrite(repo, found, { ...overwrite, refs, leaves });
        await write(saved.inTheWay);
        return savePrints(repo, saved.folder, await readPrints(repo, pathsOf(overwrite.files)));
      }
      const others = refs.filter((name) => name !== now.branch || resume?.branch !== name);
      await recordStep(repo, found, { ...overwrite, refs: others, stashes: Boolean(plan.stashes) }, write);
      if (now.state === 'normal' && found.unmerged.size > 0) endResolving(repo);
    });
    if (edited.length > 0 && (ctx.yes || !ctx.ui.interactive)) {
      const back = repo.command('undo');
      ctx.ui.print(`That overwrote your changes in ${someOf(edited)}. To get them back: ${back}`, 'warning');
    }
    return toStep(snapshot, number);
  });
}

/** If the last thing done is a merge or rebase that stopped, undoing it is an abort. */
async function undoStopped(repo: Repository, newest: string | undefined, { dryRun }: UndoRequest) {
  const stopped = readStopped(repo);
  if (!stopped || (newest && readSnapshot(newest).time > stopped.time)) return undefined;
  const now = await repo.position();
  if (!beganAt(stopped, await findStart(repo, now))) {
    const back = repo.command(`reset --keep ${stopped.resume?.head?.slice(0, 10)}`);
    const message = `The ${stopped.action} was not finished in Shine. To go back to before it: ${back}. For an earlier step, give its number: ${repo.command('undo --list')}`;
    throw new ShineError('later-work', message, Status.failed);
  }
  if (now.state === 'normal') return undefined;
  const summary = `Undo the ${stopped.action}? Then it is aborted. A second undo resumes it.`;
  if (dryRun) return { ...toStep(stopped, 0), summary };
  if (repo.ctx.ui.interactive) await confirm(repo.ctx, summary);
  await abort(repo.ctx);
  return toStep(stopped, 0);
}

/** Gives git back the commits that the plan names. Those that later steps took away are in their snapshots. */
async function returnHistory(repo: Repository, folders: string[], number: number, snapshot: Snapshot, plan: Plan) {
  const tips = [
    plan.resume?.head,
    ...plan.refs.map(([, oid]) => oid),
    ...(plan.stashes?.match(/^[\da-f]{40,}/gm) ?? []),
  ];
  const input = tips.flatMap((oid) => (oid ? `${oid}\n` : [])).join('');
  for (const folder of folders.slice(0, number).reverse()) {
    await returnObjects(repo, folder);
    if (!snapshot.left || !input) return;
    if ((await repo.run(['rev-list', '--objects', '--quiet', '--stdin', '--not', '--all'], { input })).status === 0)
      return;
  }
  const message = `Cannot undo the ${snapshot.action}: its commits build on others that git has removed since. Fetch those, and try again.`;
  throw new ShineError('no-object', message, Status.failed);
}
