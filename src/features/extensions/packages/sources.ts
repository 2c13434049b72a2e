// A source is a JSON list of packages, kept in a layer's `sources/` folder.

import { dirname, join } from 'node:path';
import { asShineError, ShineError } from '../../../base/errors.ts';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import { readTextFile } from '../../../base/fs/text-file.ts';
import { decodeText } from '../../../base/text/encoding.ts';
import type { Context } from '../../../core/app/context.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import { activeLayer } from '../config/points.ts';
import { discard } from '../discard.ts';
import { allExtensions, trustedExtensions } from '../files.ts';
import { parseObject, recordsOf, stringsOf, textOf } from '../json.ts';
import { checkName } from '../names.ts';
import { SOURCE_ORDER } from '../settings.ts';
import { bytesAt, isUrl, locate } from './download.ts';

export interface Offer {
  id: string;
  version: string;
  description: string;
  location: string;
}

export interface Source {
  name: string;
  file: string;
  origin: string;
  packages: Offer[];
}

const THIS_SYSTEM = process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'osx' : 'linux';

/** The sources, first choice first. Local ones say what to download and run, so they wait for trust. */
export function sourcesOf(ctx: Context): Source[] {
  const order = ctx.settings.get(SOURCE_ORDER);
  const rank = ({ name }: Source): number => (order.includes(name) ? order.indexOf(name) : order.length);
  const sources = trustedExtensions(ctx, 'sources').flatMap(({ name, file }) => {
    try {
      return sourceOf(name, file, parseObject(readTextFile(file).text, file));
    } catch (error) {
      warnOnce(ctx.ui, asShineError(error, file).message);
      return [];
    }
  });
  return sources.sort((a, b) => rank(a) - rank(b));
}

/** The first offer of a package, in one of these versions if any are named. */
export function findOffer(ctx: Context, id: string, versions: readonly string[] = []): Offer | undefined {
  const offers = sourcesOf(ctx).flatMap(({ packages }) => packages);
  return offers.find((offer) => offer.id === id && (versions.length === 0 || versions.includes(offer.version)));
}

export function addSource(ctx: Context, name: string, typed: string, global: boolean): Promise<Source> {
  const file = join(activeLayer(ctx, global).folder, 'sources', `${checkName(name, 'source')}.source`);
  return fetchSource(ctx, { name, file, origin: locate(ctx.cwd, typed) });
}

export async function updateSources(ctx: Context, only?: string): Promise<Source[]> {
  const sources = sourcesOf(ctx).filter(({ name }) => only === undefined || name === only);
  if (only !== undefined && sources.length === 0) throw noSource(ctx, only);
  const updated: Source[] = [];
  for (const source of sources) updated.push(source.origin === source.file ? source : await fetchSource(ctx, source));
  return updated;
}

export function removeSource(ctx: Context, name: string): { name: string; keptIn: string } {
  const source = allExtensions(ctx, 'sources').find((candidate) => candidate.name === name);
  if (!source) throw noSource(ctx, name);
  return { name, keptIn: discard(name, [source.file]) };
}

const noSource = ({ ui }: Context, name: string): ShineError =>
  new ShineError('no-source', `There is no source "${name}". See: ${ui.commandPrefix} package src list`);

async function fetchSource(ctx: Context, { name, file, origin }: Omit<Source, 'packages'>): Promise<Source> {
  // Its packages lie beside the place that it really came from, which may be a mirror.
  const json = { ...parseObject(decodeText(await bytesAt(ctx, origin)).text, origin), origin };
  if (!('packages' in json)) throw new ShineError('bad-source', `${origin} lists no "packages". Check the address.`);
  writeAtomically(file, `${JSON.stringify(json, null, 2)}\n`);
  return sourceOf(name, file, json);
}

function sourceOf(name: string, file: string, json: Record<string, unknown>): Source {
  const origin = locate(dirname(file), textOf(json.origin) || file);
  const packages = recordsOf(json.packages)
    .filter(({ os }) => stringsOf(os).length === 0 || stringsOf(os).includes(THIS_SYSTEM))
    .map((offer) => ({
      id: textOf(offer.id),
      version: textOf(offer.version),
      description: textOf(offer.description),
      location: isUrl(origin)
        ? new URL(textOf(offer.package).replaceAll('#', '%23'), origin).href
        : locate(dirname(origin), textOf(offer.package)),
    }));
  return { name, file, origin: origin === file ? file : toSlashes(origin), packages };
}
