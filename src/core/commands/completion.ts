import { join } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';
import { isFolder, resolveTyped } from '../../base/fs/paths.ts';
import type { Context, Origin } from '../app/context.ts';
import { GLOBAL_OPTIONS, longFlag } from './arguments.ts';
import type { Completer } from './command.ts';
import { visibleChildren } from './command-tree.ts';
import { resolveLine } from './execute.ts';

export interface Completion {
  word: string;
  summary: string;
}

/** What can follow `words`, starting with `lead`. */
export async function complete(origin: Origin, words: readonly string[], lead: string): Promise<Completion[]> {
  const { ctx, line } = await resolveLine(origin, words);
  const { node, args, pending, optionsEnded } = line;
  const values = async (about: { summary: string; complete?: Completer } | undefined): Promise<Completion[]> =>
    (await candidates(ctx, about?.complete, args.params, lead)).map((word) => ({
      word,
      summary: about?.summary ?? '',
    }));

  const found: Completion[] = [];
  if (pending) {
    found.push(...(await values(pending)));
  } else if (lead.startsWith('-') && !optionsEnded) {
    const options = [...(node.command?.options ?? []), ...(node.command?.raw ? [] : GLOBAL_OPTIONS)];
    found.push(...options.map((option) => ({ word: longFlag(option), summary: option.summary })));
  } else {
    if (args.params.length === 0 && !optionsEnded) {
      found.push(...visibleChildren(node).map(([word, { summary }]) => ({ word, summary })));
    }
    const params = node.command?.params ?? [];
    found.push(...(await values(params[args.params.length] ?? params.find((param) => param.rest))));
  }
  return found.filter(({ word }) => word.startsWith(lead));
}

async function candidates(
  ctx: Context,
  completer: Completer | undefined,
  before: readonly string[],
  lead: string,
): Promise<readonly string[]> {
  if (typeof completer === 'string') return paths(ctx.cwd, lead, completer === 'folder');
  // A completer fails where its command would, such as outside a project. Tab then offers nothing.
  return typeof completer === 'function' ? completer(ctx, before).catch(() => []) : (completer ?? []);
}

function paths(cwd: string, lead: string, onlyFolders: boolean): string[] {
  const typedFolder = lead.slice(0, lead.lastIndexOf('/') + 1);
  const folder = resolveTyped(cwd, typedFolder);
  const wantsHidden = lead.startsWith('.', typedFolder.length);
  return listFolder(folder).flatMap(({ name }) => {
    const path = typedFolder + name;
    if (!path.startsWith(lead) || (name.startsWith('.') && !wantsHidden)) return [];
    return isFolder(join(folder, name)) ? `${path}/` : onlyFolders ? [] : path;
  });
}
