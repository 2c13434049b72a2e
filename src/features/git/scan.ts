import { ShineError, Status } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { recordsOf } from './names.ts';
import { type Porcelain, parsePorcelain, STATUS } from './porcelain.ts';
import { gitHere, type Repository, repositoryOf } from './repository.ts';

/** The start of the empty file's name, with SHA-1 and with SHA-256. */
const EMPTY = /^(e69de29bb2d1d643|473a0f4c3be8a936)/;

/** Asks git what has changed. */
export async function scan(repo: Repository, output?: Buffer): Promise<Porcelain> {
  const found = parsePorcelain(output ?? (await repo.bytes(STATUS)));
  // A file that was added with -N and then deleted looks like an empty one that HEAD has.
  const doubtful = [...found.changes.values()].filter(({ code, head }) => code === '.D' && EMPTY.test(head?.oid ?? ''));
  if (doubtful.length > 0) {
    const tree = new Set(found.head ? recordsOf(await repo.bytes(['ls-tree', '-rz', '--name-only', found.head])) : []);
    for (const change of doubtful.filter(({ path }) => !tree.has(path))) {
      Object.assign(change, { head: undefined, index: undefined, intent: true });
    }
  }
  return found;
}

/** Finds the repository while git already scans it, since the scan is nearly all of the wait. */
export async function openAndScan(ctx: Context): Promise<[Repository, Promise<Porcelain>]> {
  const git = await gitHere(ctx);
  const output = git.bytes(STATUS);
  // Outside a repository both fail, and the search has the better message.
  output.catch(() => {});
  const repo = await repositoryOf(git);
  return [repo, output.then((bytes) => scan(repo, bytes))];
}

/** Scans, and fails while an operation or a conflict is open. */
export async function scanSettled(repo: Repository, verb: string): Promise<Porcelain> {
  const state = repo.state();
  const found = state === 'normal' ? await scan(repo) : undefined;
  if (found?.unmerged.size === 0) return found;
  const message = `Cannot ${verb} while ${found ? 'there are conflicts' : state}. Finish with: ${repo.command('resolve')}`;
  throw new ShineError('in-conflict', message, Status.failed);
}
