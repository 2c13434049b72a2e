import { ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { parseLine } from '../../../core/commands/arguments.ts';
import { buildTree, loadSources, loadTree } from '../../../core/commands/command-tree.ts';
import type { SourceFilter } from '../../../core/commands/execute.ts';

/**
 * The sources that run what a command overrides. An extension that is itself one of several overriding it reaches the
 * next one below, so each in a stack of wrappers runs once.
 */
export async function findOriginal(ctx: Context, words: readonly string[], caller: string): Promise<SourceFilter> {
  const sources = await loadSources(ctx);
  const without =
    (files: readonly (string | undefined)[]): SourceFilter =>
    ({ file }) =>
      !files.includes(file);
  const ownerBelow = (files: readonly (string | undefined)[]) =>
    parseLine(buildTree(sources.filter(without(files))), words).node.source;
  // Strongest first. Shine's own commands have no file.
  const owners: (string | undefined)[] = [];
  for (let owner = ownerBelow(owners); owner; owner = ownerBelow(owners)) owners.push(owner.file);
  if (!owners.includes(caller)) return without(owners.length > 1 ? owners.slice(0, 1) : []);
  if (owners.at(-1) === caller) {
    throw new ShineError('no-original', `${caller}: "${words.join(' ')}" overrides no command. Remove that call.`);
  }
  return without(owners.slice(0, owners.indexOf(caller) + 1));
}

/** Whether typing these words would run the extension in `file`. */
export async function isOverriddenBy(ctx: Context, words: readonly string[], file: string): Promise<boolean> {
  return parseLine(await loadTree(ctx), words).node.source?.file === file;
}
