import { ShineError } from '../../base/errors.ts';

export interface Reply {
  id: number;
  result?: unknown;
  error?: { message: string };
}

/** An answer that a debugger gives instead of a result. The session goes on. */
export const refusal = (message: string): ShineError => new ShineError('debugger-refused', message);

export const notStopped = (): ShineError => refusal('The program is running. Pause it, or wait for a breakpoint.');

const ended = (): ShineError => refusal('The program has ended.');

/** Matches a runtime's replies with the calls that wait for them. */
export class Calls {
  private readonly waiting = new Map<number, { resolve(result: never): void; reject(error: unknown): void }>();
  private lastId = 0;
  private closed = false;

  /** `send` writes the request with the id that it is given. */
  make<T>(send: (id: number) => void): Promise<T> {
    if (this.closed) return Promise.reject(ended());
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      send(id);
      this.waiting.set(id, { resolve, reject });
    });
  }

  settle({ id, result, error }: Reply): void {
    const call = this.waiting.get(id);
    this.waiting.delete(id);
    if (error) call?.reject(refusal(error.message));
    else call?.resolve(result as never);
  }

  close(): void {
    this.closed = true;
    for (const { reject } of this.waiting.values()) reject(ended());
    this.waiting.clear();
  }
}

/** For work that follows an event: a program that ends meanwhile is no failure. */
export const unlessRefused =
  (fail: (error: unknown) => void) =>
  (error: unknown): void => {
    if (!(error instanceof ShineError && error.code === 'debugger-refused')) fail(error);
  };
