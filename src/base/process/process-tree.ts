import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { procFields } from './is-running.ts';
import { sendSignal } from './watchdog.ts';

const GRACE_MS = 1000;
const POLL_MS = 15;

/** Ends a process, its group and every descendant: politely, then by force after `graceMs`. */
export async function endTree(pid: number, graceMs = GRACE_MS): Promise<void> {
  if (process.platform === 'win32') return void (await output('taskkill', ['/pid', String(pid), '/t', '/f']));
  const members = new Set([pid]);
  const living = async (): Promise<number[]> => {
    const rows = await processTable();
    // Descendants are followed too, since a program may move its children to a group of their own.
    for (let size = 0; size !== members.size; ) {
      size = members.size;
      for (const row of rows) if (members.has(row.parent) || row.group === pid) members.add(row.pid);
    }
    return rows.flatMap((row) => (members.has(row.pid) ? row.pid : []));
  };
  let left = await living();
  for (const member of left) sendSignal(member, 'SIGTERM');
  for (const deadline = Date.now() + graceMs; left.length > 0 && Date.now() < deadline; left = await living()) {
    await sleep(POLL_MS);
  }
  for (const target of [-pid, ...left]) sendSignal(target, 'SIGKILL');
}

/** The processes that still run; zombies do not count. */
async function processTable(): Promise<{ pid: number; parent: number; group: number }[]> {
  const lines =
    process.platform === 'linux' ? fromProc() : (await output('ps', ['-Ao', 'pid=,state=,ppid=,pgid='])).split('\n');
  return lines.flatMap((line) => {
    const [pid, state, parent, group] = line.trim().split(/\s+/);
    return state && !state.startsWith('Z') ? { pid: Number(pid), parent: Number(parent), group: Number(group) } : [];
  });
}

function fromProc(): string[] {
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? `${name} ${procFields(Number(name))}` : []));
}

function output(program: string, args: string[]): Promise<string> {
  return new Promise((resolve) => execFile(program, args, (_error, stdout) => resolve(stdout)));
}
