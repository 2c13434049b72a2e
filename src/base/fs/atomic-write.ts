import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { asShineError, ShineError } from '../errors.ts';
import { isRunning } from '../process/is-running.ts';
import { listFolder } from './folders.ts';
import { realPath, tryStat } from './paths.ts';

export interface WriteOptions {
  /** What the file must still hold; anything else means that someone changed it meanwhile. */
  expected?: Buffer;
  /** The mode of a new file. An existing file keeps its own. */
  mode?: number;
  /** Skips the flush to disk, for what can be made again. */
  disposable?: boolean;
}

/** A file's content, whole or piece by piece. */
type Content = string | Buffer | Generator<string>;

/**
 * Writes a file so that readers, crashes and full disks see either the old content or the new. The libraries for this
 * have no step between writing and renaming, which is where a change on disk must be looked for.
 */
export function writeAtomically(path: string, content: Content, options: WriteOptions = {}): void {
  const target = realPath(path);
  const old = tryStat(target);
  if (old && !(old.mode & 0o222)) {
    throw new ShineError('read-only', `${path} is read-only. Make it writable and try again.`);
  }
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.shine-tmp`);
  try {
    fs.mkdirSync(dirname(target), { recursive: true });
    removeLeftovers(dirname(target));
    if (old) fs.accessSync(target, fs.constants.W_OK);
    writeTemporary(temporary, content, old, options);
    if (options.expected && !fs.readFileSync(target).equals(options.expected)) {
      throw new ShineError('changed-on-disk', `${path} changed on disk meanwhile, and was left alone. Try again.`);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (tryStat(temporary)) fs.rmSync(temporary);
    throw asShineError(error, path);
  }
}

const swept = new Set<string>();

/** Deletes the temporary files of writers that were killed. A process looks once in each folder. */
function removeLeftovers(folder: string): void {
  if (swept.has(folder)) return;
  swept.add(folder);
  for (const { name } of listFolder(folder)) {
    const pid = /^\..*\.(\d+)\.shine-tmp$/s.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) fs.rmSync(join(folder, name), { force: true });
  }
}

function writeTemporary(path: string, content: Content, old: fs.Stats | undefined, options: WriteOptions): void {
  const handle = fs.openSync(path, 'w', old?.mode ?? options.mode);
  try {
    const isWhole = typeof content === 'string' || Buffer.isBuffer(content);
    for (const piece of isWhole ? [content] : content) fs.writeFileSync(handle, piece);
    if (old && process.getuid?.() === 0) fs.fchownSync(handle, old.uid, old.gid);
    if (old) fs.fchmodSync(handle, old.mode);
    if (!options.disposable) fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}
