import { join } from 'node:path';
import { listFolder } from '../../base/fs/folders.ts';
import { isFolder, resolveTyped } from '../../base/fs/paths.ts';
import type { Origin } from '../app/context.ts';
import { GLOBAL_OPTIONS, longFlag, nextParameter } from './arguments.ts';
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
  const starting = (found: Completion[]): Completion[] => found.filter(({ word }) => word.startsWith(lead));
  if (!pending && lead.startsWith('-') && !optionsEnded) {
    const options = [...(node.command?.options ?? []), ...(node.command?.raw ? [] : GLOBAL_OPTIONS)];
    return starting(options.map((option) => ({ word: longFlag(option), summary: option.summary })));
  }
  const children = pending || optionsEnded || args.params.length ? [] : visibleChildren(node);
  const { summary = '', complete = [] } = pending ?? nextParameter(line) ?? {};
  // A completer fails where its command would, such as outside a project. Tab then offers nothing.
  const offered = typeof complete === 'function' ? await complete(ctx, args.params).catch(() => []) : complete;
  const values = typeof offered === 'string' ? paths(ctx.cwd, lead, offered === 'folder') : offered;
  return starting([
    ...children.map(([word, child]) => ({ word, summary: child.summary })),
    ...values.map((word) => ({ word, summary })),
  ]);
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
