// Finds templates, in Moonshine's layout. Of two with the same name, local wins over global, plugin and built-in.
import { extname, join } from 'node:path';
import { asShineError, ShineError } from '../../base/errors.ts';
import { listFolder } from '../../base/fs/folders.ts';
import { isFile, isFolder } from '../../base/fs/paths.ts';
import { installPath } from '../../base/locations.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages } from '../../core/app/feature.ts';
import { warnOnce } from '../../core/editor/ui.ts';
import type { Template } from './language-api.ts';

const slug = (label: string): string => label.trim().toLowerCase().replace(/\s+/g, '-');

/** The templates that are not overridden, in name order. */
export async function loadTemplates(ctx: Context, kind?: Template['kind']): Promise<Template[]> {
  const places = [
    ...ctx.config.layers.map(({ scope, folder }) => ({ origin: scope, folder: join(folder, 'templates') })),
    ...(await loadLanguages(ctx)).flatMap(({ templates }) =>
      templates?.folder ? { origin: 'plugin', folder: templates.folder } : [],
    ),
    { origin: 'builtin', folder: installPath('templates') },
  ];
  const found: Template[] = [];
  for (const { origin, folder } of places) {
    if (kind !== 'file') found.push(...(await readProjectTemplates(ctx, join(folder, 'projects'), origin)));
    if (kind !== 'project') found.push(...readFileTemplates(join(folder, 'files'), origin));
  }
  const isFirst = (one: Template) => found.find(({ kind, name }) => kind === one.kind && name === one.name) === one;
  return found.filter(isFirst).sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The template that a word names, by any of `namesOf`. */
export function templateNamed<T extends Template>(templates: T[], typed: string, namesOf = (one: T) => [one.name]): T {
  const found = templates.find((template) => [...namesOf(template), slug(template.title)].includes(slug(typed)));
  if (found) return found;
  const names = templates.flatMap((template) => namesOf(template)[0] ?? []);
  const message = `No template "${typed}" fits here.${didYouMean(typed, names)} There are: ${names.join(', ')}.`;
  throw new ShineError('no-template', message);
}

/** The suffix of the file that a file template makes. */
export const suffixOf = ({ path }: Template): string => extname(path.replace(/\.template$/i, ''));

async function readProjectTemplates(ctx: Context, folder: string, origin: string): Promise<Template[]> {
  const names = listFolder(folder).map(({ name }) => name);
  const descriptions = new Map<string, string>();
  for (const manifest of names.filter((name) => /\.xml$/i.test(name))) {
    const { readXml, select } = await import('../../base/text/xml.ts');
    try {
      for (const entry of select(readXml(join(folder, manifest)), 'template')) {
        const text = (name: string): string => select(entry, name)[0]?.text.trim().replace(/\s+/g, ' ') ?? '';
        descriptions.set(text('name') || manifest.slice(0, -4), text('description'));
      }
    } catch (error) {
      warnOnce(ctx.ui, asShineError(error).message);
    }
  }
  return names.flatMap((title) => {
    const path = join(folder, title);
    if (title === 'icons' || title.startsWith('.') || !isFolder(path)) return [];
    const name = slug(title.replace(/ project$/i, ''));
    return { kind: 'project', name, title, description: descriptions.get(title) ?? '', origin, path };
  });
}

function readFileTemplates(folder: string, origin: string): Template[] {
  return listFolder(folder).flatMap(({ name }) => {
    const title = /^([^.].*?)(\.\w+)?\.template$/i.exec(name)?.[1];
    const path = join(folder, name);
    if (!title || !isFile(path)) return [];
    return { kind: 'file', name: slug(title.replace(/(?<=.) file$/i, '')), title, description: '', origin, path };
  });
}
