import { posix } from 'node:path';
import { isFile } from '../../base/fs/paths.ts';
import { locate } from '../../features/project/locate.ts';

/** The file of a class, relative to the root. If there is none yet, where it would be. */
export function findEntryFile({ root, sources }: { root: string; sources: readonly string[] }, name: string): string {
  const stem = name.replaceAll('.', '/');
  const paths = (sources.length ? sources : ['.']).flatMap((source) =>
    ['.as', '.mxml'].map((suffix) => posix.join(source, stem + suffix)),
  );
  return paths.find((path) => isFile(locate(root, path))) ?? paths[0] ?? '';
}
