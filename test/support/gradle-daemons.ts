// The tests of one run share their Gradle daemons, which take seconds to start, and never use or stop the user's own.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { filesBelow } from '../../src/base/fs/folders.ts';
import { sendSignal } from '../../src/base/process/watchdog.ts';
import { commandLine, isAlive } from './sandbox.ts';

/** These builds are too small for the optimising JIT to pay. */
const QUICK = '-XX:TieredStopAtLevel=1 -Dorg.gradle.jvmargs=-XX:TieredStopAtLevel=1';

/** The variable that makes Gradle keep its daemons' addresses and logs in that folder. */
export const daemonsIn = (folder) => ({ GRADLE_OPTS: `${QUICK} -Dorg.gradle.daemon.registry.base=${folder}` });

/** The process ids of the folder's live daemons. */
export function daemonPids(folder) {
  return filesBelow(folder)
    .flatMap((file) => /daemon-(\d+)\.out\.log$/.exec(file)?.[1] ?? [])
    .filter((pid) => commandLine(pid).includes('GradleDaemon'))
    .map(Number);
}

export async function stopDaemons(folder) {
  const pids = daemonPids(folder);
  for (const pid of pids) sendSignal(pid, 'SIGTERM');
  while (pids.some(isAlive)) await sleep(20);
}

/** vitest's global setup. Every worker, and so every sandbox, inherits the variables. */
export default function setup() {
  const shared = fs.mkdtempSync(join(tmpdir(), 'shine-jvm-'));
  Object.assign(process.env, { SHINE_TEST_JVM: shared }, daemonsIn(join(shared, 'daemons')));
  return async () => {
    await stopDaemons(join(shared, 'daemons'));
    fs.rmSync(shared, { recursive: true, force: true, maxRetries: 10 });
  };
}
