// The hooks and actions that a package runs when it is installed, updated or removed.
import { join } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { stream } from '../../../base/process/process.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { listExtensions } from '../files.ts';
import { resolveProgram } from '../launch.ts';
import { nestedContext } from '../nesting.ts';
import { Display } from '../protocol/display.ts';
import { LineHandler } from '../protocol/line-handler.ts';
import { Scanner } from '../protocol/scanner.ts';
import { manifestFile, type Package } from './manifest.ts';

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
