import { readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { filesBelow, listFolder } from '../../base/fs/folders.ts';
import { createFiles, type NewFile } from '../../base/fs/new-files.ts';
import { isFolder, resolveTyped, shortPath, toSlashes, tryStat } from '../../base/fs/paths.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import type { Language } from '../../core/app/language.ts';
import { setTrust } from '../../core/config/trust.ts';
import { ask, choose } from '../../core/editor/ui.ts';
import { findProject, infoOf } from '../project/find.ts';
import type { ProjectInfo } from '../project/language-api.ts';
import { showProject } from '../project/open.ts';
import { loadTemplates, templateNamed } from './catalogue.ts';
import { fill, readFilled, type Variables } from './fill.ts';

export async function newProject(ctx: Context, params: string[], typedName?: string): Promise<ProjectInfo> {
  const [typed, typedFolder] = params;
  const templates = await loadTemplates(ctx, 'project');
  const usage = `Name a template and a folder: ${ctx.ui.commandPrefix} new project TEMPLATE DIR. Templates: ${templates.map(({ name }) => name).join(', ')}.`;
  const choices = templates.map((value) => ({ label: value.name, detail: value.description, value }));
  const template =
    typed === undefined ? await choose(ctx, 'New project from:', choices, usage) : templateNamed(templates, typed);
  const root = resolveTyped(ctx.cwd, typedFolder ?? (await ask(ctx, "The project's folder:", usage)));
  if (tryStat(root) && (!isFolder(root) || listFolder(root).some(({ name }) => name !== '.git'))) {
    const next = `Choose another folder, or make a project around its sources: ${ctx.ui.commandPrefix} project init`;
    throw new ShineError('not-empty', `${root} exists and is not an empty folder. ${next}`);
  }
  const stems = filesBelow(template.path, () => true).map((file) => basename(file).replace(/\.template.*/i, ''));
  const language = languageOf(await loadLanguages(ctx), stems);
  const mainSuffix = language?.extensions.find((suffix) => stems.includes(`$ProjectName${suffix}`));
  const name = projectName(typedName ?? basename(root), language, mainSuffix !== undefined);
  const own = language?.templates?.variables?.(name, template.title);
  const variables = projectVariables(name, mainSuffix ?? language?.extensions[0] ?? '', own);
  const variant = /desktop|mobile|\bair\b/i.test(template.title) ? 'air' : 'web';
  const files = [{ path: root }, ...readTemplateFiles(template.path, root, variables, variant)];
  const hadHistory = tryStat(join(root, '.git')) !== undefined;
  createFiles(files);
  // A local template is the folder's own content, and passes on no more trust than that folder has.
  if (template.origin !== 'local' && !hadHistory) setTrust(root, true);
  const inside = createContext({ ...ctx, file: root, cursor: undefined });
  const project = await findProject(inside, { path: root, quiet: true }).catch((error) => {
    if (error instanceof ShineError && error.code === 'several-projects') return undefined;
    throw error;
  });
  if (project?.root === root) {
    await showProject(inside, project);
    return infoOf(project);
  }
  // A language plugin's files need no project file.
  const main = files.find(({ path }) => language?.extensions.includes(extname(path)))?.path ?? root;
  await ctx.ui.open(main);
  return {
    name,
    type: language?.id ?? '',
    root: toSlashes(root),
    file: toSlashes(main),
    sources: ['.'],
    main: shortPath(root, main),
    output: null,
    options: {},
  };
}

function languageOf(languages: readonly Language[], names: readonly string[]): Language | undefined {
  const settings = names.find((name) => name.startsWith('$Settings.'))?.replace('$Settings', '*');
  return (
    languages.find(({ project }) => project?.kinds.some(({ marker }) => marker === settings)) ??
    languages.find(({ extensions }) => names.some((name) => extensions.includes(extname(name))))
  );
}

/** Templates use the name in code, so a folder such as `my-game` gives `MyGame`. */
function projectName(typed: string, language: Language | undefined, namesType: boolean): string {
  const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const words = typed.normalize('NFD').replace(/\p{M}/gu, '').match(/\w+/g) ?? [];
  const name =
    words.length > 1 || (namesType && language?.templates?.capitalised)
      ? words.map(capital).join('')
      : (words[0] ?? '');
  const reserved = language?.templates?.reserved?.includes(name);
  if (/^[A-Za-z]/.test(name) && !reserved) return name;
  const cause = reserved ? `is a reserved word in ${language?.name}` : 'does not start with a letter from A to Z';
  const message = `"${typed}" is no valid identifier for a project: it ${cause}. Choose another, or add --name NAME.`;
  throw new ShineError('bad-name', message);
}

/** `own` are the language's variables. */
function projectVariables(name: string, mainSuffix: string, own?: Variables): Variables {
  const SourcePath = own?.SourcePath ?? 'src';
  const ProjectFile = name + mainSuffix;
  return {
    ProjectName: name,
    Settings: name,
    ProjectID: name.replaceAll('_', ''),
    SourcePath,
    SourceFile: `${SourcePath}/${ProjectFile}`,
    SourceNameOnly: name,
    ProjectFile,
    ...own,
  };
}

/** Moonshine's templates may hold a folder twice, as `NAME_air` and `NAME_web`; only one `variant` is copied. */
function readTemplateFiles(from: string, to: string, variables: Variables, variant: string): NewFile[] {
  return listFolder(from).flatMap((entry): NewFile[] => {
    const source = join(from, entry.name);
    const [, stem = entry.name, itsVariant = variant] =
      /^(build|bin-debug|html-template)_(air|web)$/.exec(entry.name) ?? [];
    if (itsVariant !== variant || entry.name === '.git') return [];
    const path = join(to, fill(stem.replace(/(?<=.)\.template.*/i, ''), variables));
    if (entry.isDirectory()) return [{ path }, ...readTemplateFiles(source, path, variables, variant)];
    const info = tryStat(source);
    if (!info?.isFile()) return [];
    const content = /.\.template/i.test(entry.name) ? readFilled(source, path, variables) : readFileSync(source);
    return [{ path, content, mode: info.mode & 0o100 ? 0o777 : 0o666 }];
  });
}
