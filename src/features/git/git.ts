import { basename } from 'node:path';
import type { SimpleGit } from 'simple-git';
import { ShineError, Status } from '../../base/errors.ts';
import { drained, type Program, start } from '../../base/process/process.ts';
import type { Context } from '../../core/app/context.ts';
import { type FoundTool, findTool } from '../../core/app/find-tool.ts';
import { maskSecrets } from './remote/urls.ts';
import { GIT } from './tool.ts';

/** Variables with which a git that started the editor, or a hook, would point Shine at other files. */
const INHERITED = ['DIR', 'WORK_TREE', 'INDEX_FILE', 'COMMON_DIR', 'PREFIX', 'DIFF_OPTS'].concat(
  ['LITERAL', 'GLOB', 'NOGLOB', 'ICASE'].map((kind) => `${kind}_PATHSPECS`),
);

const ENVIRONMENT: Program['env'] = {
  ...Object.fromEntries(INHERITED.map((name) => [`GIT_${name}`, undefined])),
  // Some messages are matched. Unlike LC_ALL, this leaves the encoding of hooks alone.
  LANGUAGE: 'en',
  GIT_EDITOR: 'true',
};

const MAX_REASON_LINES = 8;

export interface RunOptions {
  input?: string | Buffer;
  env?: Program['env'];
  /** Takes the output as it comes, in place of `stdout`. */
  onOutput?(bytes: Buffer): void;
}

/** The git program, run in one folder. These calls end with Shine; `write.ts` has those that must not. */
export class Git {
  constructor(
    readonly ctx: Context,
    readonly tool: FoundTool,
    readonly folder: string,
    /** What every call gets besides. */
    readonly env: Record<string, string> = {},
  ) {}

  static async in(ctx: Context, folder: string): Promise<Git> {
    return new Git(ctx, await findTool(ctx, GIT), folder);
  }

  /** The same git in another folder. */
  at = (folder: string, env?: Record<string, string>): Git => new Git(this.ctx, this.tool, folder, env);

  program(args: readonly string[], env: Program['env'] = {}): Program {
    const { tool, folder, ctx } = this;
    return {
      argv: [tool.path, ...args],
      cwd: folder,
      env: { ...tool.env, ...ENVIRONMENT, ...this.env, ...env },
      signal: ctx.signal,
    };
  }

  /** A status other than 0 is no error. */
  async run(args: readonly string[], { input, env, onOutput }: RunOptions = {}) {
    const child = await start(this.program(args, env), {
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
    });
    const pieces: Buffer[] = [];
    let stderr = '';
    let problem: unknown;
    child.process.stdin?.end(input);
    child.process.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
    child.process.stdout?.on('data', (bytes: Buffer) => {
      try {
        if (!onOutput) pieces.push(bytes);
        else if (!problem) onOutput(bytes);
      } catch (error) {
        problem = error;
      }
    });
    const status = await drained(child);
    this.ctx.signal.throwIfAborted();
    if (problem) throw problem;
    return { status, stdout: Buffer.concat(pieces), stderr };
  }

  async bytes(args: readonly string[], options?: RunOptions): Promise<Buffer> {
    const { status, stdout, stderr } = await this.run(args, options);
    if (status !== 0) throw failure(args.find((word) => !word.startsWith('-')) ?? '', stderr);
    return stdout;
  }

  async text(args: readonly string[], options?: RunOptions): Promise<string> {
    return (await this.bytes(args, options)).toString().replace(/\n$/, '');
  }

  /** The output of a command, or nothing if it fails. */
  async query(...args: string[]): Promise<string | undefined> {
    const { status, stdout } = await this.run(args);
    return status === 0 ? stdout.toString().replace(/\n$/, '') : undefined;
  }

  /** Runs work through simple-git, which suits commands with short text for output. */
  async simple<T>(verb: string, work: (git: SimpleGit) => Promise<T>): Promise<T> {
    const { simpleGit } = await import('simple-git');
    const env = Object.entries({ ...process.env, ...this.program([]).env }).filter(([, value]) => value !== undefined);
    // The user's own environment is part of their git configuration, so all of it is passed on.
    const client = simpleGit({
      baseDir: this.folder,
      binary: basename(this.tool.path),
      abort: this.ctx.signal,
      allowEnvironment: env.map(([name]) => name),
      unsafe: { allowUnsafeConfigEnvCount: true },
    });
    try {
      return await work(client.env(Object.fromEntries(env)));
    } catch (error) {
      this.ctx.signal.throwIfAborted();
      throw failure(verb, (error as Error).message);
    }
  }
}

/** What git said, without its hints, which name commands of its own. */
export function extractReason(output: string): string {
  const lines = maskSecrets(output)
    .split('\n')
    .map((line) => (line.trimEnd().split('\r').at(-1) ?? '').replace(/^(fatal|error): /, ''))
    .filter((line) => line && !line.startsWith('hint:'));
  return lines.slice(-MAX_REASON_LINES).join('\n');
}

export function failure(verb: string, output: string, next = ''): ShineError {
  const reason = extractReason(output) || 'it gave no reason';
  return new ShineError('git-failed', `git ${verb} failed: ${reason}${next && `\n${next}`}`, Status.failed);
}
