import { readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isFile } from '../../../base/fs/paths.ts';
import { installPath } from '../../../base/locations.ts';
import { freePort, privatePath } from '../addresses.ts';
import type { DebugPlan } from '../language-api.ts';
import { NodeDebuggee } from './debuggee.ts';
import { Inspector } from './inspector.ts';
import { AS_WRITTEN, type Names } from './name-mapping.ts';
import { SourceMaps } from './source-maps.ts';

const POLL_MS = 20;

export interface NodeProgram {
  script: string;
  args: readonly string[];
  /** The source maps of its scripts, each beside its script and named after it. */
  maps: readonly string[];
  /** The folders of the project's own sources. Steps pass through all other code. */
  sources: readonly string[];
  names?: Names;
}

/** Debugs a program that was compiled to JavaScript, in the terms of its own sources. */
export function nodePlan({ script, args, maps, sources, names = AS_WRITTEN }: NodeProgram): DebugPlan {
  return {
    async attach(host) {
      const sourceMaps = new SourceMaps(maps, sources);
      const file = privatePath();
      const preload = installPath('src/features/debug/resources/wait-for-debugger.cjs');
      host.run({
        // The address holds a secret, which the inspector would otherwise give to any local user who asks over HTTP.
        argv: [process.execPath, '--inspect-publish-uid=stderr', '--require', preload, script, ...args],
        env: { SHINE_INSPECTOR_FILE: file },
      });
      try {
        while (!isFile(file)) await sleep(POLL_MS, undefined, { signal: host.signal });
        const inspector = await Inspector.connect(readFileSync(file, 'utf8'), host.signal);
        return await new NodeDebuggee(inspector, sourceMaps, names, host).prepare();
      } finally {
        rmSync(file, { force: true });
      }
    },
    console: async () => ({
      argv: [process.execPath, 'inspect', `--port=${await freePort()}`, script, ...args],
      hint: "In the generated code, try: sb('FILE.js', LINE), cont, next, exec NAME, .exit",
    }),
  };
}
