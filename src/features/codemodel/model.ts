import { isWithin } from '../../base/fs/paths.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import { findProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { locate, sourceFolders } from '../project/locate.ts';
import { openProjects } from '../project/open.ts';
import { looseRoot } from '../project/roots.ts';
import { ignoredFolders } from '../project/settings.ts';
import { type IndexedFolders, type Model, ProjectIndex } from './project-index.ts';

/** A root to index, with what its project says about it, if it has one. */
export type Scope = Pick<Project, 'root' | 'sources' | 'output'>;

const projectIndexes = new Map<string, ProjectIndex>();

interface ModelOptions {
  /** The id of the one language that is wanted; empty for none. */
  language?: string;
  /** Crawls every file again. */
  all?: boolean;
}

export async function loadModel(origin: Context, scope: Scope, { language, all }: ModelOptions = {}): Promise<Model> {
  const { root } = scope;
  const ctx = isWithin(root, origin.place) ? origin : createContext({ ...origin, file: root, cursor: undefined });
  const projectIndex = projectIndexes.get(root) ?? new ProjectIndex(root);
  projectIndexes.set(root, projectIndex);
  const languages = (await loadLanguages(ctx)).filter(({ id }) => language === undefined || id === language);
  return projectIndex.refresh(ctx, indexedFolders(ctx, scope), languages, all);
}

export const bareScope = (root: string): Scope => ({ root, sources: [], output: null });

/** The project around the context's place, else the root of the sources there. */
export async function findScope(ctx: Context): Promise<Scope> {
  return (await findProject(ctx)) ?? bareScope(looseRoot(ctx));
}

/** The models of the place's project and of the other open ones. */
export async function loadOpenModels(ctx: Context): Promise<Model[]> {
  const open = openProjects();
  const here = open.length ? await findProject(ctx) : await findScope(ctx);
  const scopes = new Map([here ?? [], open].flat().map((scope) => [scope.root, scope]));
  if (here) scopes.set(here.root, here);
  return Promise.all([...scopes.values()].map((scope) => loadModel(ctx, scope)));
}

/** Frees a root's memory and watches. What is on disk stays. */
export function closeModel(root: string): void {
  projectIndexes.get(root)?.close();
  projectIndexes.delete(root);
}

function indexedFolders(ctx: Context, scope: Scope): IndexedFolders {
  const sources = sourceFolders(scope);
  const output = scope.output && locate(scope.root, scope.output);
  const built = output && !sources.some((source) => isWithin(output, source)) ? [output] : [];
  return { folders: [scope.root, ...sources], ignored: [...built, ...ignoredFolders(ctx)] };
}
