import { ShineError } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { isWithin } from '../../base/fs/paths.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { isTrusted } from '../../core/config/trust.ts';
import { findProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { sourceFolders } from '../project/locate.ts';
import { nearRoot } from '../project/roots.ts';
import { declaredServer, servedLanguages } from './user-servers.ts';

/** What a server is for. */
export interface Target {
  language: Language;
  root: string;
  project?: Project;
}

export const contextAt = (ctx: Context, root: string): Context =>
  createContext({ ...ctx, cwd: root, file: undefined, cursor: undefined });

/** The language and folder whose server would answer for a file. */
export async function targetOfFile(ctx: Context, file: string): Promise<Target | undefined> {
  const language = (await servedLanguages(ctx)).find((candidate) => isSourceOf(candidate, file));
  if (!language) return undefined;
  const project = await findProject(ctx, { path: ctx.place, quiet: true });
  if (project) return { language, project, root: project.root };
  if (language.project) return undefined;
  return { language, root: nearRoot(ctx) };
}

/** The same target as the disk has it now; nothing when its language is gone. */
export async function reread(ctx: Context, target: Target): Promise<Target | undefined> {
  const language = (await servedLanguages(ctx)).find(({ id }) => id === target.language.id);
  const project = target.project && (await findProject(ctx, { path: target.root, quiet: true }));
  return language && { language, root: target.root, project: project?.root === target.root ? project : undefined };
}

/** The root, and the source folders outside it. */
export function foldersOf({ root, project }: Target): string[] {
  return [root, ...(project ? sourceFolders(project) : []).filter((folder) => !isWithin(root, folder))];
}

export function sourceFilesOf({ language, root, project }: Target): string[] {
  const folders = project && language.project && project.sources.length > 0 ? sourceFolders(project) : [root];
  return [...new Set(folders.flatMap((folder) => filesBelow(folder)))].filter((file) => isSourceOf(language, file));
}

/** Whether a server may run in a folder that is not trusted. */
export const needsNoTrust = (ctx: Context, { language }: Target): boolean =>
  !declaredServer(ctx, language) && (language.server?.every(({ trusted }) => trusted) ?? false);

/** A server runs the project's build scripts and macros. */
export function requireTrust({ ui }: Context, root: string): void {
  if (isTrusted(root)) return;
  const message = `A language server runs code from ${root}, which is not trusted. To trust it, run: ${ui.commandPrefix} trust`;
  throw new ShineError('untrusted', message);
}
