// The JVM that keeps Groovy's compiler loaded. `resources/Helper.java` describes what they say to each other.

import { delimiter } from 'node:path';
import { ShineError, Status } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import { installPath } from '../../../base/locations.ts';
import { type Child, drained, start } from '../../../base/process/process.ts';
import { readLines } from '../../../base/text/lines.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import { classesOf } from '../../jvm/helper/classes.ts';
import { JVM_FLAGS } from '../../jvm/javac/compile.ts';
import type { Jdk } from '../../jvm/jdk.ts';

export type Request = Record<string, string | number | readonly string[] | undefined>;

export class Helper {
  private readonly waiting: { resolve(rows: string[][]): void; reject(error: Error): void }[] = [];
  private rows: string[][] = [];
  private failure?: ShineError;

  private constructor(
    private readonly child: Child,
    { log, crashed }: Workspace,
  ) {
    const replies = readLines((line) => this.receive(line, log));
    child.process.stdout?.setEncoding('latin1').on('data', replies.write);
    child.process.stderr?.setEncoding('utf8').on('data', log);
    void drained(child).then((status) => {
      const cause = `it exited with status ${status}`;
      this.failure = new ShineError('server-failed', `Groovy's compiler stopped: ${cause}.`, Status.failed);
      crashed(cause);
      for (const { reject } of this.waiting.splice(0)) reject(this.failure);
    });
  }

  /** `groovy` is the jar of the compiler. */
  static async start(workspace: Workspace, jdk: Jdk, groovy: string): Promise<Helper> {
    const classPath = [await classesFor(workspace, jdk, groovy), groovy].join(delimiter);
    const argv = [jdk.java, ...JVM_FLAGS, '-Xss4m', '-cp', classPath, 'shine.Helper'];
    // Grails' transformations write below the working folder.
    return new Helper(await start({ argv, cwd: workspace.tempFolder(), env: jdk.env }), workspace);
  }

  get pid(): number {
    return this.child.pid;
  }

  ask(request: Request): Promise<string[][]> {
    if (this.failure) return Promise.reject(this.failure);
    const fields = Object.entries(request).flatMap(([key, values]) =>
      [values ?? []].flat().map((value) => `${key}=${Buffer.from(String(value)).toString('base64')}`),
    );
    this.child.process.stdin?.write(`${fields.join(' ')}\n`);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  stop(): Promise<void> {
    return this.child.stop(0);
  }

  private receive(line: string, log: Workspace['log']): void {
    const [mark, ...fields] = line.split(' ');
    if (mark === 'row') this.rows.push(fields.map((field) => Buffer.from(field, 'base64').toString()));
    else if (line === 'end') this.waiting.shift()?.resolve(this.rows.splice(0));
    else log(line);
  }
}

/** The helper is compiled once for each Groovy, whose versions differ in their binary interfaces. */
function classesFor({ ctx, step, log }: Workspace, jdk: Jdk, groovy: string): Promise<string> {
  return classesOf(ctx, jdk, {
    name: 'groovy-helper',
    sources: filesBelow(installPath('src/languages/groovy/server/resources')),
    library: groovy,
    showing(compile) {
      step('compiling the helper for this Groovy');
      return compile();
    },
    failure(output) {
      log(output);
      const message = `Shine's helper for Groovy does not compile with ${groovy}. See: ${ctx.ui.commandPrefix} server log`;
      return new ShineError('tool-unfit', message, Status.failed);
    },
  });
}
