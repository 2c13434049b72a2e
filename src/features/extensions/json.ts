// Schemas for the JSON files of OpenIDE's extensions.
import * as v from 'valibot';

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
