import { userPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import { isStringList } from '../../../base/type-guards.ts';
import { readStored, type StoredFormat, writeState } from '../../../core/config/store.ts';

const MAX_LINES = 500;
const FORMAT: StoredFormat<{ lines: string[] }> = { version: 1, valid: ({ lines }) => isStringList(lines) };

const historyFile = (): string => userPath('state', 'history.json');

/** The lines that were run from the window, the last first. */
export const readHistory = (): string[] => readStored(historyFile(), FORMAT)?.lines ?? [];

export function remember(line: string): void {
  try {
    const lines = [line, ...readHistory().filter((old) => old !== line)].slice(0, MAX_LINES);
    writeState(historyFile(), FORMAT, { lines });
  } catch (error) {
    // A read-only home must not keep the command from running.
    log(error);
  }
}
