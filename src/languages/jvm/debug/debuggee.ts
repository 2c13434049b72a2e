import type { RpcChannel } from '../../../base/process/rpc.ts';
import { MAX_CHILDREN } from '../../../features/debug/handles.ts';
import type { Debuggee } from '../../../features/debug/language-api.ts';
import type { Sources } from './sources.ts';

/** A program on a JVM. `resources/Bridge.java` answers the requests. */
export const jvmDebuggee = (bridge: RpcChannel, sources: Sources): Debuggee => ({
  async setBreakpoints(file, wanted) {
    const key = sources.findKey(file);
    if (!key) return wanted.map(({ line }) => ({ verified: false, line, message: 'Not part of this program' }));
    const lines = sources.readCodeLines(key);
    const placed = wanted.map(({ line }) => (lines ? lines.find((candidate) => candidate >= line) : line));
    const conditions: Record<number, string> = {};
    for (const [index, line] of placed.entries()) if (line) conditions[line] = wanted[index]?.condition ?? '';
    await bridge.request('setBreakpoints', { key, file, conditions });
    return wanted.map(({ line }, index) =>
      placed[index] ? { verified: true, line: placed[index] } : { verified: false, line, message: 'No code here' },
    );
  },
  stopOnUncaught: (enabled) => bridge.request('stopOnUncaught', { enabled }),
  start: () => bridge.request('start'),
  resume: (motion, threadId = 0) => bridge.request('resume', { motion, threadId }),
  pause: (threadId = 0) => bridge.request('pause', { threadId }),
  threads: () => bridge.request('threads'),
  stackTrace: (threadId) => bridge.request('stackTrace', { threadId }),
  scopes: (frameId) => bridge.request('scopes', { frameId }),
  variables: (reference) => bridge.request('variables', { reference, limit: MAX_CHILDREN + 1 }),
  evaluate: (expression, frameId) => bridge.request('evaluate', { expression, frameId }),
});
