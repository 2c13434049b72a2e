// Puts a package's files in place, or removes them, all or nothing. Its hooks may refuse.
import { chmodSync, cpSync, lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { realPath, tryStat } from '../../../base/fs/paths.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { withLock } from '../../../base/process/lock.ts';
import { stream } from '../../../base/process/process.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { discard } from '../discard.ts';
import { listExtensions } from '../files.ts';
import { resolveProgram } from '../launch.ts';
import { nestedContext } from '../nesting.ts';
import { Display } from '../protocol/display.ts';
import { LineHandler } from '../protocol/line-handler.ts';
import { Scanner } from '../protocol/scanner.ts';
import { listEntries, manifestFile, type Package } from './manifest.ts';
import { Stage } from './stage.ts';

/** What the user and the extension put in NAME-files. An update keeps it, over what the new version brings. */
const KEPT = ['preserved-data', 'state', 'scripts', 'rscripts', 'snippets'];
const UPDATE_HOOK = 'oi-package-update';
const EXACT_COPY = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true };

/**
 * Installs `from` into a folder, in place of the command `replaced` there if one is named.
 * Gives the folder that keeps a copy of what was replaced, which the user may have edited.
 */
export function putFiles(ctx: Context, from: Package, folder: string, replaced?: string): Promise<string | undefined> {
  const { manifest } = from;
  const { command } = manifest;
  return withStage(ctx, folder, async (stage) => {
    const added = listEntries(from.folder, command);
    for (const name of added) cpSync(realPath(join(from.folder, name)), join(stage.fresh, name), EXACT_COPY);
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
      carryOver(join(folder, `${previous}-files`, name), join(stage.fresh, `${command}-files`, name));
    }
    // A NAME-files may be there before its package is, with the user's settings or a language's snippets.
    if (!replaced) carryOver(join(folder, `${command}-files`), join(stage.fresh, `${command}-files`), false);
    ctx.signal.throwIfAborted();
    const old = listEntries(folder, previous);
    stage.swap(old, added);
    if (replaced) await runHook(ctx, { folder, manifest }, UPDATE_HOOK, ['after-update', folder]);
    const keptIn = replaced && keepCopy(stage, manifest.id, stage.old, old);
    stage.commit();
    return keptIn;
  });
}

/** Removes a package's files, and gives the folder that keeps a copy. */
export function removeFiles(ctx: Context, { folder, manifest }: Package): Promise<string> {
  return withStage(ctx, folder, async (stage) => {
    const names = listEntries(folder, manifest.command);
    const keptIn = keepCopy(stage, manifest.id, folder, names);
    stage.swap(names, []);
    stage.commit();
    return keptIn;
  });
}

/** Saves a copy among the removed things. The entries themselves stay, since the stage may yet be undone. */
function keepCopy(stage: Stage, id: string, folder: string, names: readonly string[]): string {
  const copyOf = (name: string): string => join(stage.path, 'copy', name);
  for (const name of names) cpSync(join(folder, name), copyOf(name), EXACT_COPY);
  return discard(id, names.map(copyOf));
}

function withStage<T>(ctx: Context, folder: string, work: (stage: Stage) => Promise<T>): Promise<T> {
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

/** Carries data into the new version. It copies, since the old version must stay whole until the new one is final. */
function carryOver(old: string, fresh: string, force = true): void {
  const [before, after] = [old, fresh].map((path) => lstatSync(path, { throwIfNoEntry: false }));
  if (!before) return;
  if (force && !(before.isDirectory() && after?.isDirectory())) rmSync(fresh, { recursive: true, force: true });
  cpSync(old, fresh, { ...EXACT_COPY, force });
}

const MAX_KEPT = 64 << 10;

/** Runs a hook in the package's NAME-files, if it has it. It fails by an `error|` line, by stderr or by its status. */
export async function runHook(
  ctx: Context,
  { folder, manifest }: Package,
  hook: string,
  args: string[],
): Promise<void> {
  const file = listExtensions(join(folder, `${manifest.command}-files`)).find(({ name }) => name === hook)?.file;
  if (!file) return;
  const output = { stdout: '', stderr: '' };
  const status = await stream(await resolveProgram(ctx, { file, args }), (text, name) => {
    output[name] = (output[name] + text).slice(-MAX_KEPT);
  });
  const lines = splitLines(output.stdout).filter(Boolean);
  const errors = lines.flatMap((line) => /^\s*error\|(.*)/.exec(line)?.[1] ?? []);
  const complaints = [...errors, ...splitLines(output.stderr).filter(Boolean)];
  if (complaints.length || status !== 0) {
    const why = complaints.slice(-3).join(' ') || `status ${status}`;
    throw new ShineError(
      'package-refused',
      `${hook} of ${manifest.id} failed (${why}). Nothing was changed.`,
      Status.failed,
    );
  }
  new Display(ctx).lines(lines);
}

/** Carries out a manifest's actions, each as a line from a script. */
export async function runActions(ctx: Context, { folder, manifest }: Package, lines: readonly string[]): Promise<void> {
  const file = manifestFile(folder, manifest.command);
  const pieces = new Scanner().write(lines.map((line) => `${line}\n`).join(''));
  for (const piece of pieces)
    await new LineHandler(nestedContext(createContext(ctx), file), file, 'script').handle(piece);
}
