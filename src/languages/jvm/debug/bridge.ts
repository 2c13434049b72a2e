import { createInterface } from 'node:readline';
import { ShineError, Status } from '../../../base/errors.ts';
import { log } from '../../../base/log.ts';
import { type Child, start } from '../../../base/process/process.ts';
import { Calls } from '../../../features/debug/errors.ts';
import type { DebugHost } from '../../../features/debug/language-api.ts';
import { JVM_FLAGS } from '../javac/compile.ts';
import type { Jdk } from '../jdk.ts';

/** The JVM that runs `resources/Bridge.java`, which describes the messages. It ends with the session. */
export class Bridge {
  /** Where it waits for the program to connect. */
  readonly address: Promise<string>;
  private readonly calls = new Calls();

  private constructor(
    private readonly child: Child,
    host: DebugHost,
  ) {
    const { stdout, stderr } = child.process;
    const failure = (cause: string): ShineError =>
      new ShineError('debugger-failed', `The debugger failed: ${cause}. Shine's log has more.`, Status.failed);
    stderr?.on('data', (data: Buffer) => log(`JVM debugger: ${data}`));
    this.address = new Promise((resolve, reject) => {
      const receive = (line: string): void => {
        // The JVM itself may print, when `JAVA_TOOL_OPTIONS` turns a log on.
        if (!/^{".*}$/.test(line)) return;
        const { event, ...body } = JSON.parse(line);
        if (event === 'listening') resolve(body.address);
        else if (event === 'stopped') host.stopped(body);
        else if (event === 'failed') host.fail(failure(body.text));
        else this.calls.settle(body);
      };
      if (stdout) createInterface(stdout).on('line', receive);
      void child.exited.then((status) => {
        const error = failure(`its JVM ended with status ${status}`);
        host.fail(error);
        reject(error);
        this.calls.close();
      });
    });
  }

  static async start({ java, env }: Jdk, classes: string, dialects: string[], host: DebugHost): Promise<Bridge> {
    const argv = [java, ...JVM_FLAGS, '-cp', '.', 'Bridge', ...dialects];
    return new Bridge(await start({ argv, cwd: classes, env, signal: host.signal }), host);
  }

  call<T = void>(command: string, args: readonly (string | number | boolean)[] = []): Promise<T> {
    return this.calls.make((id) => {
      const fields = [id, command, ...args].map((field) => Buffer.from(String(field)).toString('base64'));
      this.child.process.stdin?.write(`${fields.join(' ')}\n`);
    });
  }
}
