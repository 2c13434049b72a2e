import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** The living processes whose working folder is in a sandbox. */
export function processesIn(box) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      if (!/^\d+$/.test(pid) || !readlinkSync(`/proc/${pid}/cwd`).startsWith(box.base)) return [];
      return { pid, command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') };
    } catch {
      return [];
    }
  });
}

const LOOPBACK = ['0100007F', '0000000000000000FFFF00000100007F'];
const LISTENING = '0A';

/** A browser's helper may have ended since it was listed. */
function descriptorsOf(pid) {
  try {
    return readdirSync(`/proc/${pid}/fd`);
  } catch {
    return [];
  }
}

function socketsOf({ pid }) {
  return descriptorsOf(pid).flatMap((fd) => {
    try {
      return /^socket:\[(\d+)/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [];
    } catch {
      return [];
    }
  });
}

/** The addresses on which those processes listen for TCP, from the kernel's table. */
export function listeningAddresses(box) {
  const sockets = new Set(processesIn(box).flatMap(socketsOf));
  const tables = readdirSync('/proc/net').filter((name) => /^tcp6?$/.test(name));
  const rows = tables.flatMap((name) => readFileSync(`/proc/net/${name}`, 'latin1').trim().split('\n'));
  return rows.flatMap((row) => {
    const [, local, , state, , , , , , inode] = row.trim().split(/\s+/);
    const [address] = local.split(':');
    return state === LISTENING && sockets.has(inode) ? (LOOPBACK.includes(address) ? '127.0.0.1' : address) : [];
  });
}
