import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser/lib/esm/main.js';
import { ShineError } from '../errors.ts';
import { splitLines } from '../fs/text-file.ts';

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
