import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { ShineError } from '../../../src/base/errors.ts';
import { compileGrammar } from '../../../src/features/syntax/compile.ts';
import { TOKEN_CONTEXTS } from '../../../src/features/syntax/language-api.ts';
import { validateGrammar } from '../../../src/features/syntax/validate.ts';
import { vimPattern } from '../../../src/features/syntax/vim-pattern.ts';
import { Editor } from '../../support/editor.ts';
import { Sandbox } from '../../support/sandbox.ts';

let editor;
beforeAll(async () => {
  const box = new Sandbox();
  editor = await Editor.start(box);
  return () => box.dispose();
});

const textOf = (units, maxLength, minLength = 0) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength });

const REPEATS = ['*', '+', '?', '*?', '+?', '??', '{2}', '{0,2}', '{1,}', '{1,9}', '{1,3}?'];
const regexOf = (atoms, assertions = [], groups = ['(?:', '(']) =>
  fc.letrec((tie) => ({
    atom: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...atoms),
      fc.tuple(fc.constantFrom(...groups), tie('either')).map(([open, inside]) => `${open}${inside})`),
    ),
    piece: fc.oneof(
      tie('atom'),
      fc.tuple(tie('atom'), fc.constantFrom(...REPEATS)).map((parts) => parts.join('')),
      fc.constantFrom(...atoms, ...assertions),
    ),
    row: fc.array(tie('piece'), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join('')),
    either: fc.array(tie('row'), { minLength: 1, maxLength: 2 }).map((rows) => rows.join('|')),
  })).either;

const ATOMS = String.raw`a b 1 . \w \W \d \s \S [ab] [^a] [\w"] []-] [\]^-] " \| \\ \. \* \[ ~ \$ \^ < = @ % & \{ \/`;
const regex = regexOf(ATOMS.split(' '), ['^', '$', '\\b', '\\B'], ['(?:', '(', '(?=', '(?!', '(?<=', '(?<!']);
const line = textOf('aab1 "|\\.*[]~$^<=@%&{/-', 12);

/** The grammar if it is sound. Anything but a refusal that names its origin is a failure. */
function accepted(value) {
  try {
    return validateGrammar(value, 'origin');
  } catch (error) {
    expect(error).toBeInstanceOf(ShineError);
    expect(error.message).toMatch(/^origin: /);
    return undefined;
  }
}
const isUsable = (match) => accepted({ filetype: 'a', patterns: [{ context: 'string', match }] }) !== undefined;

const MATCH = `
  local pattern, lines = ...
  return vim.tbl_map(function(text) return vim.list_slice(vim.fn.matchstrpos(text, '\\\\%#=1\\\\C' .. pattern), 1, 2) end, lines)`;

test('a pattern matches in Neovim what it matches in JavaScript', () =>
  fc.assert(
    fc.asyncProperty(
      regex.filter(isUsable),
      fc.array(line, { minLength: 20, maxLength: 20 }),
      async (source, lines) => {
        const expected = lines
          .map((text) => new RegExp(source).exec(text))
          .map((at) => [at?.[0] ?? '', at?.index ?? -1]);
        expect(await editor.lua(MATCH, vimPattern(source), lines)).toEqual(expected);
      },
    ),
  ));

test('a repeat that is accepted fails at once on a long text that it almost matches', () => {
  const body = regexOf(['a', 'b', '[ab]', '.', ' ', '\\w', '[^a]']);
  const repeated = body.map((inside) => `^(?:${inside})*!`).filter(isUsable);
  return fc.assert(
    fc.asyncProperty(repeated, textOf('ab ', 3, 1), async (source, unit) => {
      // With two ways to read the unit there would be 2^60 to try.
      expect(await editor.lua(MATCH, vimPattern(source), [`${unit.repeat(60)}é`])).toEqual([['', -1]]);
    }),
  );
});

const context = fc.constantFrom(...TOKEN_CONTEXTS);
const word = fc.oneof(textOf('ab"|\\%#é]', 4, 1), fc.constantFrom('contains', 'nextgroup=a', '|qa!', '"'));
const pattern = fc.oneof(
  regex.filter(isUsable),
  fc.constantFrom('a\\nb', '(a)\\1', '[\\n"]', '\\0', '\\r', '😀+', '[😀é]'),
);
const few = (item) => fc.array(item, { maxLength: 2 });
const { scope } = fc.letrec((tie) => {
  const inner = fc.oneof({ maxDepth: 2 }, fc.constant({}), tie('scope'));
  const withScope = (fields, requiredKeys) =>
    fc.tuple(fc.record(fields, { requiredKeys }), inner).map(([own, more]) => ({ ...own, ...more }));
  const [multiline, nests, hardEnd] = [fc.boolean(), fc.boolean(), fc.boolean()];
  const language = fc.constantFrom('fuzz', 'missing', 'dosini');
  const token = withScope({ context, match: pattern }, ['context', 'match']);
  const region = { context, match: pattern, end: pattern, skip: pattern, multiline, nests };
  const change = { language, start: pattern, end: pattern, context, multiline, hardEnd, balance: fc.tuple(word, word) };
  return {
    scope: fc.record({
      patterns: few(fc.oneof(token, withScope(region, ['context', 'match', 'end']))),
      switches: few(withScope(change, ['language', 'start', 'end'])),
    }),
  };
});
const grammar = fc
  .tuple(
    scope,
    fc.record(
      { defaultContext: context, keywords: fc.dictionary(context, few(word)), anchor: pattern },
      { requiredKeys: [] },
    ),
  )
  .map(([rules, more]) => ({ filetype: 'fuzz', wordBoundaries: '[(', ...rules, ...more }));

const COLOUR = `
  local commands, lines = ...
  vim.cmd('syntax clear')
  vim.v.errmsg = ''
  for _, command in ipairs(commands) do
    vim.api.nvim_command(command)
    if command:find('^silent! syntax include') then vim.v.errmsg = '' end
  end
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  for row, text in ipairs(lines) do
    for column = 1, #text + 1 do vim.fn.synstack(row, column) end
  end
  return vim.v.errmsg`;

test('Neovim takes every command of a sound grammar, and colours any text with it', () =>
  fc.assert(
    fc.asyncProperty(grammar.filter(accepted), few(line), async (sound, lines) => {
      expect(await editor.lua(COLOUR, compileGrammar(sound, []).commands, lines)).toBe('');
    }),
  ));

test('a grammar with any value in any place is compiled or refused, and never crashes', () => {
  const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), textOf('a1()[]{}?*+|\\^$<>=!:,-kpu', 12));
  const holders = (value) =>
    typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(holders)] : [];
  fc.assert(
    fc.property(grammar, fc.nat(), fc.nat(), junk, (sound, place, field, value) => {
      const spoilt = structuredClone(sound);
      const holder = holders(spoilt).at(place % holders(spoilt).length);
      const keys = [...Object.keys(holder), Array.isArray(holder) ? holder.length : 'indent'];
      holder[keys[field % keys.length]] = value;
      if (accepted(spoilt)) expect(compileGrammar(spoilt, []).commands.join('')).not.toMatch(/[\n\r\0]/);
    }),
  );
});
