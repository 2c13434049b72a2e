// Asks extensions for their definitions, and turns those into commands for the tree.
import type { Context } from '../../../core/app/context.ts';
import type { Arguments, Command, CommandSource, Option, Parameter } from '../../../core/commands/command.ts';
import type { Layer } from '../../../core/config/config-points.ts';
import type { Exit } from '../call.ts';
import { type Extension, type ExtensionKind, priorityOf } from '../files.ts';
import { probeEach } from '../probe-cache.ts';
import type { Definitions, Item } from './parse.ts';

const VERB = 'get-command-definitions';

/** Adds each extension's definitions as its `value`. Language scripts answer as scripts do. */
export function withDefinitions<T extends Extension>(ctx: Context, all: T[], form: 'script' | 'plugin', retry = false) {
  const call = form === 'script' ? { args: [ctx.cwd, VERB], probe: true } : { args: [VERB] };
  const parse = async (text: string, file: string) => (await import('./parse.ts')).parseDefinitions(text, file, form);
  return probeEach(ctx, all, { topic: 'definitions', call, retry, parse });
}

export interface Provider {
  file: string;
  kind: ExtensionKind;
  layer: Layer;
  /** The words of its own command, such as its name. With none, its items stand at the top of the tree. */
  base: readonly string[];
  /** A broken extension has none. */
  definitions?: Definitions;
  /** Gets the whole command as typed, from its first word on. */
  run(ctx: Context, words: readonly string[]): Promise<Exit>;
}

const isOption = ({ name }: Item): boolean => name.startsWith('-');
const isPlaceholder = (item: Item): boolean =>
  !isOption(item) && item.name === item.name.toUpperCase() && item.name !== item.name.toLowerCase();
const isWord = (item: Item): boolean => !isOption(item) && !isPlaceholder(item);

/** One source for each `[[override]]`, then one for the extension's own command, which hides weaker ones of its name. */
export function commandSources(provider: Provider): CommandSource[] {
  const { base, definitions: { description = '', items = [] } = {} } = provider;
  const own = items.filter(({ override }) => !override);
  const commands = commandsAt(provider, base, description, own).filter(({ words }) => words.length > 0);
  return [
    ...items.flatMap((item) => (item.override ? overrides(provider, [item.name], item) : [])),
    { ...originOf(provider), commands, replaces: base.length ? [base] : [] },
  ];
}

export const originOf = ({ file, kind, layer }: Provider) => ({ file, kind, priority: priorityOf(layer, kind) });

function overrides(provider: Provider, path: readonly string[], link: Item): CommandSource[] {
  const text = link.text || (provider.definitions?.description ?? '');
  const plain = link.children.filter(({ override }) => !override);
  // An option counts as a word here, so that only a line that starts with it leaves the original command.
  const added = plain.filter((item) => !isPlaceholder(item));
  const placeholders = plain.filter(isPlaceholder);
  const takesOver = placeholders.length > 0 || link.children.length === 0;
  const commands = [
    ...(takesOver ? commandsAt(provider, path, text, placeholders) : []),
    ...added.flatMap(({ name, text, children }) => commandsAt(provider, [...path, name], text, children)),
  ];
  return [
    ...link.children.flatMap((item) => (item.override ? overrides(provider, [...path, item.name], item) : [])),
    { ...originOf(provider), commands, extends: path, replaces: added.map(({ name }) => [...path, name]) },
  ];
}

function commandsAt(provider: Provider, words: readonly string[], text: string, items: readonly Item[]): Command[] {
  const commands: Command[] = [new DefinedCommand(provider, words, text, items)];
  for (const item of items)
    if (isWord(item)) commands.push(...commandsAt(provider, words.concat(item.name), item.text, item.children));
  return commands;
}

/** Every start of Shine makes all of these, so each works out its help only when asked. */
class DefinedCommand implements Command<Exit> {
  readonly raw = true;

  constructor(
    private readonly provider: Provider,
    readonly words: readonly string[],
    private readonly text: string,
    private readonly items: readonly Item[],
  ) {}

  get summary(): string {
    return this.text.split('\n', 1)[0] ?? '';
  }

  get details(): string {
    return this.text.slice(this.summary.length + 1);
  }

  get params(): Parameter[] {
    return parametersOf(this.items.filter((item) => !isWord(item)));
  }

  get options(): Option[] {
    return optionsOf(this.items.filter((item) => !isWord(item)));
  }

  run(ctx: Context, { params }: Arguments): Promise<Exit> {
    return this.provider.run(ctx, [...this.words, ...params]);
  }

  /** A shell has the exit status to show. A wrapped command that failed has given its own message. */
  view({ status, failedCommand }: Exit): string {
    return status && failedCommand === undefined ? `${this.words.join(' ')} ended with status ${status}` : '';
  }

  status({ status }: Exit): number {
    return status;
  }
}

/** The command tree allows no words after a parameter, so such words become a parameter that completes to them. */
function parametersOf(items: readonly Item[]): Parameter[] {
  if (items.length === 0) return [];
  const words = items.filter(isWord);
  const names = words.map(({ name }) => name);
  const choice: Parameter = {
    name: names.join('|'),
    summary: words.map(({ name, text }) => (words.length > 1 ? `${name}: ${text}` : text)).join('\n'),
    optional: words.every(({ optional }) => optional),
    complete: names,
  };
  return [
    ...items.filter(isPlaceholder).flatMap((item) => [parameterOf(item), ...parametersOf(item.children)]),
    ...(words.length ? [choice, ...parametersOf(words.length === 1 ? (words[0]?.children ?? []) : [])] : []),
  ];
}

function parameterOf({ name, text, optional }: Item): Parameter {
  const complete = /DIR|FOLDER/.test(name) ? 'folder' : /FILE|PATH/.test(name) ? 'file' : undefined;
  return { name, summary: text, optional, complete };
}

function optionsOf(items: readonly Item[]): Option[] {
  const options = items.flatMap((item) => {
    const value = item.children.find(isPlaceholder)?.name;
    const names = isOption(item) ? item.name.split(/[\s|,]+/).filter((name) => name.startsWith('-')) : [];
    return [...names.map((name) => ({ name, summary: item.text, value })), ...optionsOf(item.children)];
  });
  return [...new Map(options.map((option) => [option.name, option])).values()];
}
