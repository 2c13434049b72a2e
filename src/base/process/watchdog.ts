import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { log } from '../log.ts';

// Each input line is the whole list of what to end. The pipe closes when this process dies, however it dies.
const SCRIPT = `
trap '' HUP INT
while read -r line; do targets=$line; done
[ -n "$targets" ] || exit 0
tree=$(ps -A -o pid= -o ppid= -o pgid= | awk -v targets="$targets" '
  BEGIN { n = split(targets, t); for (i = 1; i <= n; i++) found[t[i]] = 1 }
  { parent[$1] = $2; if (("-" $3) in found) found[$1] = 1 }
  END {
    do { more = 0; for (p in parent) if (!(p in found) && (parent[p] in found)) { found[p] = 1; more = 1 } } while (more)
    for (p in found) print p
  }')
kill -s TERM -- $targets $tree
sleep 1
kill -s KILL -- $targets $tree
`;

const CHECK_MS = 1000;
const targets = new Set<number>();
let pipe: Socket | undefined;

/** Call it before starting what is to be guarded, which would else run unguarded while the watchdog starts. */
export function prepareGuard(): void {
  if (process.platform !== 'win32') pipe ??= startWatchdog();
}

/**
 * Makes sure that a process, or a group when the number is negative, does not outlive this one. Call the result when
 * the process has exited; a group stays guarded for as long as it has members.
 */
export function guard(target: number): () => void {
  // Windows has no process groups; there libuv's job object ends the children.
  if (process.platform === 'win32') return () => {};
  targets.add(target);
  sendTargets();
  const release = (): void => {
    if (target < 0 && sendSignal(target, 0)) {
      setTimeout(release, CHECK_MS).unref();
    } else {
      targets.delete(target);
      sendTargets();
    }
  };
  return release;
}

/** Sends a signal, and says whether anything was there to get it. */
export function sendSignal(target: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(target, name);
  } catch {
    return false;
  }
}

function sendTargets(): void {
  prepareGuard();
  pipe?.write(`${[...targets].join(' ')}\n`);
}

function startWatchdog(): Socket {
  const child = spawn('/bin/sh', ['-c', SCRIPT, 'shine-watchdog'], {
    cwd: '/',
    env: { PATH: `/usr/bin:/bin:${process.env.PATH}` },
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  child.on('error', log).on('exit', () => (pipe = undefined));
  child.unref();
  return (child.stdin as Socket).on('error', log).unref();
}
