import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { RpcChannel } from '../../../base/process/rpc.ts';
import { MAX_CHILDREN } from '../../../features/debug/handles.ts';
import type { Debuggee, Motion, Value } from '../../../features/debug/language-api.ts';
import type { Sources } from './sources.ts';

/** A program on a JVM. `resources/Bridge.java` answers the requests. */
export class JvmDebuggee implements Debuggee {
  constructor(
    private readonly bridge: RpcChannel,
    private readonly sources: Sources,
  ) {}

  async setBreakpoints(file: string, wanted: readonly Dap.SourceBreakpoint[]): Promise<Dap.Breakpoint[]> {
    const key = this.sources.findKey(file);
    if (!key) return wanted.map(({ line }) => ({ verified: false, line, message: 'Not part of this program' }));
    const lines = this.sources.readCodeLines(key);
    const placed = wanted.map(({ line }) => (lines ? lines.find((candidate) => candidate >= line) : line));
    const conditions: Record<number, string> = {};
    for (const [index, line] of placed.entries()) if (line) conditions[line] = wanted[index]?.condition ?? '';
    await this.bridge.request('setBreakpoints', { key, file, conditions });
    return wanted.map(({ line }, index) =>
      placed[index] ? { verified: true, line: placed[index] } : { verified: false, line, message: 'No code here' },
    );
  }

  stopOnUncaught(enabled: boolean): Promise<void> {
    return this.bridge.request('stopOnUncaught', { enabled });
  }

  start(): Promise<void> {
    return this.bridge.request('start');
  }

  resume(motion: Motion, threadId = 0): Promise<void> {
    return this.bridge.request('resume', { motion, threadId });
  }

  pause(threadId = 0): Promise<void> {
    return this.bridge.request('pause', { threadId });
  }

  threads(): Promise<Dap.Thread[]> {
    return this.bridge.request('threads');
  }

  stackTrace(threadId: number): Promise<Dap.StackFrame[]> {
    return this.bridge.request('stackTrace', { threadId });
  }

  scopes(frameId: number): Promise<Dap.Scope[]> {
    return this.bridge.request('scopes', { frameId });
  }

  variables(reference: number): Promise<Dap.Variable[]> {
    return this.bridge.request('variables', { reference, limit: MAX_CHILDREN + 1 });
  }

  evaluate(expression: string, frameId: number): Promise<Value> {
    return this.bridge.request('evaluate', { expression, frameId });
  }
}
