// Puts a package's files in place, or takes them away, all or nothing.
import { chmodSync, cpSync, lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { realPath, tryStat } from '../../../base/fs/paths.ts';
import { withLock } from '../../../base/process/lock.ts';
import type { Context } from '../../../core/app/context.ts';
import { discard } from '../discard.ts';
import { listExtensions } from '../files.ts';
import { runHook } from './hooks.ts';
import { entriesFor, type Package } from './manifest.ts';
import { Stage } from './stage.ts';

/** What the user and the extension put in NAME-files. An update keeps it, over what the new version brings. */
const KEPT = ['preserved-data', 'state', 'scripts', 'rscripts', 'snippets'];
const UPDATE_HOOK = 'oi-package-update';
const AS_IT_IS = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true };

/**
 * Installs `from` into a folder, in place of the command `replaced` there if one is named.
 * Gives the folder that keeps a copy of what was replaced, which the user may have edited.
 */
export function place(ctx: Context, from: Package, folder: string, replaced?: string): Promise<string | undefined> {
  const { manifest } = from;
  const { command } = manifest;
  return onStage(ctx, folder, async (stage) => {
    const added = entriesFor(from.folder, command);
    for (const name of added) cpSync(realPath(join(from.folder, name)), join(stage.fresh, name), AS_IT_IS);
    // An archive made on Windows has no run bits.
    const hooks = listExtensions(join(stage.fresh, `${command}-files`)).filter(({ name }) =>
      name.startsWith('oi-package-'),
    );
    for (const { file } of [...listExtensions(stage.fresh), ...hooks])
      chmodSync(file, (tryStat(file)?.mode ?? 0) | 0o111);
    const staged = { folder: stage.fresh, manifest };
    if (replaced) await runHook(ctx, staged, UPDATE_HOOK, ['before-update', folder]);
    else await runHook(ctx, staged, 'oi-package-install-verify', [folder]);
    const previous = replaced ?? command;
    for (const name of KEPT) {
      keep(join(folder, `${previous}-files`, name), join(stage.fresh, `${command}-files`, name));
    }
    // A NAME-files may be there before its package is, with the user's settings or a language's snippets.
    if (!replaced) keep(join(folder, `${command}-files`), join(stage.fresh, `${command}-files`), false);
    ctx.signal.throwIfAborted();
    const old = entriesFor(folder, previous);
    stage.swap(old, added);
    if (replaced) await runHook(ctx, { folder, manifest }, UPDATE_HOOK, ['after-update', folder]);
    const keptIn = replaced && keepCopy(stage, manifest.id, stage.old, old);
    stage.commit();
    return keptIn;
  });
}

/** Gives the folder that keeps a copy. */
export function takeAway(ctx: Context, { folder, manifest }: Package): Promise<string> {
  return onStage(ctx, folder, async (stage) => {
    const names = entriesFor(folder, manifest.command);
    const keptIn = keepCopy(stage, manifest.id, folder, names);
    stage.swap(names, []);
    stage.commit();
    return keptIn;
  });
}

/** The entries themselves stay, since the stage may yet be undone. */
function keepCopy(stage: Stage, id: string, folder: string, names: readonly string[]): string {
  const copyOf = (name: string): string => join(stage.path, 'copy', name);
  for (const name of names) cpSync(join(folder, name), copyOf(name), AS_IT_IS);
  return discard(id, names.map(copyOf));
}

function onStage<T>(ctx: Context, folder: string, work: (stage: Stage) => Promise<T>): Promise<T> {
  const staged = async (): Promise<T> => {
    // Listing undoes what the last holder of the lock left, if it was killed.
    listExtensions(folder);
    const stage = new Stage(folder);
    try {
      return await work(stage);
    } finally {
      stage.close();
    }
  };
  const onWait = (): void => ctx.ui.print(`Waiting for another package command in ${folder}`);
  return withLock(`packages:${realPath(folder)}`, staged, { signal: ctx.signal, onWait });
}

/** Copies, since the old version must stay whole until the new one is final. */
function keep(old: string, fresh: string, force = true): void {
  const [before, after] = [old, fresh].map((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (!before) return;
  if (force && !(before.isDirectory() && after?.isDirectory())) rmSync(fresh, { recursive: true, force: true });
  cpSync(old, fresh, { ...AS_IT_IS, force });
}
