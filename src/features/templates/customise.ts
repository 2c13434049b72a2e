import { cpSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { filesBelow } from '../../base/fs/folders.ts';
import { isFile, toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import { layerToEdit } from '../../core/config/config-points.ts';
import { confirm } from '../../core/editor/ui.ts';
import { loadTemplates, templateNamed } from './catalogue.ts';

/** Gives the user a copy of a template that replaces Shine's, unless they have one, and opens it. */
export async function editTemplate(ctx: Context, typed: string, local: boolean): Promise<{ path: string }> {
  const template = templateNamed(await loadTemplates(ctx), typed);
  const { folder } = layerToEdit(ctx, local);
  const isTheirs = template.origin === 'local' || (template.origin === 'global' && !local);
  const path = isTheirs
    ? template.path
    : join(folder, 'templates', basename(dirname(template.path)), basename(template.path));
  if (!isTheirs) {
    cpSync(template.path, path, { recursive: true, force: false });
    if (isFile(`${template.path}.xml`)) cpSync(`${template.path}.xml`, `${path}.xml`, { force: false });
  }
  await ctx.ui.open(isFile(path) ? path : (filesBelow(path)[0] ?? path));
  return { path: toSlashes(path) };
}

/** Deletes the user's copy, after asking. */
export async function resetTemplate(ctx: Context, typed: string): Promise<{ path: string }> {
  const { origin, path, name } = templateNamed(await loadTemplates(ctx), typed);
  if (origin !== 'local' && origin !== 'global') {
    const next = `Make one with: ${ctx.ui.commandPrefix} template edit ${name}`;
    throw new ShineError('no-template', `You have no copy of the template ${name}. ${next}`);
  }
  await confirm(ctx, `Delete your template ${path}?`);
  for (const copy of [path, `${path}.xml`]) rmSync(copy, { recursive: true, force: true });
  return { path: toSlashes(path) };
}
