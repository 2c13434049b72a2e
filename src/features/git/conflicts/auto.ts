// `git resolve --auto`: runs the resolver on the files in conflict.
import { readFileSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { ShineError } from '../../../base/errors.ts';
import { plural } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import type { Language } from '../../../core/app/language.ts';
import { changeRepository } from '../change.ts';
import { openRepository } from '../find-repository.ts';
import { mergeFile } from '../merge/merge-text.ts';
import type { Versions } from '../merge/versions.ts';
import { pathsOf } from '../names.ts';
import { findUnsaved } from '../overwrite-guard.ts';
import type { Repository } from '../repository.ts';
import { scan } from '../scan.ts';
import { type Selection, select } from '../select.ts';
import { type Outcome, readStatus } from '../status.ts';
import { WorkTree } from '../work-tree.ts';
import { plainText } from './decisions.ts';
import { afterMerging, type Conflict, isBinary, listConflicts } from './list.ts';
import { type Rewrite, rewrite } from './rewrite.ts';
import { decodeForMerging, markerSizeIn, readVersions } from './texts.ts';

export const MAX_MERGED_BYTES = 2 << 20;
const TOO_LARGE = `it is larger than ${MAX_MERGED_BYTES >> 20} MB`;
const NOT_TEXT = 'it is binary, or not merged as text';
/** The versions of so many files are read at once, while those before them are merged. */
const BATCH = 250;
/** Nothing can be merged while these are read. */
const FIRST_BATCH = 40;

export interface AutoResult extends Outcome {
  /** `line` is where a decision's lines start in the file. */
  decisions: { path: string; line: number; reason: string }[];
  /** The files that the resolver did not look into. */
  skipped: { path: string; reason: string }[];
  /** How many of the files still need a person. */
  left: number;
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
    const writing = rewrite(repo, found, readable, mergeAll(repo, readable, languages, skipped));
    const listed = writing.then((done) => {
      const written = new Map(done.map(({ path, after }) => [path, after]));
      return all.map((one) => (written.has(one.path) ? afterMerging(one, written.get(one.path) as Buffer) : one));
    });
    // Git's status of a file in conflict does not depend on its text, so the rest is read meanwhile.
    const reading = readStatus(repo, Promise.resolve(found), listed);
    await Promise.allSettled([listed, reading]);
    const [rewrites, status] = [await writing, await reading];
    const tried = new Set(pathsOf(open));
    const left = status.conflicts.filter(({ path, resolved }) => !resolved && tried.has(path)).length;
    const decisions = rewrites.flatMap(({ path, decisions }) =>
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
  let next = readVersions(repo, readable.slice(0, FIRST_BATCH));
  for (let from = 0, to = FIRST_BATCH; from < readable.length; from = to, to += BATCH) {
    const batch = await next;
    next = readVersions(repo, readable.slice(to, to + BATCH));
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
  return { ...conflict, before, after: texts.encode(merged.text), decisions };
}
