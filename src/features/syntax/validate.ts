import { ShineError } from '../../base/errors.ts';
import { isRecord } from '../../base/type-guards.ts';
import { refuseBlowUp } from './backtracking.ts';
import { type Grammar, PUNCTUATION, TOKEN_CONTEXTS } from './language-api.ts';
import { matchesNothing, sourceOf, vimPattern } from './vim-pattern.ts';

const MAX_DEPTH = 8;
const MAX_PATTERN_LENGTH = 2000;
const MAX_RULES = 200;
/** Neovim matches no longer keyword. */
const MAX_KEYWORD_BYTES = 80;

/** Throws a `Mistake` unless the value is sound. `at` is its place in the grammar, such as `patterns[2].end`. */
type Check = (value: unknown, at: string) => void;

class Mistake extends Error {}

function fail(at: string, problem: string): never {
  throw new Mistake(`${at || 'the grammar'} ${problem}`);
}

const text =
  (shape: RegExp, wanted: string): Check =>
  (value, at) => {
    if (typeof value !== 'string' || !shape.test(value)) fail(at, `must be ${wanted}, not ${JSON.stringify(value)}`);
  };

const list =
  (item: Check, limit = Number.POSITIVE_INFINITY): Check =>
  (value, at) => {
    if (!Array.isArray(value)) fail(at, 'must be a list');
    if (value.length > limit) fail(at, `has more than ${limit} entries`);
    for (const [index, entry] of value.entries()) item(entry, `${at}[${index}]`);
  };

const pair =
  (item: Check): Check =>
  (value, at) => {
    if (!Array.isArray(value) || value.length !== 2) fail(at, 'must be a list of two: an opener and a closer');
    list(item)(value, at);
  };

const record =
  (required: Record<string, Check>, optional: Record<string, Check>): Check =>
  (value, at) => {
    if (!isRecord(value)) fail(at, 'must be an object');
    const fields = new Map(Object.entries({ ...required, ...optional }));
    for (const [key, field] of Object.entries(value)) {
      const check = fields.get(key) ?? fail(at, `has no field "${key}"; it takes ${[...fields.keys()].join(', ')}`);
      if (field !== undefined) check(field, at ? `${at}.${key}` : key);
    }
    for (const key of Object.keys(required)) if (value[key] === undefined) fail(at, `needs "${key}"`);
  };

const flag: Check = (value, at) => {
  if (typeof value !== 'boolean') fail(at, 'must be true or false');
};

const pattern: Check = (value, at) => {
  if (typeof value !== 'string' && !(value instanceof RegExp)) fail(at, 'must be a regular expression, as a string');
  if (value instanceof RegExp && value.flags) fail(at, 'cannot have flags');
  const source = sourceOf(value);
  if (!source || source.length > MAX_PATTERN_LENGTH) fail(at, `must have 1 to ${MAX_PATTERN_LENGTH} characters`);
  if (source.includes('\b')) fail(at, 'holds a backspace; in JSON a word boundary is written \\\\b');
  try {
    vimPattern(value);
    refuseBlowUp(source);
  } catch (error) {
    fail(at, `is not a usable pattern: ${(error as Error).message.replace('Invalid regular expression: ', '')}`);
  }
};

const start: Check = (value, at) => {
  pattern(value, at);
  if (matchesNothing(value as string)) fail(at, 'must match at least one character');
};

const context = text(new RegExp(`^(${TOKEN_CONTEXTS.join('|')})$`), `one of ${TOKEN_CONTEXTS.join(', ')}`);
const name = text(/^[a-z][a-z0-9_-]{0,39}$/, 'a name of small letters, digits, _ and -');
const marker = text(/^[^\s\p{Cc}]+$/u, 'text without spaces');
const character = text(/^[^\s\p{Cc}]$/u, 'one character');

function scope(depth: number): Record<string, Check> {
  const inner = (at: string): Record<string, Check> =>
    depth < MAX_DEPTH ? scope(depth + 1) : fail(at, `is nested more than ${MAX_DEPTH} deep`);
  const rule: Check = (value, at) => {
    const needEnd = { skip: pattern, multiline: flag, nests: flag };
    record({ context, match: start }, { end: pattern, ...needEnd, ...inner(at) })(value, at);
    const fields = value as Record<string, unknown>;
    for (const key of Object.keys(needEnd)) if (fields[key] && !fields.end) fail(at, `has "${key}", so it needs "end"`);
  };
  const change: Check = (value, at) => {
    const optional = { context, multiline: flag, balance: pair(marker), hardEnd: flag, ...inner(at) };
    record({ language: name, start, end: pattern }, optional)(value, at);
  };
  return { patterns: list(rule, MAX_RULES), switches: list(change, MAX_RULES) };
}

const keyword: Check = (value, at) => {
  marker(value, at);
  if (Buffer.byteLength(value as string) > MAX_KEYWORD_BYTES) fail(at, `is longer than ${MAX_KEYWORD_BYTES} bytes`);
};

const grammar = record(
  { filetype: name },
  {
    extensions: list(text(/^\.[\w+-]+$/, 'a suffix with its dot, such as ".txt"')),
    wordBoundaries: text(/^[\s!-/:-@[-`{-~]*$/, 'a string of punctuation'),
    defaultContext: context,
    keywords: record({}, Object.fromEntries(TOKEN_CONTEXTS.map((key) => [key, list(keyword)]))),
    ...scope(1),
    anchor: pattern,
    brackets: list(pair(character)),
    autoClosingPairs: list(pair(character)),
    lineComment: marker,
    blockComment: pair(marker),
    indent: record(
      {},
      {
        blocks: list(pair(start)),
        after: pattern,
        hanging: pattern,
        unfinished: pattern,
        continuation: pattern,
        label: pattern,
      },
    ),
  },
);

function checkKeywordsAreWords({ keywords = {}, wordBoundaries = PUNCTUATION }: Grammar, at: string): void {
  for (const [key, words] of Object.entries(keywords)) {
    for (const word of words) {
      // In a keyword, Neovim reads [ as the start of an optional tail.
      const boundary = [...word].find((char) => char === '[' || wordBoundaries.includes(char));
      if (!boundary) continue;
      const problem = `has "${word}", but ${boundary} ends a word; make it a pattern, or set wordBoundaries`;
      fail(`${at && `${at}.`}keywords.${key}`, problem);
    }
  }
}

/** Gives the value as a grammar, or throws an error that starts with `origin` and names the rule at fault. */
export function validateGrammar(value: unknown, origin: string, at = ''): Grammar {
  try {
    grammar(value, at);
    checkKeywordsAreWords(value as Grammar, at);
    return value as Grammar;
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    throw new ShineError('bad-syntax', `${origin}: ${error.message}. See :help shine-grammar.`);
  }
}
