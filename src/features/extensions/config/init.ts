import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile, isFolder, isWithin, toSlashes } from '../../../base/fs/paths.ts';
import { splitList } from '../../../base/text/words.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import { emit } from '../../../core/app/events.ts';
import { DEFAULT_PROFILE, findLayer, LOCAL_POINT, OPENIDE_POINT } from '../../../core/config/config-points.ts';
import { writeSettings } from '../../../core/config/settings-file.ts';
import { isTrusted, setTrust } from '../../../core/config/trust.ts';
import { findProject } from '../../project/find.ts';

const FOLDERS = ['scripts', 'languages', 'snippets', 'templates'];

/** Sets up a local configuration point. One that exists keeps all that it has. */
export async function init(ctx: Context, languages = '') {
  const root = await chooseRoot(ctx);
  const existing = [LOCAL_POINT, OPENIDE_POINT].map((name) => join(root, name)).find(isFolder);
  const wasEmpty = listFolder(root).length === 0;
  const folder = existing ?? join(root, callerExpectsOpenIde(ctx) ? OPENIDE_POINT : LOCAL_POINT);
  const { settingsFile } = findLayer(folder, 'local', DEFAULT_PROFILE);
  if (!existing) for (const name of FOLDERS) mkdirSync(join(folder, name), { recursive: true });
  // Git keeps no empty folder, so the file also makes the point survive a clone.
  if (!isFile(settingsFile)) appendFileSync(settingsFile, '');
  const names = languages === 'all' ? [] : splitList(languages);
  const changes = names.length ? { 'enabled.languages': names.join(','), 'default.language': names[0] } : {};
  await writeSettings(settingsFile, changes);
  if (wasEmpty) setTrust(root, true);
  await emit(createContext({ ...ctx, file: root }), 'SettingsChanged', { keys: Object.keys(changes) });
  return { folder: toSlashes(folder), created: !existing, trusted: isTrusted(root) };
}

/** The working directory; but the editor may be outside the project that it shows, as it is after `new project`. */
async function chooseRoot(ctx: Context): Promise<string> {
  const project = ctx.file === undefined || ctx.nesting ? undefined : await findProject(ctx, { quiet: true });
  return project && !isWithin(project.root, ctx.cwd) ? project.root : ctx.cwd;
}

/** A script from OpenIDE that wraps `init` goes on to write into the folder by its old name. */
function callerExpectsOpenIde({ nesting }: Context): boolean {
  return nesting !== undefined && isFile(nesting.file) && readFileSync(nesting.file).includes(OPENIDE_POINT);
}
