// A print is the hash of a file's exact bytes. It tells later whether the file is still as Shine left it.
import { createHash } from 'node:crypto';
import { createReadStream, readlinkSync } from 'node:fs';
import type { Repository } from './repository.ts';
import { WorkTree } from './work-tree.ts';

export const printOf = (bytes: Buffer): string => createHash('sha1').update(bytes).digest('hex');

/** By path, for those that are a file or a link. */
export async function readPrints(repo: Repository, paths: readonly string[]): Promise<Map<string, string>> {
  const [tree, prints] = [new WorkTree(repo), new Map<string, string>()];
  for (const path of paths) {
    const [info, file, hash] = [tree.file(path), tree.absolute(path), createHash('sha1')];
    if (!info) continue;
    if (info.isSymbolicLink()) hash.update(readlinkSync(file, 'buffer'));
    else for await (const piece of createReadStream(file)) hash.update(piece);
    prints.set(path, hash.digest('hex'));
  }
  return prints;
}
