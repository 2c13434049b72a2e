import { existsSync, readFileSync, renameSync } from 'node:fs';
import * as v from 'valibot';
import { ShineError, systemCode } from '../../base/errors.ts';
import { writeAtomically } from '../../base/fs/atomic-write.ts';
import { withFileLock } from '../../base/fs/file-lock.ts';
import { log } from '../../base/log.ts';
import { type Ui, warnOnce } from '../editor/ui.ts';

/** A JSON object that Shine keeps between runs. Its file also holds the format's `version`. */
export interface StoredFormat<T extends object> {
  version: number;
  /** Tells a sound value from a damaged one. Fields that it does not name are kept unchecked. */
  schema: v.GenericSchema<unknown, { [Key in keyof T]?: unknown }>;
  /** By older version: turns its value into one of the next version. A cache needs none, as it is made again. */
  migrations?: Record<number, (old: Record<string, unknown>) => object>;
}

type Stored<T> = { status: 'sound'; value: T } | { status: 'missing' | 'damaged' | 'newer'; value?: undefined };

/** Reads a stored value, migrated if it is older. A damaged or newer one reads as nothing, unlike in `readState`. */
export const readStored = <T extends object>(file: string, format: StoredFormat<T>): T | undefined =>
  load(file, format).value;

/** Reads what the user chose. A file from a newer Shine is an error, and a damaged one gives a warning and no value. */
export function readState<T extends object>(ui: Ui, file: string, format: StoredFormat<T>): T | undefined {
  const { status, value } = load(file, format);
  if (status === 'newer') throw newerError(file);
  if (status === 'damaged') warnOnce(ui, `${file} is damaged, so it is ignored. Correct or delete it.`);
  return value;
}

/** Stores what the user chose. A damaged file is kept beside it; one from a newer Shine is not overwritten. */
export function writeState<T extends object>(file: string, format: StoredFormat<T>, value: T): void {
  const { status } = load(file, format);
  if (status === 'newer') throw newerError(file);
  if (status === 'damaged') {
    let kept = `${file}.damaged`;
    for (let count = 2; existsSync(kept); count++) kept = `${file}.damaged-${count}`;
    renameSync(file, kept);
  }
  writeAtomically(file, `${JSON.stringify({ version: format.version, ...value }, null, 2)}\n`, { mode: 0o600 });
}

/** As `writeState`, for a value that follows from the old one. Changes made at the same moment are all kept. */
export function updateState<T extends object>(
  file: string,
  format: StoredFormat<T>,
  change: (old: T | undefined) => T,
): Promise<T> {
  return withFileLock(file, () => {
    const value = change(readStored(file, format));
    writeState(file, format, value);
    return value;
  });
}

const newerError = (file: string): ShineError =>
  new ShineError('newer-format', `${file} was written by a newer Shine. Update Shine, or delete the file.`);

function load<T extends object>(file: string, format: StoredFormat<T>): Stored<T> {
  try {
    let { version, ...value } = JSON.parse(readFileSync(file, 'utf8').replace(/^\ufeff/, ''));
    if (version > format.version) return { status: 'newer' };
    for (; version !== format.version; version++) {
      const migrate = format.migrations?.[version];
      if (!migrate) throw new Error(`version ${version} cannot be read`);
      value = migrate(value);
    }
    v.assert(format.schema, value);
    return { status: 'sound', value: value as T };
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '')) return { status: 'missing' };
    log(`Ignoring ${file}: ${error}`);
    return { status: 'damaged' };
  }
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
