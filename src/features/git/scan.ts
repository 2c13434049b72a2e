import { ShineError, Status } from '../../base/errors.ts';
import type { Git } from './git.ts';
import { recordsOf } from './names.ts';
import { type Porcelain, parsePorcelain, STATUS } from './porcelain.ts';
import type { Repository } from './repository.ts';

/** The start of the empty file's name, with SHA-1 and with SHA-256. */
const EMPTY = /^(e69de29bb2d1d643|473a0f4c3be8a936)/;
/** How many of HEAD's earlier positions are searched for a submodule's commit. */
const EARLIER_HEADS = 200;

/** To look inside a submodule, git would start another git there, with the submodule's own configuration. */
export const runStatus = (git: Git): Promise<Buffer> =>
  git.bytes([...STATUS, ...(git.env.GIT_COMMON_DIR ? ['--ignore-submodules=dirty'] : [])]);

/** Asks git what has changed. */
export async function scan(repo: Repository, output = runStatus(repo)): Promise<Porcelain> {
  const found = parsePorcelain(await output);
  const rows = [...found.changes.values()];
  // A file that was added with -N and then deleted looks like an empty one that HEAD has.
  const doubtful = rows.filter(({ code, head }) => code === '.D' && EMPTY.test(head?.oid ?? ''));
  if (doubtful.length > 0) {
    const tree = new Set(found.head ? recordsOf(await repo.bytes(['ls-tree', '-rz', '--name-only', found.head])) : []);
    for (const change of doubtful.filter(({ path }) => !tree.has(path))) {
      Object.assign(change, { head: undefined, index: undefined, intent: true });
    }
  }
  for (const row of rows.filter(({ code, inner }) => code === '.M' && inner?.startsWith('SC'))) {
    row.outdated = await isOutdated(repo, row.path);
  }
  return found;
}

/** Whether a submodule is checked out at a commit that HEAD recorded before it moved, as a pull or a switch leaves it. */
async function isOutdated(repo: Repository, path: string): Promise<boolean> {
  const limit = ['--ignore-submodules=dirty', '--', `:(literal)${path}`];
  const [patch, trees = ''] = await Promise.all([
    repo.text(['diff-files', '-p', ...limit]),
    repo.query('log', '-g', `-${EARLIER_HEADS}`, '--no-show-signature', '--format=%T', 'HEAD', '--'),
  ]);
  const [, current] = /^\+Subproject commit (\w+)/m.exec(patch) ?? [];
  const input = trees.replace(/^.+$/gm, `${trees.split('\n', 1)} $&`);
  const { stdout } = await repo.run(['diff-tree', '--stdin', '-r', ...limit], { input: `${input}\n` });
  return stdout.includes(` ${current} M\t`);
}

/** Scans, and fails while an operation or a conflict is open. */
export async function scanIdle(repo: Repository, verb: string): Promise<Porcelain> {
  const [state, found] = await Promise.all([repo.state(), scan(repo)]);
  if (state === 'normal' && found.unmerged.size === 0) return found;
  const cause = state === 'normal' ? 'there are conflicts' : state;
  const message = `Cannot ${verb} while ${cause}. Finish with: ${repo.command('resolve')}`;
  throw new ShineError('in-conflict', message, Status.failed);
}
