// The `codemodel` commands that are answered by a plugin.
import { ShineError, Status } from '../../../base/errors.ts';
import { isFile, resolveTyped, toSlashes } from '../../../base/fs/paths.ts';
import { didYouMean } from '../../../base/text/did-you-mean.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Language } from '../../../core/app/language.ts';
import { buildTree, builtinSource, nodeAt, visibleChildren } from '../../../core/commands/command-tree.ts';
import { helpOf, renderHelp } from '../../../core/commands/help.ts';
import { declarations } from '../../codemodel/lsp-symbols.ts';
import { findScope, loadModel } from '../../codemodel/model.ts';
import type { Hit } from '../../codemodel/search.ts';
import { runExtension } from '../run-command.ts';
import { CRAWL_SILENCE_SECONDS, membersFromSignature, signatureFromPosition } from './calls.ts';
import { languageNamed } from './manage.ts';
import { askPlugin, type Plugin } from './session.ts';

/** `codemodel LANG query ARGS` gives the plugin's output; `codemodel LANG command ARGS` carries it out instead. */
export async function forwardToPlugin(ctx: Context, [typed, action, ...args]: readonly string[]): Promise<string[]> {
  const { commandPrefix } = ctx.ui;
  if (typed === undefined || (action !== 'query' && action !== 'command')) {
    const node = nodeAt(buildTree([builtinSource(ctx.app)]), ['codemodel']);
    if (node && (typed === undefined || /^(-h|--help)$/.test(typed))) return renderHelp(helpOf(node), commandPrefix);
    const nearest = didYouMean(typed ?? '', node ? visibleChildren(node).map(([word]) => word) : []);
    const message = `Unknown command "codemodel ${typed}".${nearest} See: ${commandPrefix} help codemodel`;
    throw new ShineError('unknown-command', message);
  }
  const plugin = await findPlugin(ctx, await languageNamed(ctx, typed));
  if (action === 'query') return askPlugin(ctx, plugin, { args, custom: true, seconds: CRAWL_SILENCE_SECONDS });
  await runExtension(ctx, { file: plugin.file, args, cwd: plugin.root }, 'plugin');
  return [];
}

export async function gotoDefinition(ctx: Context, typed: string | undefined): Promise<Hit> {
  const { language, referenced } = await askAt(ctx, typed);
  const { indexes } = await loadModel(ctx, await findScope(ctx), { language: language.id });
  const found = referenced ? declarations(indexes, 'signature', referenced.signature) : [];
  const hit = found.find(({ file }) => file === referenced?.file) ?? found[0];
  if (!hit) {
    const problem = referenced ? `has crawled no declaration of ${referenced.signature}` : 'knows no name there';
    const message = `${language.id} ${problem}. Try: ${ctx.ui.commandPrefix} find type`;
    throw new ShineError('not-found', message, Status.failed);
  }
  await ctx.ui.open(hit.file, hit);
  return { ...hit, file: toSlashes(hit.file) };
}

export async function findMembers(ctx: Context, typed: string, signature: string) {
  return membersFromSignature(ctx, await findPlugin(ctx, await languageNamed(ctx, typed)), signature);
}

export async function askAt(ctx: Context, typed: string | undefined) {
  const [, path, line, column] = /^(.+)\|(\d+)\|(\d+)$/s.exec(typed ?? '') ?? [];
  const given = path && { file: resolveTyped(ctx.cwd, path), line: Number(line), column: Number(column) };
  const place = typed === undefined ? ctx.file && ctx.cursor && { file: ctx.file, ...ctx.cursor } : given;
  if (!place || !isFile(place.file)) {
    throw new ShineError('usage', `"${typed ?? ''}" is no position in a file. Write it as FILE|LINE|COLUMN.`);
  }
  const language = await languageNamed(ctx, place.file.slice(place.file.lastIndexOf('.')));
  return { language, referenced: await signatureFromPosition(ctx, await findPlugin(ctx, language), place) };
}

async function findPlugin(ctx: Context, { id, plugin }: Language): Promise<Plugin> {
  if (plugin) return { file: plugin, root: (await findScope(ctx)).root };
  throw new ShineError('no-plugin', `${id} is built in, and has no plugin to ask. Use its language server instead.`);
}
