// Git for completion, the menu and refreshing a list, which must run nothing that an untrusted repository configures.
// No list of dangerous settings could be complete, so git does not get the repository's configuration or hooks at all.
// It gets a stand-in git folder, with links to the repository's data and a copy of the settings that are only data.
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { userPath } from '../../base/locations.ts';
import { shortHash } from '../../base/text/hash.ts';
import type { Context } from '../../core/app/context.ts';
import { isTrusted } from '../../core/config/trust.ts';
import { gitHere, requireRepository } from './find-repository.ts';
import { recordsOf, toBytes } from './names.ts';
import { Repository, readTrimmed } from './repository.ts';

const LINKED_FOLDERS = ['objects', 'refs', 'info', 'worktrees'];

/** The settings that decide what a list shows, and name no program. `*` stands for any subsection. */
const DATA_SETTINGS = new Set(
  Object.entries({
    core: `repositoryformatversion filemode symlinks ignorecase precomposeunicode autocrlf eol trustctime checkstat
      excludesfile attributesfile sparsecheckout sparsecheckoutcone longpaths`,
    extensions: 'objectformat refstorage',
    index: 'sparse',
    'branch.*': 'remote merge',
    'remote.*': 'url pushurl fetch',
    'url.*': 'insteadof pushinsteadof',
  }).flatMap(([section, names]) => names.split(/\s+/).map((name) => `${section}.${name}`)),
);

/** The repository for work that the user did not ask for. Only read it. */
export const openPassively = async (ctx: Context): Promise<Repository> =>
  isolate(await requireRepository(await gitHere(ctx)));

export async function isolate(repo: Repository): Promise<Repository> {
  const { root, gitFolder, commonFolder } = repo.location;
  // A repository may name any folder as its working tree, so the folders of its configuration must be trusted too.
  if ([root, gitFolder, commonFolder].every((folder) => isTrusted(folder))) return repo;
  const standIn = userPath('cache', 'git', shortHash(`${gitFolder}\0${commonFolder}`));
  const config = await readDataSettings(repo);
  mkdirSync(standIn, { recursive: true, mode: 0o700 });
  const present = listFolder(standIn).map(({ name }) => name);
  for (const name of LINKED_FOLDERS.filter((name) => !present.includes(name))) {
    symlinkSync(join(commonFolder, name), join(standIn, name), 'junction');
  }
  if (readTrimmed(join(standIn, 'config')) !== config) writeAtomically(join(standIn, 'config'), toBytes(config));
  const env = {
    GIT_DIR: gitFolder,
    GIT_COMMON_DIR: standIn,
    GIT_WORK_TREE: root,
    GIT_SHALLOW_FILE: join(commonFolder, 'shallow'),
  };
  return new Repository({ ...repo, env }, repo.location);
}

/** The repository's `DATA_SETTINGS`, as the text of a configuration file. */
async function readDataSettings(repo: Repository): Promise<string> {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  const fields = recordsOf(await repo.bytes(['config', '--list', '--show-scope', '-z']));
  const lines = fields.flatMap((field, at) => {
    if (at % 2 === 0 || !['local', 'worktree'].includes(fields[at - 1] ?? '')) return [];
    const [, section, subsection, name, value = 'true'] = /^(\w+)(?:\.([^\n]*))?\.(\w+)(?:\n(.*))?$/s.exec(field) ?? [];
    if (!DATA_SETTINGS.has(`${section}${subsection ? '.*' : ''}.${name}`)) return [];
    return `[${section}${subsection ? ` ${quoted(subsection)}` : ''}] ${name} = ${quoted(value)}`;
  });
  // The user's own monitor may be a path inside the working tree.
  return [...lines, '[core] fsmonitor = ""'].join('\n');
}
