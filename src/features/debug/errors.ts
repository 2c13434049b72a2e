import { ShineError } from '../../base/errors.ts';

/** An answer that a debugger gives instead of a result. The session goes on. */
export const refusal = (message: string): ShineError => new ShineError('debugger-refused', message);

export const notStopped = (): ShineError => refusal('The program is running. Pause it, or wait for a breakpoint.');

export const programEnded = (): ShineError => refusal('The program has ended.');

/** For work that follows an event: a program that ends meanwhile is no failure. */
export const unlessRefused =
  (fail: (error: unknown) => void) =>
  (error: unknown): void => {
    if (!(error instanceof ShineError && error.code === 'debugger-refused')) fail(error);
  };

/** For a project that builds `what`, such as "a web page". */
export const cannotDebug = (projectFile: string, what: string, advice: string): ShineError =>
  new ShineError('no-debugger', `${projectFile} builds ${what}, which Shine cannot debug. ${advice}`);
