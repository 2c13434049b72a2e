import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWildcard } from '../../../src/base/text/wildcard.ts';
import { commandSources } from '../../../src/features/extensions/definitions/commands.ts';
import { parseDefinitions } from '../../../src/features/extensions/definitions/parse.ts';
import { parseSnippet } from '../../../src/features/extensions/plugins/snippet-file.ts';
import { Scanner } from '../../../src/features/extensions/protocol/scanner.ts';
import { quoteEvent, splitCommand } from '../../../src/features/extensions/quoting.ts';

const parseScriptDefinitions = (text) => parseDefinitions(text, 'f', 'script');
const soup = (...tokens) => fc.array(fc.constantFrom(...tokens), { maxLength: 40 }).map((parts) => parts.join(''));

const { item } = fc.letrec((tie) => ({
  item: fc
    .record({
      name: fc.constantFrom('new', 'endpoint', 'end', 'FILE', '-g', 'C#', 'a|b'),
      text: fc.constantFrom('', 'the end', 'a|b end c', 'é😀', 'two\nlines'),
      form: fc.constantFrom('plain', 'optional', 'override'),
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('item'), { maxLength: 3 })),
    })
    .map(({ form, ...rest }) => ({ ...rest, optional: form === 'optional', override: form === 'override' })),
}));

test('definitions read back as they were written, however they are laid out', () => {
  const gap = fc.constantFrom(' ', '\n', '\r\n', '\n\t', ' \n\n  ');
  fc.assert(
    fc.property(fc.array(item), gap, fc.constantFrom('||newline||', '[[newline]]'), (items, blank, marker) => {
      const write = ({ name, text, optional, override, children }) =>
        [
          `${override ? `[[${name}]]` : optional ? `[${name}]` : name}|"${text.replace('\n', marker)}"`,
          ...children.map(write),
          'end',
        ].join(blank);
      const text = items.map(write).join(blank);
      expect(parseScriptDefinitions(`About it|${blank}${text}`)).toEqual({ description: 'About it', items });
    }),
  );
});

test('any text gives commands, or an error with a place', () => {
  fc.assert(
    fc.property(soup('a', 'B', '-x', '|', '"', '|""', ' end ', ' ', '\n', '[', ']', '[[', ']]'), (text) => {
      for (const form of ['script', 'plugin']) {
        try {
          const sources = commandSources({
            file: 'f',
            layer: {},
            base: ['s'],
            definitions: parseDefinitions(text, 'f', form),
          });
          expect(sources.at(-1).commands[0].words).toEqual(['s']);
        } catch (error) {
          expect(error.code).toBe('malformed');
          expect(error.message).toMatch(/^f prints malformed definitions, at line \d+, column \d+: /);
        }
      }
    }),
  );
});

test.each([
  ['S|\na|"open end', 'line 2, column 3: this quote is not closed'],
  ['S|\na|"x"\n  b|"y" end', 'line 2, column 1: "a" has no "end"'],
  ['S|a|"x" end end b|"y" end', 'line 1, column 13: this "end" closes nothing'],
  ['S|\nstray\na|"x" end', 'line 2, column 1: expected NAME|"TEXT" or "end"'],
  [`S|${'a|"" '.repeat(100_000)}`, 'limit of 32'],
])('malformed definitions say where (%#)', (text, message) => {
  expect(() => parseScriptDefinitions(text)).toThrow(message);
});

test('a last item may lack its end, and a description may span lines', () => {
  expect(parseScriptDefinitions('"A | B"|-k|"One\n   two"')).toMatchObject({
    description: 'A | B',
    items: [{ name: '-k', text: 'One two' }],
  });
});

test('output means the same wherever the reads cut it, with or without silences', () => {
  const output = soup('command|', 'comm', 'error|', 'editor goto ', ' ', 'x', '|', '\n', '\r\n', 'é');
  fc.assert(
    fc.property(output, fc.array(fc.nat(9)), fc.boolean(), (text, sizes, bare) => {
      const scan = (lengths, silences = false) => {
        const scanner = new Scanner(bare ? 'plugin' : 'script');
        let rest = `\ufeff${text}`;
        const pieces = [...lengths, rest.length].flatMap((length) => {
          const chunk = rest.slice(0, length);
          rest = rest.slice(length);
          return [...scanner.write(chunk), silences ? scanner.release() : ''];
        });
        return [...pieces, ...scanner.end()];
      };
      const flat = (pieces) => pieces.map((it) => (it.prefix ? `{${it.prefix}:${it.text}}` : it)).join('');
      const directives = (pieces) => pieces.filter((it) => it.prefix);
      expect(flat(scan(sizes))).toBe(flat(scan([])));
      expect(directives(scan(sizes, true))).toEqual(directives(scan([])));
      if (directives(scan([])).length === 0) expect(flat(scan(sizes, true))).toBe(text.replaceAll('\r\n', '\n'));
    }),
  );
});

test('only a plugin may leave out command| before an editor command', () => {
  expect(new Scanner('plugin').write('editor goto a|1|2\n')).toEqual([{ prefix: 'editor', text: 'goto a|1|2' }]);
  expect(new Scanner().write('editor goto a|1|2\n')).toEqual(['editor goto a|1|2\n']);
});

test("a reactive script's line passes whole, however it is written", () => {
  const scanner = new Scanner('reactive');
  expect(['Heard', ' it\nAnd', ' more'].map((text) => scanner.write(text))).toEqual([[], ['Heard it\n'], []]);
  expect(scanner.end()).toEqual(['And more']);
});

test("commands split by OpenIDE's rules, and a quoted event splits back into its words", () => {
  expect(splitCommand(String.raw`a  "b c" it's 'd \' e' "" x"y "open end`)).toEqual([
    ...['a', 'b c', "it's", String.raw`d \' e`, 'x"y', 'open end'],
  ]);
  const words = fc.array(soup('a', ' ', '"', '|', 'é').filter(Boolean));
  fc.assert(fc.property(words, (list) => void expect(splitCommand(quoteEvent(list))).toEqual(list)));
});

test('wildcards agree with a regular expression', () => {
  const short = (...tokens) => soup(...tokens).map((text) => text.slice(0, 8));
  fc.assert(
    fc.property(short('a', 'b', '*', '?'), short('a', 'b', '*'), (pattern, text) => {
      const expression = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`);
      expect(matchesWildcard(pattern, text)).toBe(expression.test(text));
    }),
  );
});

test("a snippet's body expands to its text, whatever that holds and wherever the caret is", () => {
  const text = soup('a', '1', '$', '\\', '}', '{', '{x}', '{xy}', '${0}', '😀', '\n').map((body) => `${body}.`);
  fc.assert(
    fc.property(text, fc.integer({ min: -1, max: 3 }), fc.integer({ min: -1, max: 9 }), (written, line, column) => {
      const { body } = parseSnippet(`{x}, {xy}\n${line}|${column}\n${written}\n`, 'file');
      const expanded = body.replace(/\\(.)|\$\{0\}|\$\{[12]:(xy?)\}|[$\\]/g, (all, escaped, label) =>
        all.length === 1 ? 'unescaped' : (escaped ?? (label ? `{${label}}` : '')),
      );
      expect([expanded, body.isWellFormed()]).toEqual([written, true]);
    }),
  );
});
