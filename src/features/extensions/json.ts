import { ShineError } from '../../base/errors.ts';
import { parseJson } from '../../base/text/json.ts';
import { isRecord } from '../../base/type-guards.ts';

/** Reads a JSON object as OpenIDE's files have them, with trailing commas and repeated keys. */
export function parseObject(text: string, origin: string): Record<string, unknown> {
  const value = parseJson(text, origin);
  if (!isRecord(value)) throw new ShineError('bad-json', `${origin} must hold a JSON object. Correct it.`);
  return value;
}

export const recordsOf = (value: unknown): Record<string, unknown>[] =>
  Array.isArray(value) ? value.filter(isRecord) : [];

export const stringsOf = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];

export const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');
