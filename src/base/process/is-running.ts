// A module of its own, since every command needs it and `node:child_process` is slow to load.
import { readFileSync } from 'node:fs';

export function isRunning(pid: number): boolean {
  try {
    // A zombie still takes signals until its parent collects it, which in a container may be never.
    return !procFields(pid).startsWith('Z') && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** What Linux tells of a process after its name: its state, parent, group and more. Empty if it tells nothing. */
export function procFields(pid: number): string {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    return stat.slice(stat.lastIndexOf(')') + 2);
  } catch {
    return '';
  }
}
