// Reads extensions' data files, whose JSON is as loose as OpenIDE allowed.

import * as v from 'valibot';
import { asShineError } from '../../base/errors.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import type { Context } from '../../core/app/context.ts';
import { warnOnce } from '../../core/editor/ui.ts';

/** A text that may be left out. A number counts too, since people write a version as 1. */
export const TEXT = v.nullish(v.pipe(v.union([v.string(), v.number()], 'text'), v.transform(String), v.trim()), '');

/** A text that is only shown, so any other value is passed over. */
export const LABEL = v.fallback(TEXT, '');

/** A list that may be left out. One item stands for a list of one. */
export const listOf = <Item extends v.GenericSchema>(item: Item) =>
  v.nullish(
    v.pipe(
      v.unknown(),
      v.transform((value) => [value].flat()),
      v.array(item),
    ),
    [],
  );

/** Reads one of several files. A broken one is reported and gives no item, so that the others still work. */
export function readOrWarn<T>({ ui }: Context, file: string, parse: (text: string) => T, limit?: number): T[] {
  try {
    return [parse(readTextFile(file, limit).text)];
  } catch (error) {
    warnOnce(ui, asShineError(error, file).message);
    return [];
  }
}
