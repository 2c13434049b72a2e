import * as v from 'valibot';
import { userPath } from '../../../base/locations.ts';
import { log } from '../../../base/log.ts';
import { readStored, type StoredFormat, updateState } from '../../../core/config/store.ts';

const MAX_LINES = 500;
const FORMAT: StoredFormat<{ lines: string[] }> = { version: 1, schema: v.object({ lines: v.array(v.string()) }) };

/** An address with a login, such as `user:password@host` or `https://token@host`. */
const LOGIN = /:\/\/.*@|\S:\S*@/;

const historyFile = (): string => userPath('state', 'history.json');

/** The lines that were run from the window, the last first. */
export const readHistory = (): string[] => readStored(historyFile(), FORMAT)?.lines ?? [];

/** Stores a line. One with a login is left out, and so is any such line that the file already holds. */
export async function remember(line: string): Promise<void> {
  try {
    await updateState(historyFile(), FORMAT, (old) => ({
      lines: [...new Set([line, ...(old?.lines ?? [])])].filter((each) => !LOGIN.test(each)).slice(0, MAX_LINES),
    }));
  } catch (error) {
    // A read-only home must not keep the command from running.
    log(error);
  }
}
