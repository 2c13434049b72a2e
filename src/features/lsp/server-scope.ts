import { ShineError } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { isSourceOf, type Language } from '../../core/app/language.ts';
import { isTrusted } from '../../core/config/trust.ts';
import { findProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { sourceFolders } from '../project/locate.ts';
import { nearRoot } from '../project/roots.ts';
import { servedLanguages, userServer } from './user-servers.ts';

/** What one server covers: a language, in a project or a folder. */
export interface ServerScope {
  language: Language;
  root: string;
  project?: Project;
}

export const contextAt = (ctx: Context, root: string): Context =>
  createContext({ ...ctx, cwd: root, file: undefined, cursor: undefined });

/** The language and folder whose server would answer for a file. */
export async function findScopeOfFile(ctx: Context, file: string): Promise<ServerScope | undefined> {
  const language = (await servedLanguages(ctx)).find((candidate) => isSourceOf(candidate, file));
  if (!language) return undefined;
  const project = await findProject(ctx, { path: ctx.place, quiet: true });
  if (project) return { language, project, root: project.root };
  if (language.project) return undefined;
  return { language, root: nearRoot(ctx) };
}

/** Reads a scope's project and language again. Gives nothing when the language is gone. */
export async function reloadScope(ctx: Context, scope: ServerScope): Promise<ServerScope | undefined> {
  const language = (await servedLanguages(ctx)).find(({ id }) => id === scope.language.id);
  const project = scope.project && (await findProject(ctx, { path: scope.root, quiet: true }));
  return language && { language, root: scope.root, project: project?.root === scope.root ? project : undefined };
}

export function findSourceFiles({ language, root, project }: ServerScope): string[] {
  const folders = project && language.project && project.sources.length > 0 ? sourceFolders(project) : [root];
  return [...new Set(folders.flatMap((folder) => filesBelow(folder)))].filter((file) => isSourceOf(language, file));
}

/** Whether a server may run in a folder that is not trusted. */
export const needsNoTrust = (ctx: Context, { language }: ServerScope): boolean =>
  !userServer(ctx, language) && (language.server?.every(({ trusted }) => trusted) ?? false);

/** A server runs the project's build scripts and macros. */
export function requireTrust({ ui }: Context, root: string): void {
  if (isTrusted(root)) return;
  const message = `A language server runs code from ${root}, which is not trusted. To trust it, run: ${ui.commandPrefix} trust`;
  throw new ShineError('untrusted', message);
}
