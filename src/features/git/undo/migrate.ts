// Version 1 kept each snapshot as a tree under refs/shine/undo/WORKTREE/NUMBER, which `git push --mirror` publishes.
import { asShineError } from '../../../base/errors.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import { withRepositoryLock } from '../change.ts';
import { OPERATION_REFS, type Repository } from '../repository.ts';
import { mustRun } from '../write.ts';
import { parseSnapshot, type Snapshot } from './format.ts';
import { addSnapshot, copyObjects, MANIFEST } from './store.ts';

/** Moves the snapshots of all working trees out of the refs. If that fails, they stay for the next command. */
export async function migrateSnapshots(repo: Repository): Promise<void> {
  try {
    await withRepositoryLock(repo, async () => {
      const listing = await repo.text(['for-each-ref', '--format=%(refname)', 'refs/shine/undo']);
      for (const [ref, workTree] of listing.matchAll(/^refs\/shine\/undo\/(\w+)\/\d+$/gm)) {
        await addSnapshot(repo, (folder) => convert(repo, ref, folder), workTree);
        const script = 'git update-ref -d "$1-commits" && git update-ref -d "$1"';
        await mustRun(repo, 'update-ref', { script, args: [ref] });
      }
    });
  } catch (error) {
    warnOnce(repo.ctx.ui, `Cannot move the snapshots out of refs/shine: ${asShineError(error).message}`);
  }
}

async function convert(repo: Repository, ref: string, folder: string): Promise<string> {
  await copyObjects(repo, folder, [ref]);
  const text = (await repo.query('cat-file', 'blob', `${ref}:${MANIFEST}`)) ?? '';
  let snapshot: Snapshot;
  try {
    snapshot = parseSnapshot(text.replace(/(?<="version":\s*)1\b/, '2'), ref);
  } catch {
    // It moves as it is, and an undo reports the damage.
    return text;
  }
  const { resume, leaves } = snapshot;
  if (!resume) return JSON.stringify(snapshot);
  // Version 1 took these refs for files.
  const refs: Record<string, string | null> = {};
  for (const name of OPERATION_REFS) {
    const note = resume.notes.find(({ path }) => path === name);
    refs[name] = (note && (await repo.query('cat-file', 'blob', note.oid))) ?? null;
  }
  resume.notes = resume.notes.filter(({ path }) => !(path in refs));
  // A `git gc` may have removed some of them already.
  const wanted = [resume.head, ...Object.values(refs)].map((oid) => `${oid}^{commit}`);
  const [except, ...commits] = await repo.resolve(`${leaves.head}^{commit}`, ...wanted);
  const present = commits.filter((oid) => oid !== null);
  await copyObjects(repo, folder, present, except);
  for (const name of OPERATION_REFS) if (!commits.includes(refs[name] ?? null)) refs[name] = null;
  return JSON.stringify({ ...snapshot, refs });
}
