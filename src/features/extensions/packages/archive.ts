// A `.oipkg` is a gzipped tar.
import { posix } from 'node:path';
import * as tar from 'tar';
import { ShineError, systemCode } from '../../../base/errors.ts';

const MAX_ENTRIES = 20_000;
const MAX_UNPACKED_BYTES = 512 << 20;
const PLAIN_TYPES = ['File', 'OldFile', 'ContiguousFile', 'Directory'];

/** Unpacks into an empty folder. The whole archive is checked first, and refused if any entry could leave it. */
export function unpack(file: string, folder: string, origin: string): void {
  const refuse = (problem: string): ShineError =>
    new ShineError('bad-package', `${origin} ${problem}. Nothing was changed; get the package anew.`);
  let [entries, bytes] = [0, 0];
  const links = new Set<string>();
  const check = (entry: tar.ReadEntry): void => {
    bytes += entry.size;
    if (++entries > MAX_ENTRIES || bytes > MAX_UNPACKED_BYTES) {
      throw refuse(`holds more than the limit of ${MAX_ENTRIES} files or ${MAX_UNPACKED_BYTES >> 20} MB`);
    }
    if (!staysInside(entry, links)) throw refuse(`has an entry that leads outside its folder (${entry.path})`);
  };
  try {
    tar.list({ file, sync: true, strict: true, onReadEntry: check });
    const withoutSpecialBits = (entry: tar.ReadEntry): void => {
      entry.mode = ((entry.mode ?? 0) & 0o755) | (entry.type === 'Directory' ? 0o700 : 0o600);
    };
    tar.extract({ file, cwd: folder, sync: true, strict: true, preserveOwner: false, onReadEntry: withoutSpecialBits });
  } catch (error) {
    if (error instanceof ShineError || /^E[A-Z]+$/.test(systemCode(error) ?? '')) throw error;
    throw refuse(`is no sound .oipkg archive (${(error as Error).message})`);
  }
}

/** `links` collects the symbolic links so far, since a path through one could end anywhere. */
function staysInside({ path, type, linkpath = '' }: tar.ReadEntry, links: Set<string>): boolean {
  const partsOf = (text: string): string[] => text.split(/[\\/]/).filter((part) => part && part !== '.');
  const isAbsolute = (text: string): boolean => /^([\\/]|[a-z]:)/i.test(text);
  const isDirect = (text: string): boolean =>
    !isAbsolute(text) &&
    partsOf(text).every((part, at, all) => part !== '..' && !links.has(posix.join(...all.slice(0, at + 1))));
  if (!isDirect(path)) return false;
  if (type === 'Link') return isDirect(linkpath);
  if (type !== 'SymbolicLink') return PLAIN_TYPES.includes(type);
  links.add(partsOf(path).join('/'));
  const steps = partsOf(linkpath);
  const up = steps.filter((part) => part === '..').length;
  // It may climb only at its start, and never out of the folder at the top, which is installed among others.
  return !isAbsolute(linkpath) && steps.lastIndexOf('..') === up - 1 && up <= Math.max(partsOf(path).length - 2, 0);
}

export async function pack(folder: string, names: string[], keep: (path: string) => boolean): Promise<Buffer> {
  return tar.create({ cwd: folder, gzip: true, portable: true, filter: keep }, names).concat();
}
