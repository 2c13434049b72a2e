// OpenIDE's `codemodel` queries. Scripts read the replies, so each is printed in the form that OpenIDE gave it.

import { toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { type Entry, referencesIn, signaturesIn } from './file-entry.ts';
import { parseFilter } from './filter.ts';
import { parseLimit } from './find.ts';
import type { LanguageIndex } from './language-index.ts';
import { findScope, loadModel } from './model.ts';
import type { Reference } from './records.ts';
import { type Hit, searchTypes } from './search.ts';

export async function getProjects(ctx: Context, query = ''): Promise<{ file: string; custom: string }[]> {
  const filter = parseFilter(query, ['file']);
  return (await loadEntries(ctx)).flatMap(({ entry: { role, path, custom = '' } }) =>
    role === 'project' && filter.accepts({ file: path }) ? { file: toSlashes(path), custom } : [],
  );
}

export async function getFiles(ctx: Context, query = ''): Promise<{ file: string; project: string | null }[]> {
  const filter = parseFilter(query, ['project', 'file']);
  const files = (await loadEntries(ctx)).flatMap(({ entry: { role, path, project = '' } }) =>
    role === 'file' && filter.accepts({ file: path, project })
      ? { file: toSlashes(path), project: toSlashes(project) || null }
      : [],
  );
  // A reply names a project once, before its files; those of no project must come before any.
  return files.sort((a, b) => (a.project ?? '').localeCompare(b.project ?? ''));
}

export async function getSignatures(ctx: Context, query = ''): Promise<Hit[]> {
  if (!query.trim()) return [];
  const filter = parseFilter(query, ['language', 'type', 'file', 'signature', 'name', 'parent', 'custom']);
  const needle = filter.needle('signature', 'name', 'parent');
  return (await loadEntries(ctx)).flatMap(({ entry, language }) =>
    (filter.accepts({ language, file: entry.path }) ? signaturesIn(entry, needle) : [])
      .filter(({ kind, signature, name, parent, custom }) =>
        filter.accepts({ type: kind, signature, name, parent, custom }),
      )
      .map((found) => ({ ...found, language, file: toSlashes(entry.path) })),
  );
}

export async function getReferences(ctx: Context, query = ''): Promise<(Reference & { file: string })[]> {
  const filter = parseFilter(query, ['file', 'signature']);
  const needle = filter.needle('signature');
  return (await loadEntries(ctx)).flatMap(({ entry }) =>
    (filter.accepts({ file: entry.path }) ? referencesIn(entry, needle) : [])
      .filter(({ signature }) => filter.accepts({ signature }))
      .map((found) => ({ ...found, file: toSlashes(entry.path) })),
  );
}

export async function findTypes(ctx: Context, text: string, limit: string | undefined): Promise<Hit[]> {
  const most = limit === undefined ? Number.POSITIVE_INFINITY : parseLimit(limit);
  return searchTypes(await loadAllIndexes(ctx), text, most).map((hit) => ({ ...hit, file: toSlashes(hit.file) }));
}

export async function crawl(ctx: Context, all: boolean) {
  const { indexes, reports } = await loadModel(ctx, await findScope(ctx), { all });
  return indexes.flatMap(({ language, entries, root }, at) => {
    const { crawled = 0, skipped = 0, failure } = reports[at] ?? {};
    const count = (key: 'signatures' | 'references'): number =>
      [...entries.values()].reduce((sum, entry) => sum + countLines(entry[key]), 0);
    const files = entries.size - Number(entries.has(root));
    const counts = { files, signatures: count('signatures'), references: count('references') };
    return files || failure ? { language, ...counts, crawled, skipped, ok: !failure } : [];
  });
}

const loadAllIndexes = async (ctx: Context): Promise<LanguageIndex[]> =>
  (await loadModel(ctx, await findScope(ctx))).indexes;

async function loadEntries(ctx: Context): Promise<{ entry: Entry; language: string }[]> {
  return (await loadAllIndexes(ctx))
    .flatMap(({ entries, language }) => [...entries.values()].map((entry) => ({ entry, language })))
    .sort((a, b) => (a.entry.path < b.entry.path ? -1 : 1));
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
