// Where extensions lie: one file in a folder of a layer, with anything else in NAME-files beside it.
import { join, sep } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';
import { isFile, tryStat } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import type { Layer } from '../../core/config/config-points.ts';
import { checkTrust, isTrusted } from '../../core/config/trust.ts';
import { isNested } from './nesting.ts';
import { undoInterrupted } from './packages/stage.ts';

export interface Extension {
  /** The file's name without its last suffix. */
  name: string;
  file: string;
  /** False if its folder has no NAME-files for it, which spares every command a look for each. */
  hasFiles: boolean;
}

export interface LayerExtension extends Extension {
  layer: Layer;
}

export type ExtensionKind = 'script' | 'languagescript' | 'language';

const KINDS_WEAKEST_FIRST: readonly ExtensionKind[] = ['language', 'languagescript', 'script'];
const NO_EXTENSION = /^[.#]|~$|\.(sw[op]|bak|orig|md|txt|pyc|oipkg|oicfgoptions)$/i;
const OTHER_SYSTEM = process.platform === 'win32' ? /\.sh$/i : /\.(bat|cmd)$/i;
/** Every command goes through all extensions, for which `node:path` is too slow while it is still cold. */
const SUFFIX = /\.[^./\\]*$/;
const NOT_STAMPED = /^(\.|state$|node_modules$|__pycache__$)/;
const MAX_STAMPED_ENTRIES = 2000;

/** The extensions directly in a folder, in name order. A package change that was cut short is undone first. */
export function listExtensions(folder: string): Extension[] {
  let entries = listFolder(folder);
  if (undoInterrupted(folder, entries)) entries = listFolder(folder);
  const names = new Set(entries.map(({ name }) => name.toLowerCase()));
  return entries
    .filter(({ name }) => !NO_EXTENSION.test(name) && !OTHER_SYSTEM.test(name))
    .filter((entry) => entry.isFile() || (entry.isSymbolicLink() && isFile(folder + sep + entry.name)))
    .map((entry) => {
      const name = entry.name.replace(SUFFIX, '');
      return { name, file: folder + sep + entry.name, hasFiles: names.has(`${name.toLowerCase()}-files`) };
    });
}

/** The extensions in a folder such as `scripts` of every layer, strongest first, trusted or not. */
export function allExtensions(ctx: Context, folder: string): LayerExtension[] {
  return ctx.config.layers.flatMap((layer) =>
    listExtensions(join(layer.folder, folder)).map((extension) => ({ ...extension, layer })),
  );
}

/** The extensions in a folder such as `rscripts` of every `languages/LANG-files`, strongest first, trusted or not. */
export function languageExtensions(ctx: Context, folder: string): (LayerExtension & { language: string })[] {
  return ctx.config.layers.flatMap((layer) =>
    listFolder(join(layer.folder, 'languages')).flatMap(({ name }) => {
      const found = name.endsWith('-files') ? listExtensions(join(layer.folder, 'languages', name, folder)) : [];
      return found.map((extension) => ({ ...extension, layer, language: name.slice(0, -'-files'.length) }));
    }),
  );
}

/** The extensions of every kind, trusted or not. */
export const everyExtension = (ctx: Context): LayerExtension[] => [
  ...['scripts', 'rscripts', 'languages'].flatMap((folder) => allExtensions(ctx, folder)),
  ...['scripts', 'rscripts'].flatMap((folder) => languageExtensions(ctx, folder)),
];

/** The first of each name. */
export function strongest<T extends { name: string }>(all: readonly T[]): T[] {
  return all.filter((one, index) => all.findIndex(({ name }) => name === one.name) === index);
}

/** Leaves out the local ones until the folder is trusted. */
export function onlyTrusted<T extends { layer: Layer }>(ctx: Context, all: T[]): T[] {
  const global = all.filter(({ layer }) => layer.scope === 'global');
  return global.length === all.length || mayRunLocal(ctx) ? all : global;
}

/** Whether the local configuration point's extensions may run. If not, it says so once. */
export function mayRunLocal(ctx: Context): boolean {
  const { root } = ctx.config;
  if (!root) return false;
  return isNested(ctx) ? isTrusted(root) : checkTrust(ctx, root, 'Local scripts and plugins');
}

/** One of the twelve levels, all above the built-in commands: the layer counts first, then the kind. */
export function priorityOf({ scope, profile }: Layer, kind: ExtensionKind): number {
  const rank = (scope === 'local' ? 2 : 0) + (profile === 'default' ? 0 : 1);
  return rank * KINDS_WEAKEST_FIRST.length + KINDS_WEAKEST_FIRST.indexOf(kind) + 1;
}

/** The folder that scripts run in: the one that holds the local configuration point, else the working directory. */
export const rootOf = (ctx: Context): string => ctx.config.root ?? ctx.cwd;

export const filesFolderOf = (file: string): string => `${file.replace(SUFFIX, '')}-files`;

/** A text that changes when the extension does, or anything in its NAME-files but the `state` folder. */
export function readStamp(file: string, mayHaveFiles = true): string {
  let count = 0;
  let bytes = 0;
  let changed = 0;
  const add = (path: string): void => {
    const info = tryStat(path);
    count++;
    bytes += info?.size ?? 0;
    // The inode's time also moves on chmod, and cannot be set back as an archive sets the other.
    changed += (info?.ctimeMs ?? 0) % 1e10;
  };
  add(file);
  const folders = mayHaveFiles ? [filesFolderOf(file)].filter(tryStat) : [];
  for (const folder of folders) {
    for (const entry of count + folders.length < MAX_STAMPED_ENTRIES ? listFolder(folder) : []) {
      if (NOT_STAMPED.test(entry.name)) continue;
      if (entry.isDirectory()) folders.push(join(folder, entry.name));
      else add(join(folder, entry.name));
    }
  }
  return `${count}:${bytes}:${changed}`;
}
