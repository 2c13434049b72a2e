// Puts the resolver's files in place, with a snapshot of the old ones.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { label, pathsOf } from '../names.ts';
import { findUnsaved, guardOverwrite } from '../overwrite-guard.ts';
import { placeFile } from '../place-file.ts';
import type { Porcelain } from '../porcelain.ts';
import { printOf } from '../print.ts';
import type { Repository } from '../repository.ts';
import { savePrints } from '../undo/later-edits.ts';
import { WorkTree } from '../work-tree.ts';
import { withScratch } from '../write.ts';
import { keyOf, readDecisions, type StoredDecision, saveDecisions } from './decisions.ts';
import type { Conflict } from './list.ts';

export interface Rewrite extends Conflict {
  before: Buffer;
  after: Buffer;
  decisions: StoredDecision[];
}

/** Git saves the candidates while `merging` makes their new texts. Gives those that were written. */
export async function rewrite(
  repo: Repository,
  found: Porcelain,
  candidates: readonly Conflict[],
  merging: Promise<Rewrite[]>,
): Promise<Rewrite[]> {
  const changed = merging.then((all) => (all.length > 0 ? pathsOf(all) : Promise.reject()));
  const files = candidates.map(({ path, stages }) => ({ path, entry: stages[1] }));
  const saving = guardOverwrite(repo, found, { action: 'resolve --auto', files, changed, discards: 'listed' });
  await Promise.allSettled([changed, saving]);
  const rewrites = await merging;
  if (rewrites.length === 0) return [];
  const { folder } = await saving;
  const prints = await withScratch(repo, (scratch) => write(repo, rewrites, scratch));
  await savePrints(repo, folder, prints);
  return rewrites.filter(({ path }) => prints.has(path));
}

/** Gives the print of each file that it wrote. */
async function write(repo: Repository, rewrites: readonly Rewrite[], scratch: string): Promise<Map<string, string>> {
  // A full disk then stops the command before any file has changed.
  for (const [at, { after }] of rewrites.entries()) writeFileSync(join(scratch, String(at)), after);
  const unsaved = new Set(await findUnsaved(repo, pathsOf(rewrites)));
  const [tree, known, prints] = [new WorkTree(repo), readDecisions(repo), new Map<string, string>()];
  for (const [at, { path, stages, before, after, decisions }] of rewrites.entries()) {
    const [key, file, mode] = [keyOf(stages), tree.absolute(path), tree.file(path)?.mode];
    if (!mode || unsaved.has(path) || !readFileSync(file).equals(before)) {
      repo.ctx.ui.print(`${label(path)} was changed meanwhile, so it is left as it is`, 'warning');
      continue;
    }
    placeFile(join(scratch, String(at)), file, Number(mode));
    const earlier = known[key]?.decisions.filter((old) => !decisions.some(({ text }) => text === old.text)) ?? [];
    const print = printOf(after);
    known[key] = { print, decisions: [...decisions, ...earlier] };
    prints.set(path, print);
  }
  saveDecisions(repo, known);
  return prints;
}
