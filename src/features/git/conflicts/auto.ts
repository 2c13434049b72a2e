// `git resolve --auto`: runs the resolver on the files in conflict.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { ShineError } from '../../../base/errors.ts';
import { plural } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import type { Language } from '../../../core/app/language.ts';
import { changeRepository } from '../change.ts';
import { openRepository } from '../find-repository.ts';
import { mergeFile } from '../merge/merge-text.ts';
import type { Versions } from '../merge/model.ts';
import { label, pathsOf } from '../names.ts';
import { findUnsaved, guardOverwrite } from '../overwrite-guard.ts';
import { placeFile } from '../place-file.ts';
import type { Porcelain } from '../porcelain.ts';
import type { Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { type Selection, select } from '../select.ts';
import { type Outcome, readStatus } from '../status.ts';
import { WorkTree } from '../work-tree.ts';
import { withScratch } from '../write.ts';
import { keyOf, plainText, printOf, readDecisions, type StoredDecision, saveDecisions } from './decisions.ts';
import { type Conflict, isBinary, listConflicts } from './list.ts';
import { decodeForMerging, markerSizeIn, readVersions } from './texts.ts';

export const MAX_MERGED_BYTES = 2 << 20;
const TOO_LARGE = `it is larger than ${MAX_MERGED_BYTES >> 20} MB`;
const NOT_TEXT = 'it is binary, or not merged as text';
/** The versions of so many files are read at once, while those before them are merged. */
const BATCH = 200;

export interface AutoResult extends Outcome {
  /** `line` is where a decision's lines start in the file. */
  decisions: { path: string; line: number; reason: string }[];
  /** The files that the resolver did not look into. */
  skipped: { path: string; reason: string }[];
  /** How many of the files still need a person. */
  left: number;
}

interface Rewrite {
  conflict: Conflict;
  before: Buffer;
  after: Buffer;
  decisions: StoredDecision[];
}

export async function resolveAutomatically(ctx: Context, selection: Selection): Promise<AutoResult> {
  const languages = await loadLanguages(ctx);
  return changeRepository(await openRepository(ctx), 'resolve', async (repo) => {
    const [found, state] = await Promise.all([scan(repo), repo.state()]);
    const all = await listConflicts(repo, found, state);
    if (all.length === 0) throw new ShineError('no-operation', 'There is no conflict to resolve.');
    const named = selection.paths.length > 0 ? select(repo, all, selection, 'no conflict') : all;
    const open = named.filter(({ resolved }) => !resolved);
    const { readable, skipped } = await sortOut(repo, open);
    const rewrites = await rewrite(repo, found, readable, mergeAll(repo, readable, languages, skipped));
    // Git's status of a file in conflict does not depend on its text.
    const status = await readStatus(repo, Promise.resolve(found));
    const tried = new Set(pathsOf(open));
    const left = status.conflicts.filter(({ path, resolved }) => !resolved && tried.has(path)).length;
    const decisions = rewrites.flatMap(({ conflict: { path }, decisions }) =>
      decisions.map(({ row, reason }) => ({ path, line: row + 1, reason })),
    );
    const done = `Merged ${plural(decisions.length, 'place')}, which settles ${open.length - left} of ${plural(open.length, 'file')}`;
    const summary = rewrites.length > 0 ? done : 'Nothing could be merged automatically';
    return { ...status, summary, decisions, skipped, left };
  });
}

async function sortOut(repo: Repository, conflicts: readonly Conflict[]) {
  const tree = new WorkTree(repo);
  const unsaved = new Set(await findUnsaved(repo, pathsOf(conflicts)));
  const skipped: AutoResult['skipped'] = [];
  const whyNot = ({ path, text, code }: Conflict): string | undefined => {
    const info = tree.file(path);
    if (unsaved.has(path)) return 'it has unsaved changes';
    if ((info?.size ?? 0) > MAX_MERGED_BYTES) return TOO_LARGE;
    if (code !== 'UU' && code !== 'AA') return 'a side has deleted or moved it';
    return text && info?.isFile() ? undefined : NOT_TEXT;
  };
  const readable = conflicts.filter((conflict) => {
    const reason = whyNot(conflict);
    if (reason) skipped.push({ path: conflict.path, reason });
    return !reason;
  });
  return { readable, skipped };
}

/** Adds to `skipped` the files that it finds it cannot try. */
async function mergeAll(
  repo: Repository,
  readable: readonly Conflict[],
  languages: readonly Language[],
  skipped: AutoResult['skipped'],
): Promise<Rewrite[]> {
  const [tree, rewrites] = [new WorkTree(repo), [] as Rewrite[]];
  const readFrom = (from: number) => readVersions(repo, readable.slice(from, from + BATCH));
  for (let [from, next] = [0, readFrom(0)]; from < readable.length; from += BATCH) {
    const batch = await next;
    next = readFrom(from + BATCH);
    // Its failure is met when its turn comes, or not at all.
    next.catch(() => {});
    for (const [at, versions] of batch.entries()) {
      const conflict = readable[from + at] as Conflict;
      const outcome = await mergeBytes(conflict, versions, readFileSync(tree.absolute(conflict.path)), languages);
      if (typeof outcome === 'string') skipped.push({ path: conflict.path, reason: outcome });
      else if (outcome) rewrites.push(outcome);
      // The host has other work, and may be asked to stop.
      await setImmediate();
      repo.ctx.signal.throwIfAborted();
    }
  }
  return rewrites;
}

/** A text says why the file was not tried. */
async function mergeBytes(
  conflict: Conflict,
  versions: Versions<Buffer>,
  before: Buffer,
  languages: readonly Language[],
): Promise<Rewrite | string | undefined> {
  if (Object.values(versions).some(({ length }) => length > MAX_MERGED_BYTES)) return TOO_LARGE;
  if (Object.values(versions).some(isBinary)) return NOT_TEXT;
  const texts = decodeForMerging(conflict, versions, before);
  if (!texts) return `it cannot be read as ${conflict.encoding}`;
  const size = markerSizeIn(conflict, texts.result);
  const merged = await mergeFile(languages, conflict.path, texts.versions, texts.result, size);
  if (typeof merged !== 'object') return merged;
  // The lines themselves would keep all four texts in memory.
  const decisions = merged.decisions.map(({ reason, row, lines }) => ({ reason, row, text: plainText(lines) }));
  return { conflict, before, after: texts.encode(merged.text), decisions };
}

/** Git saves the old files while the new ones are made. */
async function rewrite(
  repo: Repository,
  found: Porcelain,
  candidates: readonly Conflict[],
  merging: Promise<Rewrite[]>,
): Promise<Rewrite[]> {
  const changed = merging.then((all) => (all.length > 0 ? all.map(({ conflict }) => conflict.path) : Promise.reject()));
  // The snapshot meets this failure, unless it has one of its own first.
  changed.catch(() => {});
  const files = candidates.map(({ path, stages }) => ({ path, entry: stages[1] }));
  const saving = guardOverwrite(repo, found, { action: 'resolve --auto', files, changed, discards: 'listed' });
  await Promise.allSettled([merging, saving]);
  const rewrites = await merging;
  if (rewrites.length === 0) return [];
  await saving;
  await write(repo, rewrites);
  return rewrites;
}

async function write(repo: Repository, rewrites: readonly Rewrite[]): Promise<void> {
  const known = readDecisions(repo);
  await withScratch(repo, async (scratch) => {
    // A full disk then stops the command before any file has changed.
    for (const [at, { after }] of rewrites.entries()) writeFileSync(join(scratch, String(at)), after);
    const tree = new WorkTree(repo);
    for (const [at, { conflict, before, after, decisions }] of rewrites.entries()) {
      const [key, file] = [keyOf(conflict.stages), tree.absolute(conflict.path)];
      const mode = tree.file(conflict.path)?.mode;
      if (!mode || !readFileSync(file).equals(before)) {
        repo.ctx.ui.print(`${label(conflict.path)} changed on disk meanwhile, and was left alone`, 'warning');
        continue;
      }
      placeFile(join(scratch, String(at)), file, Number(mode));
      const earlier = known[key]?.decisions.filter((old) => !decisions.some(({ text }) => text === old.text)) ?? [];
      known[key] = { print: printOf(after), decisions: [...decisions, ...earlier] };
    }
  });
  saveDecisions(repo, known);
}
