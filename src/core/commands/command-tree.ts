import { asShineError } from '../../base/errors.ts';
import type { Context } from '../app/context.ts';
import type { App } from '../app/feature.ts';
import { warnOnce } from '../editor/ui.ts';
import type { Command, CommandSource } from './command.ts';

export interface CommandNode {
  words: readonly string[];
  summary: string;
  /** Absent for a word that only holds other commands. */
  command?: Command;
  source?: CommandSource;
  children: Map<string, CommandNode>;
}

/** The last two trees. Most commands need the same two: that of the built-in commands, and the whole one. */
let recent: { sources: readonly CommandSource[]; tree: CommandNode }[] = [];

/** Merges sources into one tree. To reach an overridden command, build a tree without the sources above it. */
export function buildTree(sources: readonly CommandSource[]): CommandNode {
  const built = recent.find(
    (it) => it.sources.length === sources.length && it.sources.every((source, at) => source === sources[at]),
  ) ?? { sources, tree: merge(sources) };
  recent = [built, ...recent.filter((it) => it !== built)].slice(0, 2);
  return built.tree;
}

function merge(sources: readonly CommandSource[]): CommandNode {
  const root: CommandNode = { words: [], summary: '', children: new Map() };
  const weakestFirst = [...sources].reverse().sort((a, b) => a.priority - b.priority);
  for (const source of weakestFirst) {
    for (const path of source.replaces ?? []) nodeAt(root, path.slice(0, -1))?.children.delete(path.at(-1) ?? '');
    for (const command of source.commands) {
      Object.assign(addNode(root, command.words), { command, source, summary: command.summary });
    }
    for (const [path, summary] of Object.entries(source.groups ?? {})) {
      const node = nodeAt(root, path.split(' '));
      if (node) node.summary ||= summary;
    }
  }
  return root;
}

const builtIn = new WeakMap<App, CommandSource>();

export function builtinSource(app: App): CommandSource {
  const { features } = app;
  const source = builtIn.get(app) ?? {
    kind: 'builtin',
    priority: 0,
    commands: features.flatMap((feature) => feature.commands),
    groups: Object.assign({}, ...features.map((feature) => feature.groups)),
  };
  builtIn.set(app, source);
  return source;
}

const found = new WeakMap<Context, CommandSource[]>();

/** All sources that apply at the context's place. One that fails is reported, and the others still work. */
export async function loadSources(ctx: Context): Promise<CommandSource[]> {
  const sources = [builtinSource(ctx.app)];
  for (const feature of ctx.app.features) {
    try {
      sources.push(...((await feature.sources?.(ctx)) ?? []));
    } catch (error) {
      warnOnce(ctx.ui, asShineError(error).message);
    }
  }
  const usable = sources.filter(({ extends: path }) => !path || sources.some((other) => provides(other, path)));
  found.set(ctx, usable);
  return usable;
}

function provides(source: CommandSource, path: readonly string[]): boolean {
  const startsWithPath = ({ words }: Command): boolean => path.every((word, index) => words[index] === word);
  return (source.extends?.length ?? 0) < path.length && source.commands.some(startsWithPath);
}

/** For a command's own context, it reuses the sources that the command was found in. */
export const loadTree = async (ctx: Context): Promise<CommandNode> =>
  buildTree(found.get(ctx) ?? (await loadSources(ctx)));

export function nodeAt(root: CommandNode, words: readonly string[]): CommandNode | undefined {
  return words.reduce<CommandNode | undefined>((node, word) => node?.children.get(word), root);
}

/** The children that help and completion show, in name order. */
export function visibleChildren(node: CommandNode): [string, CommandNode][] {
  return [...node.children].filter(([, child]) => isVisible(child)).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Every visible node below one, parents first. */
export function descendants(node: CommandNode): CommandNode[] {
  return visibleChildren(node).flatMap(([, child]) => [child, ...descendants(child)]);
}

function isVisible(node: CommandNode): boolean {
  return node.command ? !node.command.hidden : [...node.children.values()].some(isVisible);
}

function addNode(root: CommandNode, words: readonly string[]): CommandNode {
  return words.reduce((node, word) => {
    const child = node.children.get(word) ?? { words: [...node.words, word], summary: '', children: new Map() };
    node.children.set(word, child);
    return child;
  }, root);
}
