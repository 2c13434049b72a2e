// Each snapshot is a tree under a ref of its own, so that `git gc` keeps it and `git log --all` does not show it.

import { basename } from 'node:path';
import { shortHash } from '../../../base/text/hash.ts';
import { readObjects, storeBytes } from '../objects.ts';
import { GITLINK } from '../porcelain.ts';
import type { Repository } from '../repository.ts';
import { mustRun } from '../write.ts';
import { parseSnapshot, type Snapshot } from './format.ts';

const MAX_SNAPSHOTS = 50;

const MANIFEST = 'snapshot.json';
/** Ends the name of a second ref, which keeps the commits that an abort left behind. */
const COMMITS = '-commits';

/** Under refs/worktree/ they would be hidden from a `git gc` in another working tree. */
function folderOf(repo: Repository): string {
  return `refs/shine/undo/${repo.has('commondir') ? shortHash(basename(repo.gitFolder)) : 'main'}/`;
}

/** The refs of this working tree's snapshots, the newest first. */
export async function snapshotRefs(repo: Repository): Promise<string[]> {
  const listing = await repo.text(['for-each-ref', '--sort=-refname', '--format=%(refname)', folderOf(repo)]);
  return listing.split('\n').filter((ref) => /\/\d+$/.test(ref));
}

export async function readSnapshots(repo: Repository, refs: readonly string[]): Promise<Snapshot[]> {
  const texts = await readObjects(
    repo,
    refs.map((ref) => `${ref}:${MANIFEST}`),
  );
  return texts.map((text, at) => parseSnapshot(text.toString(), refs[at] ?? ''));
}

/** Adds a snapshot whose objects are stored already, and drops the oldest. */
export async function addSnapshot(repo: Repository, snapshot: Snapshot): Promise<void> {
  const { files, resume, leaves } = snapshot;
  const [manifest, refs] = await Promise.all([storeBytes(repo, JSON.stringify(snapshot)), snapshotRefs(repo)]);
  const entries = files.flatMap(({ work, entry, stages = [] }) => [work, entry, ...stages]);
  const oids = new Set(entries.flatMap((entry) => (entry && entry.mode !== GITLINK ? entry.oid : [])));
  for (const { oid } of resume?.notes ?? []) oids.add(oid);
  const input = [[manifest, MANIFEST], ...[...oids].map((oid) => [oid, oid])]
    .map(([oid, name]) => `100644 blob ${oid}\t${name}\n`)
    .join('');
  const tree = await repo.text(['mktree', '--missing'], { input });
  const ref = folderOf(repo) + String(Number(basename(refs[0] ?? '0')) + 1).padStart(8, '0');
  const updates = [
    `create ${ref} ${tree}`,
    ...(resume?.head && resume.head !== leaves.head ? [`create ${ref}${COMMITS} ${resume.head}`] : []),
    ...refs.slice(MAX_SNAPSHOTS - 1).flatMap((old) => [`delete ${old}`, `delete ${old}${COMMITS}`]),
  ];
  const script = 'git update-ref --stdin <"$work/updates"';
  await mustRun(repo, 'update-ref', { script, files: { updates: `${updates.join('\n')}\n` } });
}
