import { type Child, type Program, start } from '../../base/process/process.ts';
import { type Reply, ReplyReader } from './replies.ts';

export const displayCall = (method: string, params: object): string[] => [
  '--display',
  JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
];

/** `haxe --wait stdio`, which opens no port. Both ways, a message is its length in four bytes and then its text. */
export class CompilationServer {
  private readonly waiting: ((reply: Reply | undefined) => void)[] = [];
  alive = true;

  private constructor(readonly child: Child) {
    child.process.stdout?.resume();
    const reader = new ReplyReader((reply) => this.waiting.shift()?.(reply));
    child.process.stderr?.on('data', (data: Buffer) => reader.write(data));
    void child.exited.then(() => {
      this.alive = false;
      for (const answer of this.waiting.splice(0)) answer(undefined);
    });
  }

  /** `argv` names the compiler alone. */
  static async start({ argv, cwd, env }: Program): Promise<CompilationServer> {
    return new CompilationServer(await start({ argv: [...argv, '--wait', 'stdio'], cwd, env }));
  }

  /** Runs one command line. Gives nothing if the server died. */
  request(args: readonly string[]): Promise<Reply | undefined> {
    if (!this.alive) return Promise.resolve(undefined);
    const body = Buffer.from(args.join('\n'));
    const length = Buffer.alloc(4);
    length.writeInt32LE(body.length);
    this.child.process.stdin?.write(Buffer.concat([length, body]));
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  /** Makes the server forget a file. By itself it only notices a change of the modification time's second. */
  invalidate(file: string): Promise<Reply | undefined> {
    return this.request(displayCall('server/invalidate', { file }));
  }

  stop(): Promise<void> {
    this.alive = false;
    return this.child.stop(0);
  }
}
