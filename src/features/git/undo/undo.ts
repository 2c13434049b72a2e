import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ShineError, systemCode } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { change, refuseUnsaved } from '../change.ts';
import { emptyTree, entryRecords, REFRESH, SET_ENTRIES } from '../index-entries.ts';
import { asRecords, someOf, toBytes } from '../names.ts';
import { streamObjects } from '../objects.ts';
import { openRepository, type Position, type Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun, withScratch } from '../write.ts';
import type { SavedFile, Snapshot } from './format.ts';
import { STATE_FILES, STATE_FOLDERS, takeSnapshot } from './snapshot.ts';
import { readSnapshots, snapshotRefs } from './store.ts';

export interface Step {
  /** 1 is the newest. */
  number: number;
  action: string;
  time: string;
  files: string[];
}

/** Its arguments are the commit and the branch that HEAD goes back to, if it does. */
const PUT_BACK = `${SET_ENTRIES} || exit
  if [ -s "$work/intents" ]; then
    folder=$(git rev-parse --absolute-git-dir)
    git --git-dir="$folder" --work-tree="$work/tree" -C "$work/tree" --literal-pathspecs \\
      add -N -f --pathspec-file-nul --pathspec-from-file="$work/intents" || exit
  fi
  if [ -n "$2" ]; then git update-ref -m 'shine: undo' "$2" "$1" && git symbolic-ref HEAD "$2" || exit
  elif [ -n "$1" ]; then git update-ref -m 'shine: undo' --no-deref HEAD "$1" || exit; fi
  ${REFRESH}`;

const stepOf = ({ action, time, files }: Snapshot, number: number): Step => ({
  number,
  action,
  time,
  files: files.map(({ path }) => path),
});

export async function listSteps(ctx: Context): Promise<Step[]> {
  const repo = await openRepository(ctx);
  return (await readSnapshots(repo, await snapshotRefs(repo))).map((snapshot, at) => stepOf(snapshot, at + 1));
}

export async function undo(ctx: Context, typed = '1'): Promise<Step> {
  return change(await openRepository(ctx), 'undo', async (repo) => {
    const refs = await snapshotRefs(repo);
    if (refs.length === 0) throw new ShineError('nothing-to-undo', 'There is nothing to undo.');
    const ref = refs[Number(typed) - 1];
    const [snapshot] = await readSnapshots(repo, ref ? [ref] : []);
    if (!snapshot) throw new ShineError('usage', `There is no step ${typed}. See: ${repo.command('undo --list')}`);
    await putBack(repo, snapshot);
    return stepOf(snapshot, Number(typed));
  });
}

async function putBack(repo: Repository, { files, leaves, resume }: Snapshot): Promise<void> {
  const [found, now, anyOid] = await Promise.all([scan(repo), repo.position(), emptyTree(repo)]);
  // Once HEAD has moved on, an old entry would stage the reverse of what was committed, and old stages mean nothing.
  const fits = now.head === leaves.head && now.state === leaves.state;
  const entries = fits ? files : files.filter(({ staged, stages }) => staged && !stages && now.state === 'normal');
  const resumed = fits && now.branch === leaves.branch ? resume : undefined;
  const tree = new WorkTree(repo);
  const written = files.filter(({ work }) => work);
  const removed = [
    ...files.flatMap(({ path, work }) => (work === null ? path : [])),
    ...written.flatMap(({ path }) => tree.inTheWayOf(path)),
  ];
  const paths = [...new Set([...files.map(({ path }) => path), ...removed])];
  const onlyIndex = files.every(({ work }) => work === undefined) && !resumed;
  if (!onlyIndex) await refuseUnsaved(repo, paths);
  const target: Position | undefined = resumed && { head: resumed.head, branch: resumed.branch, state: resumed.state };

  await withScratch(repo, async (scratch) => {
    const notes = resumed?.notes ?? [];
    const copies = await extract(repo, scratch, [
      ...written.map(({ work }) => work?.oid ?? ''),
      ...notes.map(({ oid }) => oid),
    ]);
    await takeSnapshot(repo, found, { action: 'undo', paths, onlyIndex, leaves: target });
    tree.remove(removed);
    for (const [at, file] of written.entries()) place(copies[at] ?? '', tree.absolute(file.path), file);
    if (resumed) {
      for (const name of [...STATE_FILES, ...STATE_FOLDERS])
        fs.rmSync(repo.own(name), { recursive: true, force: true });
    }
    for (const [at, { path }] of notes.entries()) {
      fs.mkdirSync(dirname(repo.own(path)), { recursive: true });
      fs.renameSync(copies[written.length + at] ?? '', repo.own(path));
    }
    // Only `git add` can set that flag, and only for a file that it sees.
    const intents = entries.flatMap(({ path, intent }) => (intent ? path : []));
    for (const path of intents) {
      fs.mkdirSync(toBytes(dirname(join(scratch, 'tree', path))), { recursive: true });
      fs.writeFileSync(toBytes(join(scratch, 'tree', path)), '');
    }
    const moves = target && (target.head !== now.head || target.branch !== now.branch);
    const args = moves ? [target.head ?? '', target.branch ?? ''] : [];
    const inputs = { entries: entryRecords(entries, anyOid), intents: asRecords(intents) };
    await mustRun(repo, 'undo', { script: PUT_BACK, args, files: inputs }, scratch);
  });
  // An abort applies the automatic stash, which the operation then no longer has.
  const lost =
    resumed && now.state === 'normal' && resumed.state !== 'normal'
      ? paths.filter((path) => found.changes.has(path))
      : [];
  if (lost.length > 0) {
    repo.ctx.ui.print(
      `That overwrote your changes in ${someOf(lost)}. To get them back: ${repo.command('undo')}`,
      'warning',
    );
  }
}

/** Copies objects to files, before anything is touched. */
async function extract(repo: Repository, scratch: string, oids: readonly string[]): Promise<string[]> {
  const copies = oids.map((_, at) => join(scratch, `copy-${at}`));
  for (const copy of copies) fs.writeFileSync(copy, '');
  await streamObjects(repo, oids, (at, bytes) => fs.appendFileSync(copies[at] ?? '', bytes));
  return copies;
}

/** Moves a whole file into place. */
function place(copy: string, target: Buffer, { work }: SavedFile): void {
  const mode = Number.parseInt(work?.mode ?? '', 8);
  const link = (mode & fs.constants.S_IFMT) === fs.constants.S_IFLNK ? fs.readFileSync(copy) : undefined;
  const put = (temporary: Buffer, make: () => void): void => {
    if (link) fs.symlinkSync(link, temporary);
    else make();
    if (!link) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, target);
  };
  const folder = target.subarray(0, target.lastIndexOf('/'));
  fs.mkdirSync(folder, { recursive: true });
  // Its files were removed already, so only empty folders are left in it.
  if (fs.lstatSync(target, { throwIfNoEntry: false })?.isDirectory()) fs.rmSync(target, { recursive: true });
  const ready = `${copy}-ready`;
  try {
    put(Buffer.from(ready), () => fs.renameSync(copy, ready));
  } catch (error) {
    if (systemCode(error) !== 'EXDEV') throw error;
    const beside = Buffer.concat([folder, Buffer.from(`/.${process.pid}.shine-tmp`)]);
    put(beside, () => fs.copyFileSync(ready, beside));
  }
}
