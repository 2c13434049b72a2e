// Installs, updates and removes packages.
import { join } from 'node:path';
import * as v from 'valibot';
import { ShineError } from '../../../base/errors.ts';
import { isFile, tryStat } from '../../../base/fs/paths.ts';
import { decodeText } from '../../../base/text/encoding.ts';
import { parseObject } from '../../../base/text/json.ts';
import { sameName } from '../../../base/text/words.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { emit } from '../../../core/app/events.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { listExtensions, onlyTrusted } from '../files.ts';
import { listOf, TEXT } from '../json.ts';
import { activeLayer } from '../layers.ts';
import { announce } from '../reactive/react.ts';
import { locate, readLocation, withoutLogin, withPackage } from './download.ts';
import {
  actionsAt,
  findInstalled,
  findPackage,
  infoOf,
  type Manifest,
  type Moment,
  type PackageInfo,
  requireInstalled,
  targetFolder,
} from './manifest.ts';
import { putFiles, removeFiles, runActions } from './put-files.ts';
import { findOffer } from './sources.ts';

/** A .meta file lists packages to install together. */
const META = v.object({ packages: listOf(v.object({ id: TEXT.wrapped, version: TEXT })) });

/** Gives what was installed, dependencies first. */
export function install(ctx: Context, typed: string, global: boolean): Promise<PackageInfo[]> {
  return installFrom(ctx, findLocation(ctx, typed) ?? findOfferedLocation(ctx, typed), global, []);
}

/** `typed` is the new version's location, or a package that a source offers. */
export async function update(ctx: Context, typed: string, global: boolean) {
  const location =
    findLocation(ctx, typed) ?? findOfferedLocation(ctx, findInstalled(ctx, typed, global)?.manifest.id ?? typed);
  return withPackage(ctx, location, async (fresh) => {
    const { manifest } = fresh;
    const old = requireInstalled(ctx, manifest.id, global);
    const { layer, folder } = old;
    if (targetFolder(manifest) !== targetFolder(old.manifest)) {
      const message = `${manifest.id} is now a ${manifest.target}. Remove the old version, then install the new one.`;
      throw new ShineError('bad-package', message);
    }
    if (manifest.command !== old.manifest.command) checkFree(ctx, folder, manifest);
    const installed = { folder, layer, manifest };
    // The old version's actions have run. To repeat them would undo what the user has changed since.
    const actions = (moment: Moment): string[] =>
      actionsAt(installed, moment).filter((line) => !actionsAt(old, moment).includes(line));
    await installNeeded(ctx, manifest.dependencies, layer.scope === 'global', [manifest.id]);
    await runActions(ctx, fresh, actions('pre-install'));
    const keptIn = await putFiles(ctx, fresh, folder, old.manifest.command);
    await runActions(ctx, fresh, actions('post-install'));
    await announce(createContext(ctx), ['builtin', 'package', 'updated', manifest.id]);
    return { ...infoOf(installed), from: old.manifest.version, keptIn };
  });
}

export async function remove(ctx: Context, name: string, global: boolean) {
  const old = requireInstalled(ctx, name, global);
  const actions = (moment: Moment): string[] => onlyTrusted(ctx, [old]).flatMap((it) => actionsAt(it, moment));
  await runActions(ctx, old, actions('pre-uninstall'));
  const keptIn = await removeFiles(ctx, old);
  await runActions(ctx, old, actions('post-uninstall'));
  await announce(createContext(ctx), ['builtin', 'package', 'removed', old.manifest.id]);
  return { ...infoOf(old), keptIn };
}

/** A bare name is a path only where a package lies there, so that a project's own folder never hides a source's. */
function findLocation(ctx: Context, typed: string): string | undefined {
  const location = locate(ctx.cwd, typed);
  if (/[\\/]|^\.|\.(oipkg|meta)$/i.test(typed)) return location;
  const isPackage = tryStat(location) && !findOffer(ctx, typed) && (isFile(location) || findPackage(location));
  return isPackage ? location : undefined;
}

function findOfferedLocation(ctx: Context, id: string, versions: readonly string[] = []): string {
  const offer = findOffer(ctx, id, versions);
  if (offer) return offer.location;
  const what = [`"${id}"`, versions.join(' or ')].join(' ').trim();
  const next = `Give a file, folder or URL, or see: ${ctx.ui.commandPrefix} package src list`;
  throw new ShineError('no-package', `No source offers the package ${what}. ${next}`);
}

/** `waiting` holds the packages whose dependencies are being installed, so that a circle of them ends. */
async function installFrom(ctx: Context, location: string, global: boolean, waiting: string[]): Promise<PackageInfo[]> {
  const layer = activeLayer(ctx, global);
  if (/\.meta$/i.test(location)) {
    const { text } = decodeText(await readLocation(ctx, location));
    const { packages } = parseObject(META, text, withoutLogin(location));
    const needed = packages.map(({ id, version }) => ({ id, versions: version ? [version] : [] }));
    return installNeeded(ctx, needed, global, waiting);
  }
  return withPackage(ctx, location, async (fresh) => {
    const { manifest } = fresh;
    const installed = { folder: join(layer.folder, targetFolder(manifest)), layer, manifest };
    checkFree(ctx, installed.folder, manifest);
    const dependencies = await installNeeded(ctx, manifest.dependencies, global, [...waiting, manifest.id]);
    await checkLanguage(createContext(ctx), manifest);
    await runActions(ctx, fresh, actionsAt(installed, 'pre-install'));
    await putFiles(ctx, fresh, installed.folder);
    await runActions(ctx, fresh, actionsAt(installed, 'post-install'));
    // Open buffers look for their language again on this event.
    if (manifest.target === 'language') await emit(createContext(ctx), 'SettingsChanged', { keys: [] });
    await announce(createContext(ctx), ['builtin', 'package', 'installed', manifest.id]);
    return [...dependencies, infoOf(installed)];
  });
}

async function installNeeded(ctx: Context, needed: Manifest['dependencies'], global: boolean, waiting: string[]) {
  const installed: PackageInfo[] = [];
  for (const { id, versions } of needed.filter(({ id }) => !waiting.includes(id))) {
    const present = findInstalled(ctx, id, global)?.manifest.version;
    if (present === undefined) {
      installed.push(...(await installFrom(ctx, findOfferedLocation(ctx, id, versions), global, [...waiting, id])));
    } else if (versions.length && !versions.includes(present)) {
      const message = `${id} ${versions.join(' or ')} is needed, but ${present} is installed. Update or remove it first.`;
      throw new ShineError('dependency', message);
    }
  }
  return installed;
}

function checkFree({ ui }: Context, folder: string, { command, id }: Manifest): void {
  const taken = listExtensions(folder).find(({ name }) => name === command);
  if (!taken) return;
  const next = `Remove it first, or if it is an older ${id}, use: ${ui.commandPrefix} package update`;
  throw new ShineError('exists', `${taken.file} already exists. ${next}`);
}

async function checkLanguage(ctx: Context, { id, language }: Manifest): Promise<void> {
  if (!language || (await loadLanguages(ctx)).some((known) => sameName(known.id, language))) return;
  const message = `${id} is for the language ${language}. Install or enable that first: ${ctx.ui.commandPrefix} language list`;
  throw new ShineError('no-language', message);
}
