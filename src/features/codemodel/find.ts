import { basename } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import type { Arguments } from '../../core/commands/command.ts';
import type { Position } from '../../core/editor/diagnostic.ts';
import { ask } from '../../core/editor/ui.ts';
import { loadOpenModels } from './model.ts';
import type { Model } from './project-index.ts';
import { searchFiles, searchTypes } from './search.ts';

export interface Found extends Position {
  name: string;
  kind: string;
  file: string;
  signature?: string;
}

const DEFAULT_LIMIT = 200;

export function parseLimit(typed: string | undefined): number {
  if (typed === undefined) return DEFAULT_LIMIT;
  if (/^0*[1-9]\d*$/.test(typed)) return Number(typed);
  throw new ShineError('usage', `The limit must be a whole number above 0, not "${typed}".`);
}

export async function findType(ctx: Context, args: Arguments): Promise<Found[]> {
  const limit = parseLimit(args.value('limit'));
  const query = await askQuery(ctx, args, 'type');
  const indexes = (await loadOpenModels(ctx)).flatMap((model) => model.indexes);
  const hits = searchTypes(indexes, query, limit).map((hit) => ({ ...hit, file: toSlashes(hit.file) }));
  return hits.map(({ name, kind, file, line, column, signature }) => ({ name, kind, file, line, column, signature }));
}

export async function findFile(ctx: Context, args: Arguments): Promise<Found[]> {
  const limit = parseLimit(args.value('limit'));
  const query = await askQuery(ctx, args, 'file');
  const files = (await loadOpenModels(ctx)).flatMap((model) =>
    searchableFiles(model).map((file) => ({ root: model.root, file })),
  );
  const found = searchFiles(files, query, limit);
  return found.map((file) => ({ name: basename(file), kind: 'file', file: toSlashes(file), line: 1, column: 1 }));
}

/** Every file of the root, except that a crawler decides for the files that it reports. */
function searchableFiles({ files, indexes }: Model): string[] {
  const reported = indexes.flatMap(({ entries }) => [...entries.values()].filter(({ role }) => role));
  const decided = new Set(reported.map(({ path }) => path));
  return [
    ...files.filter((file) => !decided.has(file)),
    ...reported.flatMap((entry) => (entry.searchable ? entry.path : [])),
  ];
}

async function askQuery(ctx: Context, { params }: Arguments, what: string): Promise<string> {
  const otherwise = `QUERY is missing. See: ${ctx.ui.commandPrefix} help find ${what}`;
  return params.length ? params.join(' ') : ask(ctx, `Find ${what}:`, otherwise);
}
