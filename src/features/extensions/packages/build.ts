// Makes packages from the user's own extensions.
import { basename, dirname, join, parse } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { isFile, resolveTyped, toSlashes } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import { showFile } from '../../../core/editor/show-file.ts';
import { everyExtension, listExtensions, rootOf } from '../files.ts';
import { announce } from '../reactive/react.ts';
import { PACKAGE_DESTINATION } from '../settings.ts';
import { pack } from './archive.ts';
import { findPackage, listEntries, manifestFile, TARGETS } from './manifest.ts';

const LEFT_OUT = /^[^/]+\/state(\/|$)|(^|\/)(\.git|__pycache__)(\/|$)|\.sw[op]$/;

/** Writes a first manifest for an extension, and opens it. One that exists stays as it is. */
export async function initPackage(ctx: Context, typed: string): Promise<{ file: string }> {
  const file = writeManifest(ctx, typed);
  await showFile(ctx, file);
  await announce(ctx, ['builtin', 'package', 'initialized', file]);
  return { file: toSlashes(file) };
}

export async function build(ctx: Context, typed: string, destination?: string): Promise<{ file: string }> {
  const found = findPackage(resolveTyped(ctx.cwd, typed)) ?? findPackage(dirname(writeManifest(ctx, typed)));
  if (!found) throw noExtension(ctx, typed);
  const { folder, manifest } = found;
  const usual = ctx.settings.get(PACKAGE_DESTINATION);
  const into = destination ?? (usual ? resolveTyped(rootOf(ctx), usual) : '.');
  const file = join(resolveTyped(ctx.cwd, into), `${manifest.id}.oipkg`);
  writeAtomically(file, await pack(folder, listEntries(folder, manifest.command), (path) => !LEFT_OUT.test(path)));
  await announce(ctx, ['builtin', 'package', 'built', file]);
  return { file: toSlashes(file) };
}

const noExtension = ({ ui }: Context, typed: string): ShineError =>
  new ShineError('no-script', `There is no script or plugin "${typed}". See: ${ui.commandPrefix} script`);

/** `typed` is the extension's name, or its path with or without the suffix. Gives the manifest's path. */
function writeManifest(ctx: Context, typed: string): string {
  const path = resolveTyped(ctx.cwd, typed);
  const candidates = /[\\/]/.test(typed) ? listExtensions(dirname(path)) : everyExtension(ctx);
  const found = candidates.find(({ name, file }) => [name, basename(file)].includes(basename(path)));
  if (!found) throw noExtension(ctx, typed);
  const [name, folder] = [found.name, dirname(found.file)];
  const file = manifestFile(folder, name);
  if (isFile(file)) return file;
  const { dir, base } = parse(folder);
  const language = /^(.+)-files$/.exec(basename(dir))?.[1];
  const target = `${language ? 'language-' : ''}${base.slice(0, -1)}`;
  const manifest = {
    os: ['linux', 'osx', 'windows'],
    target: TARGETS.includes(target) ? target : 'script',
    language,
    id: name,
    version: 'v1.0',
    command: name,
    name,
    description: name,
    dependencies: [],
  };
  writeAtomically(file, `${JSON.stringify(manifest, null, 2)}\n`);
  return file;
}
