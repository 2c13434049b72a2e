import { createHash } from 'node:crypto';
import { tryStat } from '../../../base/fs/paths.ts';

/** Changes with each write of a file, even one that keeps its size and time. It is empty for a missing file. */
export function readStamp(file: string): string {
  const info = tryStat(file);
  return info ? `${info.ctimeMs}:${info.mtimeMs}:${info.size}:${info.ino}` : '';
}

export const digest = (content: string | Buffer): string => createHash('sha1').update(content).digest('hex');

/** One stamp for the names and states of many files. */
export const readJointStamp = (files: readonly string[]): string =>
  digest(files.map((file) => `${file}:${readStamp(file)}`).join('\n'));
