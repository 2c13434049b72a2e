import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import * as v from 'valibot';
import { ShineError } from '../errors.ts';
import { splitLines } from '../fs/text-file.ts';
import { isRecord } from '../type-guards.ts';

/** Reads JSON as people write it, with comments, trailing commas and repeated keys. An error starts with `origin`. */
export function parseJson(text: string, origin: string): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new ShineError('bad-json', `${origin} is nested too deeply. Is it the right file?`);
  }
  const [error] = errors;
  if (error) {
    const line = splitLines(text.slice(0, error.offset)).length;
    throw new ShineError('bad-json', `${origin}:${line}: bad JSON (${printParseErrorCode(error.error)}). Correct it.`);
  }
  return value;
}

/** As `parseJson`, for an object that must fit a schema. A message in the schema says what its field must be. */
export function parseObject<T>(
  schema: v.GenericSchema<unknown, T>,
  text: string,
  origin: string,
  code = 'bad-json',
): T {
  const value = parseJson(text, origin);
  if (!isRecord(value)) throw new ShineError(code, `${origin} must hold a JSON object. Correct it.`);
  const message = ({ expected }: v.GenericIssue): string =>
    ({ Object: 'an object', Array: 'a list', string: 'text' })[String(expected)] ?? String(expected);
  const result = v.safeParse(schema, value, { abortEarly: true, message });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const problem = issue.input === undefined ? 'is missing' : `must be ${issue.message}`;
  throw new ShineError(code, `${origin}: "${v.getDotPath(issue)}" ${problem}. Correct it.`);
}
