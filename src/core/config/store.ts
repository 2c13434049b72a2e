import { readFileSync, renameSync } from 'node:fs';
import { ShineError, systemCode } from '../../base/errors.ts';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import { isFile } from '../../base/fs/paths.ts';
import { log } from '../../base/log.ts';
import { isRecord } from '../../base/type-guards.ts';

/** A JSON object that Shine keeps between runs. Its file also holds the format's `version`. */
export interface StoredFormat<T extends object> {
  version: number;
  /** Tells a sound value from a damaged one. */
  valid(value: Partial<Record<keyof T, unknown>>): boolean;
}

/** Reads a stored value. A missing or damaged file, or one of another version, reads as nothing. */
export function readStored<T extends object>(file: string, format: StoredFormat<T>): T | undefined {
  const { version, ...value } = readObject(file) ?? {};
  return version === format.version && format.valid(value as T) ? (value as T) : undefined;
}

/** Stores what the user chose. A damaged file is kept beside it; one from a newer Shine is not overwritten. */
export function writeState<T extends object>(file: string, format: StoredFormat<T>, value: T): void {
  if (isFile(file) && !readStored(file, format)) {
    if (Number(readObject(file)?.version) > format.version) {
      throw new ShineError('newer-format', `${file} was written by a newer Shine. Update Shine, or delete the file.`);
    }
    renameSync(file, `${file}.damaged`);
  }
  writeAtomically(file, `${JSON.stringify({ version: format.version, ...value }, null, 2)}\n`, { mode: 0o600 });
}

/** Stores what can be worked out again, so a failure to write is only logged. */
export function writeCache<T extends object>(file: string, format: StoredFormat<T>, value: T): void {
  try {
    writeAtomically(file, jsonPieces(format.version, value), { disposable: true });
  } catch (error) {
    log(error);
  }
}

/** Up to this length, the garbage collector frees a string at almost no cost. */
const PIECE_LENGTH = 32_768;

/** A stored value's JSON, cut between the items of its lists. As one string, a large index would be slow to write. */
function* jsonPieces(version: number, value: object): Generator<string> {
  let piece = `{"version":${version}`;
  for (const [key, field] of Object.entries(value)) {
    if (field === undefined) continue;
    piece += `,${JSON.stringify(key)}:`;
    if (!Array.isArray(field)) {
      piece += JSON.stringify(field);
      continue;
    }
    piece += '[';
    for (const [at, item] of field.entries()) {
      piece += `${at ? ',' : ''}${JSON.stringify(item) ?? null}`;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
    piece += ']';
  }
  yield `${piece}}`;
}

function readObject(file: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
    return isRecord(value) ? value : undefined;
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') log(`Ignoring ${file}: ${error}`);
    return undefined;
  }
}
