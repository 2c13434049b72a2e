// Reads packages on disk. One is COMMAND.* and COMMAND-files/, with its manifest in COMMAND-files/package.json.
import { basename, dirname, join, parse } from 'node:path';
import * as v from 'valibot';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, toSlashes } from '../../../base/fs/paths.ts';
import { readTextFile } from '../../../base/fs/text-file.ts';
import { log } from '../../../base/log.ts';
import { parseObject } from '../../../base/text/json.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Layer } from '../../../core/config/config-points.ts';
import { everyExtension } from '../files.ts';
import { LABEL, listOf, TEXT } from '../json.ts';
import { isPlainName } from '../names.ts';

export const TARGETS = ['script', 'rscript', 'language', 'language-script', 'language-rscript'];

const MOMENTS = ['pre-install', 'post-install', 'pre-uninstall', 'post-uninstall'] as const;
export type Moment = (typeof MOMENTS)[number];
const ACTION_KEYS = MOMENTS.map((moment) => `${moment}-actions` as const);

const FILE_NAME = v.pipe(TEXT.wrapped, v.check(isPlainName, 'fit to name a file'));
/** Lines of the script protocol, for a package in the local and in the global configuration. */
const ACTIONS = listOf(v.object({ local: TEXT, global: TEXT }));

const DEPENDENCIES = v.array(v.object({ id: TEXT.wrapped, versions: listOf(TEXT) }));

const MANIFEST = v.object({
  target: v.pipe(TEXT.wrapped, v.toLowerCase(), v.picklist(TARGETS, `one of ${TARGETS.join(', ')}`)),
  command: FILE_NAME,
  id: FILE_NAME,
  version: v.pipe(TEXT.wrapped, v.nonEmpty('text that is not empty')),
  name: LABEL,
  description: LABEL,
  /** Of a language's script. */
  language: LABEL,
  // A Node script may share the file with npm, whose dependencies are an object.
  dependencies: v.optional(
    v.lazy((value) => (Array.isArray(value) ? DEPENDENCIES : v.fallback(DEPENDENCIES, []))),
    [],
  ),
  ...v.entriesFromList(ACTION_KEYS, ACTIONS),
});

/** What is installed stays listed and removable, whatever its lists hold. */
const INSTALLED = v.object({
  ...MANIFEST.entries,
  ...v.entriesFromList(ACTION_KEYS, v.fallback(ACTIONS, [])),
  dependencies: v.fallback(DEPENDENCIES, []),
});

export type Manifest = v.InferOutput<typeof MANIFEST>;

/** A package's entries, side by side in a folder. */
export interface Package {
  folder: string;
  manifest: Manifest;
}

export const manifestFile = (folder: string, command: string): string =>
  join(folder, `${command}-files`, 'package.json');

/** `origin` names a new package's manifest in messages. Without it, the package is an installed one. */
function readManifest(file: string, origin?: string): Manifest {
  const manifest = parseObject(origin ? MANIFEST : INSTALLED, readTextFile(file).text, origin ?? file, 'bad-package');
  const refuse = (problem: string): never => {
    throw new ShineError('bad-package', `${origin ?? file}: ${problem}. Correct it.`);
  };
  const { command, target, language } = manifest;
  if (basename(dirname(file)) !== `${command}-files`)
    refuse(`"command" is ${command}, so it belongs in ${command}-files`);
  if (!target.startsWith('language-')) return { ...manifest, language: '' };
  return isPlainName(language) ? manifest : refuse('"language" must be fit to name a file');
}

export const actionsAt = ({ manifest, layer }: Installed, moment: Moment): string[] =>
  manifest[`${moment}-actions`].flatMap((action) => action[layer.scope] || []);

/** The package that a path names: a folder that holds one, its NAME-files, or its command with or without suffix. */
export function findPackage(path: string, origin = path): Package | undefined {
  const { dir, name, base } = parse(path);
  const beside = [base, name, base.replace(/-files$/, '')].find((command) => isFile(manifestFile(dir, command)));
  const commands = listFolder(path).flatMap((entry) => /^(.+)-files$/.exec(entry.name)?.[1] ?? []);
  const inside = commands.filter((command) => isFile(manifestFile(path, command)));
  const [folder, command] = inside.length === 1 ? [path, inside[0]] : [dir, beside];
  if (command === undefined) return undefined;
  const file = manifestFile(folder, command);
  const manifest = readManifest(file, origin === path ? file : `${origin}: ${command}-files/package.json`);
  if (listEntries(folder, command).length > 1) return { folder, manifest };
  throw new ShineError('bad-package', `${origin} has no file for its command "${command}". Add ${command}.EXT.`);
}

/** The names of a command's entries in a folder, its NAME-files last. */
export function listEntries(folder: string, command: string): string[] {
  const entries = listFolder(folder);
  const files = entries.filter((entry) => !entry.isDirectory() && parse(entry.name).name === command);
  return [...files, ...entries.filter(({ name }) => name === `${command}-files`)].map(({ name }) => name);
}

/** Where a package goes, below a layer's folder. */
export function targetFolder({ target, language }: Manifest): string {
  return language ? join('languages', `${language}-files`, `${target.slice('language-'.length)}s`) : `${target}s`;
}

export interface Installed extends Package {
  layer: Layer;
}

export type PackageInfo = ReturnType<typeof infoOf>;

/** Every extension that has a manifest, strongest layer first. */
export function listInstalled(ctx: Context): Installed[] {
  const all = everyExtension(ctx).map(({ name, file, layer }) => [manifestFile(dirname(file), name), layer] as const);
  const found = [...new Map(all)].flatMap(([file, layer]) => {
    try {
      return isFile(file) ? { folder: dirname(dirname(file)), layer, manifest: readManifest(file) } : [];
    } catch (error) {
      // A Node script's NAME-files may hold npm's own package.json.
      log(error);
      return [];
    }
  });
  return found.sort((a, b) => ctx.config.layers.indexOf(a.layer) - ctx.config.layers.indexOf(b.layer));
}

/** By its id, else by its command. */
export function findInstalled(ctx: Context, name: string, global: boolean): Installed | undefined {
  const packages = listInstalled(ctx).filter(({ layer }) => !global || layer.scope === 'global');
  const by = (field: 'id' | 'command') => packages.find(({ manifest }) => manifest[field] === name);
  return by('id') ?? by('command');
}

export function requireInstalled(ctx: Context, name: string, global: boolean): Installed {
  const found = findInstalled(ctx, name, global);
  if (found) return found;
  const message = `The package "${name}" is not installed. See: ${ctx.ui.commandPrefix} package list`;
  throw new ShineError('no-package', message);
}

export function infoOf({ manifest, layer, folder }: Installed) {
  const { id, version, name, description, command, target } = manifest;
  const { scope, profile } = layer;
  return { id, version, name, description, command, target, scope, profile, folder: toSlashes(folder) };
}
