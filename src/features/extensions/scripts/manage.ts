// Lists, makes, opens and removes scripts and reactive scripts.
import { join, parse } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { writeAtomically } from '../../../base/fs/atomic-write.ts';
import { isFolder, toSlashes } from '../../../base/fs/paths.ts';
import { readTextFile } from '../../../base/fs/text-file.ts';
import { installPath } from '../../../base/locations.ts';
import { didYouMean } from '../../../base/text/did-you-mean.ts';
import { type Context, createContext } from '../../../core/app/context.ts';
import type { Scope } from '../../../core/config/config-points.ts';
import { showFile } from '../../../core/editor/show-file.ts';
import { layerFor } from '../config/new-layer.ts';
import { withDefinitions } from '../definitions/load.ts';
import { discard } from '../discard.ts';
import {
  allExtensions,
  filesFolderOf,
  type LayerExtension,
  languageExtensions,
  listExtensions,
  mayRunLocal,
  onlyTrusted,
} from '../files.ts';
import { checkName } from '../names.ts';
import { reactiveScripts } from '../reactive/find.ts';

/** Both the command's word and, with an `s`, the folder's name. */
export type Kind = 'script' | 'rscript';

export interface ScriptInfo {
  name: string;
  file: string;
  scope: Scope;
  profile: string;
  /** A reactive script's patterns stand here. */
  description: string;
  trusted: boolean;
  problem: string | null;
}

/** The scripts of every layer and language, strongest first. */
export const findScripts = (ctx: Context, kind: Kind): (LayerExtension & { language?: string })[] => [
  ...allExtensions(ctx, `${kind}s`),
  ...languageExtensions(ctx, `${kind}s`),
];

/** Listing also gives a script that failed to answer another try. */
export async function list(ctx: Context, kind: Kind): Promise<ScriptInfo[]> {
  const all = findScripts(ctx, kind);
  const trusted = onlyTrusted(ctx, all);
  const described =
    kind === 'script'
      ? (await withDefinitions(ctx, trusted, 'script', { retry: true })).map((it) => ({ ...it, ...it.definitions }))
      : (await reactiveScripts(ctx, true)).map((it) => ({ ...it, description: it.patterns.join(', ') }));
  const byFile = new Map(described.map(({ file, description, problem }) => [file, { description, problem }]));
  return all.map((script) => ({
    name: script.name,
    file: toSlashes(script.file),
    scope: script.layer.scope,
    profile: script.layer.profile,
    description: byFile.get(script.file)?.description ?? '',
    trusted: trusted.includes(script),
    problem: byFile.get(script.file)?.problem ?? null,
  }));
}

export function findScript(ctx: Context, kind: Kind, typed: string, global = false): LayerExtension {
  const scripts = findScripts(ctx, kind).filter(({ layer }) => !global || layer.scope === 'global');
  const found = scripts.find(({ name, file }) => name === typed || parse(file).base === typed);
  if (found) return found;
  const hint = didYouMean(
    typed,
    scripts.map(({ name }) => name),
  );
  throw new ShineError('no-script', `There is no ${kind} "${typed}".${hint} See: ${ctx.ui.commandPrefix} ${kind}`);
}

export async function create(ctx: Context, kind: Kind, typed: string, global: boolean): Promise<{ file: string }> {
  const { name, ext } = parse(checkName(typed, kind));
  // OpenIDE keeps the user's own templates there.
  const own = ctx.config.global.layers.map(({ folder }) => join(folder, `${kind}s`, 'templates'));
  const templates = [...own, installPath('templates/scripts', kind === 'script' ? '' : 'reactive')].flatMap(
    listExtensions,
  );
  const template = templates.find(({ file }) => parse(file).ext === ext.toLowerCase());
  if (!template) {
    const names = new Set(templates.map(({ file }) => name + parse(file).ext));
    throw new ShineError('no-template', `The suffix chooses the language. Write one of: ${[...names].join(', ')}`);
  }
  const folder = join((await layerFor(ctx, global)).folder, `${kind}s`);
  const taken = listExtensions(folder).find((other) => other.name === name);
  if (taken) {
    const next = `Open it with: ${ctx.ui.commandPrefix} ${kind} edit ${name}`;
    throw new ShineError('exists', `${taken.file} already exists. ${next}`);
  }
  const file = join(folder, typed);
  writeAtomically(file, readTextFile(template.file).text.replaceAll('\r\n', '\n'), { mode: 0o755 });
  if (!global) mayRunLocal(createContext(ctx));
  await showFile(ctx, file);
  return { file: toSlashes(file) };
}

export function remove(ctx: Context, kind: Kind, typed: string, global: boolean): { file: string; keptIn: string } {
  const { name, file } = findScript(ctx, kind, typed, global);
  const shared = listExtensions(parse(file).dir).filter((other) => other.name === name).length > 1;
  const files = shared ? [] : [filesFolderOf(file)].filter(isFolder);
  return { file: toSlashes(file), keptIn: discard(name, [file, ...files]) };
}
