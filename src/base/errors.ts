import { log, logFile } from './log.ts';

/** Exit statuses, as `:help shine-exit-status` promises them. */
export const Status = { done: 0, failed: 1, badInput: 2 } as const;

/** A problem that the user can act on. The message names the file, the cause and the next step. */
export class ShineError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly status: number = Status.badInput,
    /** The key of a setting that would fix it. */
    readonly setting?: string,
  ) {
    super(message);
  }
}

/** The user dismissed a question. That is no error: the command ends quietly, with a null result. */
export class Cancelled extends Error {}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: 'permission denied. Check its permissions',
  EPERM: 'permission denied. Check its permissions',
  EROFS: 'the file system is read-only. Use a place that can be written',
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'the disk quota is used up. Free some space and try again',
  EFBIG: 'the file would pass the size limit. Raise the limit and try again',
  ENOENT: 'no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder, not a file. Check the path',
  EEXIST: 'it already exists. Move it away or choose another name',
  ELOOP: 'its symbolic links form a loop. Fix the links',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
};

/** The code of an operating-system error, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Turns anything thrown into something fit to show. Stack traces go to the log only. */
export function asShineError(error: unknown, file?: string): ShineError {
  if (error instanceof ShineError) return error;
  if (error instanceof Error && error.name === 'AbortError')
    return new ShineError('stopped', 'Stopped.', Status.failed);
  const cause = SYSTEM_CAUSES[systemCode(error) ?? ''];
  if (cause) {
    const path = file ?? (error as NodeJS.ErrnoException).path;
    return new ShineError('file-system', `${path ?? 'A file cannot be written'}: ${cause}.`);
  }
  log(error);
  const text = error instanceof Error ? error.message : String(error);
  return new ShineError('internal', `Unexpected error: ${text}. Please report it with ${logFile()}.`, Status.failed);
}
