import { createInterface } from 'node:readline';
import { toSlashes } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import { type Child, start } from '../../../base/process/process.ts';
import type { Jdk } from '../jdk.ts';
import { JVM_FLAGS } from './compile.ts';

export interface Compiled {
  ok: boolean;
  /** An annotation processor ran. */
  processed: boolean;
  /** What javac would have printed. */
  messages: string;
  /** The absolute paths of the class files that each source gave. */
  classes: Map<string, string[]>;
}

const REPLY_MARK = 'reply ';

/** A JVM that keeps javac loaded. It talks over its standard streams, and opens no port. */
export class ResidentCompiler {
  private readonly waiting: ((fields: string[] | undefined) => void)[] = [];
  private ended = false;

  private constructor(private readonly child: Child) {
    const { stdout, stderr } = child.process;
    stderr?.on('data', (data: Buffer) => log(`Resident javac: ${data}`));
    if (stdout) createInterface(stdout).on('line', (line) => this.receive(line));
    void child.exited.then(() => {
      this.ended = true;
      for (const answer of this.waiting.splice(0)) answer(undefined);
    });
  }

  static async start({ java, env }: Jdk, cwd: string): Promise<ResidentCompiler> {
    const source = installPath('src/languages/jvm/resources/ResidentCompiler.java');
    // The class path must not be the working folder, whose sources and classes are the project's.
    const argv = [java, ...JVM_FLAGS, '-cp', installPath('src/languages/jvm/resources'), source];
    return new ResidentCompiler(await start({ argv, cwd, env }));
  }

  get alive(): boolean {
    return !this.ended;
  }

  /** Gives nothing if the JVM died, as it does on an option that javac refuses. */
  async compile(options: readonly string[], files: readonly string[]): Promise<Compiled | undefined> {
    const reply = await this.request(['compile', String(options.length), ...options, ...files]);
    if (!reply) return undefined;
    const [result, mode, messages = '', ...pairs] = reply;
    const classes = new Map<string, string[]>(files.map((file) => [file, []]));
    for (let index = 0; index < pairs.length; index += 2) {
      const [source = '', output = ''] = pairs.slice(index, index + 2);
      classes.set(toSlashes(source), [...(classes.get(toSlashes(source)) ?? []), output]);
    }
    return { ok: result === 'ok', processed: mode === 'processed', messages, classes };
  }

  /** A source without the bodies of its methods: all that another file can depend on. */
  async outline(text: string): Promise<string | undefined> {
    return (await this.request(['outline', text]))?.[0];
  }

  stop(): Promise<void> {
    this.ended = true;
    return this.child.stop(0);
  }

  private request(fields: readonly string[]): Promise<string[] | undefined> {
    if (this.ended) return Promise.resolve(undefined);
    this.child.process.stdin?.write(`${fields.map((field) => Buffer.from(field).toString('base64')).join(' ')}\n`);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** The JVM itself may print, when `JAVA_TOOL_OPTIONS` turns a log on. */
  private receive(line: string): void {
    if (!line.startsWith(REPLY_MARK)) return;
    const fields = line.slice(REPLY_MARK.length).split(' ');
    this.waiting.shift()?.(fields.map((field) => Buffer.from(field, 'base64').toString()));
  }
}
