// Gets a package from a file, a folder or a URL into a place where it can be read.
import { writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, isFolder } from '../../../base/fs/paths.ts';
import { userPath } from '../../../base/locations.ts';
import type { Context } from '../../../core/app/context.ts';
import { isUrl, readLocation, withoutLogin } from './download.ts';
import { listCommands, listEntries, manifestFile, type Package, readManifest } from './manifest.ts';
import { Stage, undoInterrupted } from './stage.ts';

/** The package that a path names: a folder that holds one, its NAME-files, or its command with or without suffix. */
export function findPackage(path: string, origin = path): Package | undefined {
  const { dir, name, base } = parse(path);
  const beside = [base, name, base.replace(/-files$/, '')].find((command) => isFile(manifestFile(dir, command)));
  const inside = isFolder(path) ? listCommands(path) : [];
  const [folder, command] = inside.length === 1 ? [path, inside[0]] : [dir, beside];
  if (command === undefined) return undefined;
  const file = manifestFile(folder, command);
  const manifest = readManifest(file, origin === path ? file : `${origin}: ${command}-files/package.json`);
  if (listEntries(folder, command).length < 2) {
    throw new ShineError('bad-package', `${origin} has no file for its command "${command}". Add ${command}.EXT.`);
  }
  return { folder, manifest };
}

/** Runs work on the package at a location. What was unpacked for it goes away afterwards. */
export async function withPackage<T>(ctx: Context, location: string, work: (found: Package) => Promise<T>): Promise<T> {
  const shown = withoutLogin(location);
  const noPackage = new ShineError(
    'bad-package',
    `${shown} must hold one package: NAME.EXT and NAME-files/package.json. See: :help shine-packages`,
  );
  const unpacked = isUrl(location) || /\.(oipkg|tgz|gz)$/i.test(location) ? undefined : findPackage(location);
  if (unpacked) return work(unpacked);
  if (isFolder(location)) throw noPackage;
  const bytes = await readLocation(ctx, location);
  // A stage, so that the next download clears away what a killed process left.
  const downloads = userPath('cache', 'packages');
  undoInterrupted(downloads, listFolder(downloads));
  const stage = new Stage(downloads);
  try {
    const archive = join(stage.path, 'package.oipkg');
    writeFileSync(archive, bytes);
    (await import('./archive.ts')).unpack(archive, stage.fresh, shown);
    const found = findPackage(stage.fresh, shown);
    if (!found) throw noPackage;
    return await work(found);
  } finally {
    stage.close();
  }
}
