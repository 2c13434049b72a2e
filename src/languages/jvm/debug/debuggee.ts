import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { MAX_CHILDREN } from '../../../features/debug/handles.ts';
import type { Debuggee, Motion, Value } from '../../../features/debug/language-api.ts';
import type { Bridge } from './bridge.ts';
import type { Sources } from './sources.ts';

/** A program on a JVM. */
export class JvmDebuggee implements Debuggee {
  constructor(
    private readonly bridge: Bridge,
    private readonly sources: Sources,
  ) {}

  async setBreakpoints(file: string, wanted: readonly Dap.SourceBreakpoint[]): Promise<Dap.Breakpoint[]> {
    const key = this.sources.keyOf(file);
    if (!key) return wanted.map(({ line }) => ({ verified: false, line, message: 'Not part of this program' }));
    const lines = this.sources.linesWithCode(key);
    const placed = wanted.map(({ line }) => (lines ? lines.find((candidate) => candidate >= line) : line));
    const pairs = wanted.flatMap(({ condition = '' }, index) => (placed[index] ? [placed[index], condition] : []));
    await this.bridge.call('breakpoints', [key, file, ...pairs]);
    return wanted.map(({ line }, index) =>
      placed[index] ? { verified: true, line: placed[index] } : { verified: false, line, message: 'No code here' },
    );
  }

  stopOnUncaught(enabled: boolean): Promise<void> {
    return this.bridge.call('uncaught', [enabled]);
  }

  start(): Promise<void> {
    return this.bridge.call('start');
  }

  resume(motion: Motion, threadId: number): Promise<void> {
    return this.bridge.call('resume', [motion, threadId ?? 0]);
  }

  pause(threadId: number): Promise<void> {
    return this.bridge.call('pause', [threadId ?? 0]);
  }

  threads(): Promise<Dap.Thread[]> {
    return this.bridge.call('threads');
  }

  stackTrace(threadId: number): Promise<Dap.StackFrame[]> {
    return this.bridge.call('stackTrace', [threadId]);
  }

  scopes(frameId: number): Promise<Dap.Scope[]> {
    return this.bridge.call('scopes', [frameId]);
  }

  variables(reference: number): Promise<Dap.Variable[]> {
    return this.bridge.call('variables', [reference, MAX_CHILDREN + 1]);
  }

  evaluate(expression: string, frameId: number): Promise<Value> {
    return this.bridge.call('evaluate', [expression, frameId]);
  }
}
