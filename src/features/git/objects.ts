import { ShineError, Status } from '../../base/errors.ts';
import type { Git } from './git.ts';
import { quote } from './names.ts';

const asLines = (files: readonly string[]): string => files.map((file) => `${quote(file)}\n`).join('');

/** Stores files as objects, in one process. Gives their names. Without `filtered`, they keep their exact bytes. */
export async function storeFiles(repo: Git, files: readonly string[], filtered = false): Promise<string[]> {
  if (files.length === 0) return [];
  const args = ['hash-object', '-w', '--stdin-paths', ...(filtered ? [] : ['--no-filters'])];
  return (await repo.text(args, { input: asLines(files) })).split('\n');
}

/** The names that `git add` would give to files. Nothing is stored. */
export async function hashFiles(repo: Git, files: readonly string[]): Promise<string[]> {
  if (files.length === 0) return [];
  return (await repo.text(['hash-object', '--stdin-paths'], { input: asLines(files) })).split('\n');
}

export const storeBytes = (repo: Git, input: Buffer | string): Promise<string> =>
  repo.text(['hash-object', '-w', '--stdin'], { input });

/** Passes on the content of objects, in order and in pieces, from one process. An empty object has no piece. */
export async function streamObjects(
  repo: Git,
  names: readonly string[],
  onPiece: (index: number, bytes: Buffer) => void,
): Promise<void> {
  if (names.length === 0) return;
  await repo.bytes(['cat-file', '--batch'], { input: `${names.join('\n')}\n`, onOutput: batchReader(onPiece) });
}

/** Reads the output of `git cat-file --batch`, which arrives in pieces of any size. */
export function batchReader(onPiece: (index: number, bytes: Buffer) => void): (bytes: Buffer) => void {
  let index = -1;
  let header = '';
  // Of the current object, with the line end that follows it.
  let left = 0;
  return (bytes) => {
    for (let at = 0; at < bytes.length; ) {
      if (left > 0) {
        const content = bytes.subarray(at, at + left - 1);
        if (content.length > 0) onPiece(index, content);
        [at, left] = [at + left, Math.max(at + left - bytes.length, 0)];
        continue;
      }
      const end = bytes.indexOf('\n', at);
      header += bytes.toString('latin1', at, end < 0 ? undefined : end);
      if (end < 0) return;
      const size = / (\d+)$/.exec(header)?.[1];
      if (!size)
        throw new ShineError('no-object', `Git's object ${header}. Check the repository: git fsck`, Status.failed);
      [index, header, left, at] = [index + 1, '', Number(size) + 1, end + 1];
    }
  };
}

/** The content of objects, each cut off at `maxBytes`. */
export async function readObjects(repo: Git, names: readonly string[], maxBytes = Infinity): Promise<Buffer[]> {
  const objects = names.map(() => ({ pieces: [] as Buffer[], size: 0 }));
  await streamObjects(repo, names, (index, bytes) => {
    const object = objects[index];
    if (!object || object.size >= maxBytes) return;
    const piece = bytes.subarray(0, maxBytes - object.size);
    // A copy lets go of the rest.
    object.pieces.push(piece.length < bytes.length ? Buffer.from(piece) : piece);
    object.size += bytes.length;
  });
  return objects.map(({ pieces }) => Buffer.concat(pieces));
}
