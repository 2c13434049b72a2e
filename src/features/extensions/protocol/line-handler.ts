// Carries out the prefixed lines of one extension's output.
import { asShineError, ShineError, Status } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { parseLine } from '../../../core/commands/arguments.ts';
import type { CommandSource } from '../../../core/commands/command.ts';
import { buildTree, loadSources, loadTree } from '../../../core/commands/command-tree.ts';
import { execute, type SourceFilter } from '../../../core/commands/execute.ts';
import { present } from '../../../core/commands/present.ts';
import { publish } from '../publish.ts';
import { splitCommand } from '../quoting.ts';
import { Display } from './display.ts';
import { COMMAND_PREFIXES, type Piece, type Role } from './scanner.ts';

/** How a command that an extension asked for ended. */
interface Finished {
  line: string;
  status: number;
  /** What `--json` would print. */
  result: unknown;
  /** The extension has asked how it ended. */
  asked?: boolean;
}

export class LineHandler {
  /** The commands that the extension wraps, and that failed. */
  readonly failures: Finished[] = [];
  private last?: Finished;

  constructor(
    private readonly ctx: Context,
    private readonly file: string,
    private readonly role: Role,
    private readonly display = new Display(ctx),
  ) {}

  /** Gives the lines of the reply, if one is due. A failure is shown, and still gets its terminator. */
  async handle(piece: Piece): Promise<string[]> {
    if (typeof piece === 'string') {
      this.display.text(piece);
      return [];
    }
    const { prefix, text, cut } = piece;
    if (this.display.show(prefix, text)) return [];
    const isCommand = COMMAND_PREFIXES.includes(prefix) && this.role !== 'reactive';
    const terminator = prefix === 'request' ? ['end-of-conversation'] : isCommand ? ['end-of-command'] : [];
    const words = cut ? [] : splitCommand(text);
    try {
      if (cut) throw new ShineError('too-large', `${this.file} printed a ${prefix}| line past the limit of 1 MB.`);
      this.ctx.signal.throwIfAborted();
      return [...(await this.perform(prefix, words)), ...terminator];
    } catch (error) {
      if (this.ctx.signal.aborted) return terminator;
      const { code, message, status } = asShineError(error);
      // Each script in an endless chain fails in turn, and one message is enough.
      const chain = code === 'too-deep' ? this.ctx.nesting?.chain : undefined;
      if (!chain?.reported) this.display.problem(message, 'error');
      if (chain) chain.reported = true;
      if (isCommand) await this.record(prefix, words, status, { error: { code, message } });
      return terminator;
    }
  }

  private async perform(prefix: string, words: string[]): Promise<string[]> {
    if (words.length === 0) return [];
    if (prefix === 'request') return words[0] === 'last-command' ? this.tellLast() : answerRequest(this.ctx, words);
    if (prefix === 'editor') await this.run('command', ['editor', ...words]);
    else if (prefix === 'event' || (this.role === 'reactive' && words[0] !== 'editor')) await publish(this.ctx, words);
    else await this.run(prefix, words);
    return [];
  }

  private async run(prefix: string, words: string[]): Promise<void> {
    const ofKind: SourceFilter = ({ kind }) => prefix === 'command' || prefix === `command-${kind}`;
    const filter = prefix === 'command-original' ? await findOriginal(this.ctx, words, this.file) : ofKind;
    this.display.delegated ||= words[0] !== 'editor';
    const outcome = await execute(this.ctx, words, { filter });
    // Its page is the extension's own output, where the text stays in order with the rest.
    const message = present(this.ctx.ui, outcome, (lines) => this.display.lines(lines));
    if (message && this.display.hasText) this.display.lines([message]);
    await this.record(prefix, words, outcome.status, outcome.result);
  }

  private async record(prefix: string, words: string[], status: number, result: unknown): Promise<void> {
    this.last = { line: words.join(' '), status, result };
    if (status === Status.done || prefix === 'command') return;
    // OpenIDE's scripts also reach the command that they override by its kind, as in `command-builtin|build`.
    const isOwn = async () => parseLine(await loadTree(this.ctx), words).node.source?.file === this.file;
    if (prefix === 'command-original' || (await isOwn())) this.failures.push(this.last);
  }

  private tellLast(): string[] {
    if (!this.last) {
      throw new ShineError('bad-request', `${this.file}: request|last-command came first. Print a command| before it.`);
    }
    this.last.asked = true;
    return [String(this.last.status), JSON.stringify(this.last.result), ''];
  }
}

/** OpenIDE ends every reply with an empty line, but for these. */
const WITHOUT_EMPTY_LINE = ['get-token-path', 'rscript-state'];

/** The reply to a `request|` line, without its terminator. */
async function answerRequest(ctx: Context, words: readonly string[]): Promise<string[]> {
  const [target, first, ...rest] = words;
  if (target === 'languages') {
    if (first) return answerRequest(ctx, ['codemodel', first, 'query', ...rest]);
    return [...(await loadLanguages(ctx)).map(({ id }) => id), ''];
  }
  if (target !== 'editor' && target !== 'codemodel') {
    const message = `request|${target} is unknown. Ask editor, codemodel, languages or last-command.`;
    throw new ShineError('bad-request', message);
  }
  try {
    const { render } = await execute(ctx, words, { filter: ({ kind }) => kind === 'builtin' });
    return [...render(), ...(WITHOUT_EMPTY_LINE.includes(first ?? '') ? [] : [''])];
  } catch (error) {
    // The terminator alone is how a script finds out that no editor runs.
    if (error instanceof ShineError && error.code === 'no-editor') return [];
    throw error;
  }
}

/**
 * The sources that run what a command overrides. An extension that is itself one of several overriding it reaches the
 * next one below, so each in a stack of wrappers runs once.
 */
async function findOriginal(ctx: Context, words: readonly string[], caller: string): Promise<SourceFilter> {
  const sources = await loadSources(ctx);
  const without = (files: unknown[]) => (source: CommandSource) => !files.includes(source.file);
  const ownerBelow = (files: unknown[]) => parseLine(buildTree(sources.filter(without(files))), words).node.source;
  // Strongest first. Shine's own commands have no file.
  const owners: (string | undefined)[] = [];
  for (let owner = ownerBelow(owners); owner; owner = ownerBelow(owners)) owners.push(owner.file);
  if (!owners.includes(caller)) return without(owners.length > 1 ? owners.slice(0, 1) : []);
  if (owners.at(-1) === caller) {
    throw new ShineError('no-original', `${caller}: "${words.join(' ')}" overrides no command. Remove that call.`);
  }
  return without(owners.slice(0, owners.indexOf(caller) + 1));
}
