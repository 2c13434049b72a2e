import { lstatSync, mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isFolder } from '../fs/paths.ts';

/** A folder for sockets that only this user can enter. It is created when missing. */
export function socketFolder(): string {
  const runtime = process.env.XDG_RUNTIME_DIR;
  const uid = process.getuid?.();
  const folder = runtime && isFolder(runtime) ? join(runtime, 'shine') : join(tmpdir(), `shine-${uid ?? 'user'}`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const info = lstatSync(folder);
  if (uid !== undefined && (!info.isDirectory() || info.uid !== uid || info.mode & 0o077)) {
    throw Object.assign(new Error(`${folder} is not private`), { code: 'EACCES', path: folder });
  }
  return folder;
}

let sockets = 0;

/** A new address that only this user can listen on or reach. */
export function privateSocket(use: string): string {
  const name = `${use}-${process.pid}-${++sockets}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\shine-${name}`;
  const path = join(socketFolder(), `${name}.sock`);
  // A killed process may have had this one's id.
  rmSync(path, { force: true });
  return path;
}
