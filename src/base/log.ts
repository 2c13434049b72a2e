import { appendFileSync, mkdirSync, renameSync } from 'node:fs';
import { dirname } from 'node:path';
import { tryStat } from './fs/paths.ts';
import { userPath } from './locations.ts';

const MAX_BYTES = 1 << 20;

export const logFile = (): string => userPath('state', 'shine.log');

/** Appends to a log, which keeps one older generation. */
export function appendToLog(file: string, text: string): void {
  const size = tryStat(file)?.size;
  if (size === undefined) mkdirSync(dirname(file), { recursive: true });
  else if (size > MAX_BYTES) renameSync(file, `${file}.old`);
  appendFileSync(file, text.slice(-MAX_BYTES));
}

export function log(what: unknown): void {
  const text = what instanceof Error ? (what.stack ?? what.message) : String(what);
  try {
    appendToLog(logFile(), `${new Date().toISOString()} [${process.pid}] ${text}\n`);
  } catch {
    // A log that cannot be written must not hide the problem being logged.
  }
}
