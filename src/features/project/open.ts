import { userPath } from '../../base/locations.ts';
import { log } from '../../base/log.ts';
import { isStringList } from '../../base/type-guards.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import { servePeers } from '../../core/app/peers.ts';
import { readStored, type StoredFormat, writeState } from '../../core/config/store.ts';
import { infoOf } from './find.ts';
import type { Project } from './language-api.ts';

const MAX_RECENT = 30;
const RECENT: StoredFormat<{ files: string[] }> = { version: 1, valid: ({ files }) => isStringList(files) };

const open = new Map<string, Project>();

const recentFile = (): string => userPath('state', 'recent.json');

/** The projects that this process has opened, as they were last read. */
export const openProjects = (): Project[] => [...open.values()];

/** Project files, the last opened first. */
export const recentProjects = (): string[] => readStored(recentFile(), RECENT)?.files ?? [];

/** Counts a project as open. The first time, that fires `ProjectOpened`. */
export async function markOpen(ctx: Context, project: Project): Promise<void> {
  const known = open.get(project.root)?.file === project.file;
  open.set(project.root, project);
  if (known) return;
  if (ctx.ui.resident) servePeers(ctx);
  storeRecent([project.file, ...recentProjects().filter((file) => file !== project.file)].slice(0, MAX_RECENT));
  await emit(ctx, 'ProjectOpened', infoOf(project));
}

/** Fires `ProjectClosed`, on which features end what they keep running for it. */
export async function markClosed(ctx: Context, project: Project): Promise<void> {
  open.delete(project.root);
  await emit(ctx, 'ProjectClosed', infoOf(project));
}

export function forgetRecent(project: Project): void {
  storeRecent(recentProjects().filter((file) => file !== project.file));
}

function storeRecent(files: string[]): void {
  try {
    if (files.join('\n') !== recentProjects().join('\n')) writeState(recentFile(), RECENT, { files });
  } catch (error) {
    // A read-only home must not keep a project from opening.
    log(error);
  }
}
