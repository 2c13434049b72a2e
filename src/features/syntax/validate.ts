import * as v from 'valibot';
import { ShineError } from '../../base/errors.ts';
import { isRecord } from '../../base/type-guards.ts';
import { refuseAmbiguousRepeats } from './backtracking.ts';
import { type Grammar, type Pattern, PUNCTUATION, TOKEN_CONTEXTS } from './language-api.ts';
import { matchesNothing, sourceOf, vimPattern } from './vim-pattern.ts';

const MAX_DEPTH = 8;
const MAX_PATTERN_LENGTH = 2000;
const MAX_RULES = 200;
/** Neovim matches no longer keyword. */
const MAX_KEYWORD_BYTES = 80;

type Fields = Record<string, v.GenericSchema>;

// Each message continues a sentence that starts with the place of the mistake, such as `patterns[2].end`.

function text(shape: RegExp, wanted: string) {
  const message = ({ input }: { input: unknown }): string => `must be ${wanted}, not ${JSON.stringify(input)}`;
  return v.pipe(v.string(message), v.regex(shape, message));
}

const list = (item: v.GenericSchema, limit = Number.POSITIVE_INFINITY) =>
  v.pipe(v.array(item, 'must be a list'), v.maxLength(limit, `has more than ${limit} entries`));

const PAIR = 'must be a list of two: an opener and a closer';
const pair = (item: v.GenericSchema) => v.pipe(v.array(item, PAIR), v.length(2, PAIR));

function record(required: Fields, optional: Fields) {
  const fields = { ...required, ...v.partial(v.object(optional)).entries };
  const takes = Object.keys(fields).join(', ');
  return v.pipe(
    v.custom<Record<string, unknown>>(isRecord, 'must be an object'),
    v.strictObject(fields, ({ expected, received }) =>
      expected === 'never' ? `has no field ${received}; it takes ${takes}` : `needs ${expected}`,
    ),
  );
}

/** A schema from a function that says what is wrong with a value, if anything is. */
const checkedBy = <T>(problem: (value: T) => string | undefined) =>
  v.rawCheck<T>(({ dataset, addIssue }) => {
    const message = problem(dataset.value as T);
    if (message) addIssue({ message });
  });

function patternProblem(value: unknown): string | undefined {
  if (typeof value !== 'string' && !(value instanceof RegExp)) return 'must be a regular expression, as a string';
  if (value instanceof RegExp && value.flags) return 'cannot have flags';
  const source = sourceOf(value);
  if (!source || source.length > MAX_PATTERN_LENGTH) return `must have 1 to ${MAX_PATTERN_LENGTH} characters`;
  if (source.includes('\b')) return 'holds a backspace; in JSON a word boundary is written \\\\b';
  try {
    vimPattern(value);
    refuseAmbiguousRepeats(source);
  } catch (error) {
    return `is not a usable pattern: ${(error as Error).message.replace('Invalid regular expression: ', '')}`;
  }
}

const pattern = v.pipe(v.unknown(), checkedBy(patternProblem));
const start = v.pipe(
  pattern,
  v.check((value) => !matchesNothing(value as Pattern), 'must match at least one character'),
);
const flag = v.boolean('must be true or false');
const context = v.picklist(
  TOKEN_CONTEXTS,
  ({ received }) => `must be one of ${TOKEN_CONTEXTS.join(', ')}, not ${received}`,
);
const name = text(/^[a-z][a-z0-9_-]{0,39}$/, 'a name of small letters, digits, _ and -');
const marker = text(/^[^\s\p{Cc}]+$/u, 'text without spaces');
const character = text(/^[^\s\p{Cc}]$/u, 'one character');
const keyword = v.pipe(marker, v.maxBytes(MAX_KEYWORD_BYTES, `is longer than ${MAX_KEYWORD_BYTES} bytes`));

function scope(depth: number): Fields {
  if (depth === MAX_DEPTH) {
    const none = list(v.never(`is nested more than ${MAX_DEPTH} deep`));
    return { patterns: none, switches: none };
  }
  const inner = scope(depth + 1);
  const needEnd = { skip: pattern, multiline: flag, nests: flag };
  const rule = v.pipe(
    record({ context, match: start }, { end: pattern, ...needEnd, ...inner }),
    checkedBy((fields) => {
      const key = Object.keys(needEnd).find((key) => fields[key] && !fields.end);
      return key && `has "${key}", so it needs "end"`;
    }),
  );
  const optional = { context, multiline: flag, balance: pair(marker), hardEnd: flag, ...inner };
  const change = record({ language: name, start, end: pattern }, optional);
  return { patterns: list(rule, MAX_RULES), switches: list(change, MAX_RULES) };
}

const INDENT_PATTERNS = ['after', 'hanging', 'unfinished', 'continuation', 'label'];
const GRAMMAR = record(
  { filetype: name },
  {
    extensions: list(text(/^\.[\w+-]+$/, 'a suffix with its dot, such as ".txt"')),
    wordBoundaries: text(/^[\s!-/:-@[-`{-~]*$/, 'a string of punctuation'),
    defaultContext: context,
    keywords: record({}, v.entriesFromList(TOKEN_CONTEXTS, list(keyword))),
    ...scope(1),
    anchor: pattern,
    brackets: list(pair(character)),
    autoClosingPairs: list(pair(character)),
    lineComment: marker,
    blockComment: pair(marker),
    indent: record({}, { blocks: list(pair(start)), ...v.entriesFromList(INDENT_PATTERNS, pattern) }),
  },
);

/** Gives the value as a grammar, or throws an error that starts with `origin` and names the rule at fault. */
export function validateGrammar(value: unknown, origin: string, at = ''): Grammar {
  const fail = (place: string, problem: string): never => {
    const subject = (at + place).replace(/^\./, '') || 'the grammar';
    throw new ShineError('bad-syntax', `${origin}: ${subject} ${problem}. See :help shine-grammar.`);
  };
  const [issue] = v.safeParse(GRAMMAR, value, { abortEarly: true }).issues ?? [];
  if (issue) {
    // A missing or unknown field is the mistake of the object around it.
    const keys = (issue.path ?? []).filter((step) => step.origin === 'value').map(({ key }) => key);
    fail(keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join(''), issue.message);
  }
  const { keywords = {}, wordBoundaries = PUNCTUATION } = value as Grammar;
  for (const [key, words] of Object.entries(keywords)) {
    for (const word of words) {
      // In a keyword, Neovim reads [ as the start of an optional tail.
      const boundary = [...word].find((char) => char === '[' || wordBoundaries.includes(char));
      if (!boundary) continue;
      fail(`.keywords.${key}`, `has "${word}", but ${boundary} ends a word; make it a pattern, or set wordBoundaries`);
    }
  }
  return value as Grammar;
}
