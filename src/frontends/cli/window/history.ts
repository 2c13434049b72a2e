import * as v from 'valibot';
import { userPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import { readStored, type StoredFormat, updateState } from '../../../core/config/store.ts';

const MAX_LINES = 500;
const FORMAT: StoredFormat<{ lines: string[] }> = { version: 1, schema: v.object({ lines: v.array(v.string()) }) };

const historyFile = (): string => userPath('state', 'history.json');

/** The lines that were run from the window, the last first. */
export const readHistory = (): string[] => readStored(historyFile(), FORMAT)?.lines ?? [];

export async function remember(line: string): Promise<void> {
  try {
    await updateState(historyFile(), FORMAT, (old) => ({
      lines: [line, ...(old?.lines ?? []).filter((other) => other !== line)].slice(0, MAX_LINES),
    }));
  } catch (error) {
    // A read-only home must not keep the command from running.
    log(error);
  }
}
