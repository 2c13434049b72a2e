import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ShineError, systemCode } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { changeRepository } from '../change.ts';
import { openRepository } from '../find-repository.ts';
import { emptyTree, entryRecords, REFRESH, SET_ENTRIES } from '../index-entries.ts';
import { asRecords, pathsOf, someOf, toBytes } from '../names.ts';
import { streamObjects } from '../objects.ts';
import { guardOverwrite } from '../overwrite-guard.ts';
import { OPERATION_FILES, OPERATION_FOLDERS, type Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { WorkTree } from '../work-tree.ts';
import { mustRun, withScratch } from '../write.ts';
import type { SavedFile, Snapshot } from './format.ts';
import { listSnapshots, readSnapshot, returnObjects, withObjectsOf } from './store.ts';

export interface Step {
  /** 1 is the newest. */
  number: number;
  action: string;
  time: string;
  files: string[];
  /** It holds only entries of the index. */
  indexOnly: boolean;
}

/** Its arguments are the commit and the branch that HEAD goes back to, if it does. */
const PUT_BACK = `${SET_ENTRIES} && git update-ref -m 'shine: undo' --no-deref --stdin <"$work/refs" || exit
  if [ -s "$work/intents" ]; then
    folder=$(git rev-parse --absolute-git-dir)
    git --git-dir="$folder" --work-tree="$work/tree" -C "$work/tree" --literal-pathspecs \\
      add -N -f --pathspec-file-nul --pathspec-from-file="$work/intents" || exit
  fi
  if [ -n "$2" ]; then git update-ref -m 'shine: undo' "$2" "$1" && git symbolic-ref HEAD "$2" || exit
  elif [ -n "$1" ]; then git update-ref -m 'shine: undo' --no-deref HEAD "$1" || exit; fi
  ${REFRESH}`;

const toStep = ({ action, time, files, resume }: Snapshot, number: number): Step => ({
  number,
  action,
  time,
  files: pathsOf(files),
  indexOnly: !resume && files.every(({ work }) => work === undefined),
});

export async function listSteps(ctx: Context): Promise<Step[]> {
  return listSnapshots(await openRepository(ctx)).map((folder, at) => toStep(readSnapshot(folder), at + 1));
}

export async function undo(ctx: Context, typed = '1'): Promise<Step> {
  return changeRepository(await openRepository(ctx), 'undo', async (repo) => {
    const folders = listSnapshots(repo);
    if (folders.length === 0) throw new ShineError('nothing-to-undo', 'There is nothing to undo.');
    const folder = folders[Number(typed) - 1];
    if (!folder) throw new ShineError('usage', `There is no step ${typed}. See: ${repo.command('undo --list')}`);
    const snapshot = readSnapshot(folder);
    await putBack(repo, folder, snapshot);
    return toStep(snapshot, Number(typed));
  });
}

async function putBack(repo: Repository, folder: string, { files, leaves, resume, ...saved }: Snapshot): Promise<void> {
  const [found, now, anyOid] = await Promise.all([scan(repo), repo.position(), emptyTree(repo)]);
  // Once HEAD has moved on, an old entry would stage the reverse of what was committed, and old stages mean nothing.
  const fits = now.head === leaves.head && now.state === leaves.state;
  const entries = fits ? files : files.filter(({ staged, stages }) => staged && !stages && now.state === 'normal');
  const isSamePlace = fits && now.branch === leaves.branch;
  const resumed = isSamePlace ? resume : undefined;
  const refs = Object.entries((isSamePlace && saved.refs) || {});
  const target = resumed && { head: resumed.head, branch: resumed.branch, state: resumed.state };
  const written = files.filter(({ work }) => work);
  const paths = pathsOf(files);

  await withScratch(repo, async (scratch) => {
    const notes = resumed?.notes ?? [];
    const oids = [...written.map(({ work }) => work?.oid ?? ''), ...notes.map(({ oid }) => oid)];
    // The files are written out in full before anything is touched.
    const copies = oids.map((_, at) => join(scratch, `copy-${at}`));
    for (const copy of copies) fs.writeFileSync(copy, '');
    await streamObjects(withObjectsOf(repo, folder), oids, (at, bytes) => fs.appendFileSync(copies[at] ?? '', bytes));
    await returnObjects(repo, folder);
    const inTheWay = await guardOverwrite(repo, found, {
      action: 'undo',
      files: files.flatMap(({ path, work }) => (work === undefined ? [] : { path, entry: work ?? undefined })),
      entries: paths,
      refs: refs.map(([name]) => name),
      leaves: target,
      discards: 'all',
    });
    const tree = new WorkTree(repo);
    tree.remove([...files.flatMap(({ path, work }) => (work === null ? path : [])), ...inTheWay]);
    for (const [at, file] of written.entries()) place(copies[at] ?? '', tree.absolute(file.path), file);
    for (const name of resumed ? [...OPERATION_FILES, ...OPERATION_FOLDERS] : []) {
      fs.rmSync(repo.gitPath(name), { recursive: true, force: true });
    }
    for (const [at, { path }] of notes.entries()) {
      fs.mkdirSync(dirname(repo.gitPath(path)), { recursive: true });
      fs.renameSync(copies[written.length + at] ?? '', repo.gitPath(path));
    }
    // Only `git add` can set that flag, and only for a file that it sees.
    const intents = entries.flatMap(({ path, intent }) => (intent ? path : []));
    for (const path of intents) {
      fs.mkdirSync(toBytes(dirname(join(scratch, 'tree', path))), { recursive: true });
      fs.writeFileSync(toBytes(join(scratch, 'tree', path)), '');
    }
    const moves = target && (target.head !== now.head || target.branch !== now.branch);
    const args = moves ? [target.head ?? '', target.branch ?? ''] : [];
    const inputs = {
      entries: entryRecords(entries, anyOid),
      intents: asRecords(intents),
      refs: refs.map(([name, oid]) => (oid ? `update ${name} ${oid}\n` : `delete ${name}\n`)).join(''),
    };
    await mustRun(repo, 'undo', { script: PUT_BACK, args, files: inputs }, scratch);
  });
  // An abort applies the automatic stash, which the operation then no longer has.
  const isResumed = resumed && now.state === 'normal' && resumed.state !== 'normal';
  const lost = isResumed ? paths.filter((path) => found.changes.has(path)) : [];
  if (lost.length === 0) return;
  const warning = `That overwrote your changes in ${someOf(lost)}. To get them back: ${repo.command('undo')}`;
  repo.ctx.ui.print(warning, 'warning');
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
