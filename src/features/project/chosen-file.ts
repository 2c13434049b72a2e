import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import { projectPath } from '../../base/locations.ts';
import { readStored, type StoredFormat, writeState } from '../../core/config/store.ts';

const FORMAT: StoredFormat<{ name: string }> = { version: 1, schema: v.object({ name: v.string() }) };

const storedFile = (folder: string): string => projectPath('state', folder, 'choice.json');

/** The project file that the user chose among those in a folder. */
export function readChosenFile(folder: string): string | undefined {
  const choice = readStored(storedFile(folder), FORMAT);
  return choice && join(folder, choice.name);
}

export function rememberChoice(file: string): void {
  if (readChosenFile(dirname(file)) !== file) writeState(storedFile(dirname(file)), FORMAT, { name: basename(file) });
}
