import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Buildable } from '../build/buildable.ts';
import type { Launch, RunRequest } from '../build/language-api.ts';

declare module '../../core/app/language.ts' {
  interface Language {
    debug?: () => Promise<Debugger>;
  }
}

/** Says how a project that was just built is debugged. It starts nothing. */
export type Debugger = (target: Buildable, request: RunRequest) => Promise<DebugPlan>;

/** Starts the program halted, and connects to it. */
export type DebugPlan = (host: DebugHost) => Promise<Debuggee>;

/** What a session offers to the code that talks to one kind of runtime. */
export interface DebugHost {
  /** Fires when the session is over. Sockets and helpers end with it. */
  signal: AbortSignal;
  /** Settles when `signal` fires. */
  over: Promise<void>;
  /** Starts the user's program. The session lasts as long as it does. */
  run(launch: Launch): void;
  stopped(stop: Stop): void;
  /** Ends the session with an error. */
  fail(error: unknown): void;
}

export interface Stop {
  reason: 'breakpoint' | 'step' | 'pause' | 'exception';
  threadId: number;
  /** The exception, or why a breakpoint's condition could not be evaluated. */
  text?: string;
}

export type Motion = 'continue' | 'next' | 'stepIn' | 'stepOut';

export type Value = Omit<Dap.Variable, 'name'>;

/** A program under a debugger. Lines and columns count from 1, and ids last until it moves on. */
export interface Debuggee {
  /** Replaces a file's breakpoints. The path has no symbolic links. */
  setBreakpoints(file: string, wanted: readonly Dap.SourceBreakpoint[]): Promise<Dap.Breakpoint[]>;
  stopOnUncaught(enabled: boolean): Promise<void>;
  /** Lets the program begin. */
  start(): Promise<void>;
  /** Returns once it moves. A step ends with `stopped`, on another line of the project's own code. */
  resume(motion: Motion, threadId: number): Promise<void>;
  pause(threadId: number): Promise<void>;
  threads(): Promise<Dap.Thread[]>;
  stackTrace(threadId: number): Promise<Dap.StackFrame[]>;
  scopes(frameId: number): Promise<Dap.Scope[]>;
  variables(reference: number): Promise<Dap.Variable[]>;
  evaluate(expression: string, frameId: number): Promise<Value>;
}
