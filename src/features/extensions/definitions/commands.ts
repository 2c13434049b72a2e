// Asks extensions for their definitions, and turns those into commands for the tree.
import { ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Arguments, Command, CommandSource, Option, Parameter } from '../../../core/commands/command.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import type { Exit } from '../call.ts';
import type { Extension, ExtensionKind } from '../files.ts';
import { isNested } from '../nesting.ts';
import { type Answer, probeEach } from '../probe-cache.ts';
import type { Definitions, Item } from './parse.ts';

/** A broken extension has empty definitions and a problem that names its file. */
export type Defined<T extends Extension> = T & { definitions: Definitions; problem?: string };

/** Language scripts answer as scripts do. */
type Form = 'script' | 'plugin';

const VERB = 'get-command-definitions';
const NONE: Definitions = { description: '', items: [] };

const parsed = new WeakMap<Answer, Definitions>();

/** Adds each extension's definitions, from the cache where it has not changed, and warns about the broken ones. */
export async function withDefinitions<T extends Extension>(
  ctx: Context,
  extensions: readonly T[],
  form: Form,
  { retry = false } = {},
): Promise<Defined<T>[]> {
  if (extensions.length === 0) return [];
  const call = (file: string) =>
    form === 'script' ? { file, args: [ctx.cwd, VERB], probe: true } : { file, args: [VERB] };
  const files = extensions.map(({ file }) => file);
  const answers = await probeEach(ctx, files, {
    topic: `definitions ${ctx.app.version}`,
    call,
    retry,
    convert: (file, printed) => convert(file, printed, form),
  });
  return extensions.map((extension, index) => {
    const problem = answers[index]?.problem;
    if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
    return { ...extension, definitions: definitionsIn(answers[index]), problem };
  });
}

/** The cache holds definitions as JSON, which a process that has just started reads far faster than it parses them. */
async function convert(file: string, printed: string, form: Form): Promise<string> {
  const { MalformedDefinitions, parsePluginDefinitions, parseScriptDefinitions } = await import('./parse.ts');
  try {
    return JSON.stringify((form === 'script' ? parseScriptDefinitions : parsePluginDefinitions)(printed));
  } catch (error) {
    if (!(error instanceof MalformedDefinitions)) throw error;
    throw new ShineError('malformed', `${file} prints malformed definitions, at ${error.message}. Correct them.`);
  }
}

function definitionsIn(answer: Answer | undefined): Definitions {
  if (!answer?.text) return NONE;
  const definitions = parsed.get(answer) ?? JSON.parse(answer.text);
  parsed.set(answer, definitions);
  return definitions;
}

export interface Provider {
  file: string;
  kind: ExtensionKind;
  priority: number;
  /** The words of its own command, such as its name. With none, its items stand at the top of the tree. */
  base: readonly string[];
  definitions: Definitions;
  /** Gets the whole command as typed, from its first word on. */
  run(ctx: Context, words: readonly string[]): Promise<Exit>;
}

const isOption = ({ name }: Item): boolean => name.startsWith('-');
const isPlaceholder = (item: Item): boolean =>
  !isOption(item) && item.name === item.name.toUpperCase() && item.name !== item.name.toLowerCase();
const isWord = (item: Item): boolean => !isOption(item) && !isPlaceholder(item);

/** One source for each `[[override]]`, then one for the extension's own command, which hides weaker ones of its name. */
export function commandSources(provider: Provider): CommandSource[] {
  const { file, kind, priority, base, definitions } = provider;
  const own = definitions.items.filter(({ override }) => !override);
  const commands = commandsAt(provider, base, definitions.description, own).filter(({ words }) => words.length > 0);
  return [
    ...definitions.items.flatMap((item) => (item.override ? overrides(provider, [item.name], item) : [])),
    { file, kind, priority, commands, replaces: base.length ? [base] : [] },
  ];
}

function overrides(provider: Provider, path: readonly string[], link: Item): CommandSource[] {
  const { file, kind, priority, definitions } = provider;
  const plain = link.children.filter(({ override }) => !override);
  // An option counts as a word here, so that only a line that starts with it leaves the original command.
  const added = plain.filter((item) => !isPlaceholder(item));
  const placeholders = plain.filter(isPlaceholder);
  const takesOver = placeholders.length > 0 || link.children.length === 0;
  const commands = [
    ...(takesOver ? commandsAt(provider, path, link.text || definitions.description, placeholders) : []),
    ...added.flatMap(({ name, text, children }) => commandsAt(provider, [...path, name], text, children)),
  ];
  return [
    ...link.children.flatMap((item) => (item.override ? overrides(provider, [...path, item.name], item) : [])),
    { file, kind, priority, commands, extends: path, replaces: added.map(({ name }) => [...path, name]) },
  ];
}

function commandsAt(
  provider: Provider,
  words: readonly string[],
  text: string,
  items: readonly Item[],
  commands: Command[] = [],
): Command[] {
  commands.push(new DefinedCommand(provider, words, text, items));
  for (const item of items)
    if (isWord(item)) commandsAt(provider, words.concat(item.name), item.text, item.children, commands);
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
    const end = this.text.indexOf('\n');
    return end < 0 ? this.text : this.text.slice(0, end);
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
  if (items.length === 0) return [];
  const options = items.flatMap((item) => {
    const value = item.children.find(isPlaceholder)?.name;
    const names = isOption(item) ? item.name.split(/[\s|,]+/).filter((name) => name.startsWith('-')) : [];
    return [...names.map((name) => ({ name, summary: item.text, value })), ...optionsOf(item.children)];
  });
  return [...new Map(options.map((option) => [option.name, option])).values()];
}
