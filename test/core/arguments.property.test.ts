import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShineError } from '../../src/base/errors.ts';
import { checkLine, parseLine } from '../../src/core/commands/arguments.ts';
import { buildTree } from '../../src/core/commands/command-tree.ts';

const commands = [
  { words: ['say'], params: [{ name: 'TEXT', optional: true, rest: true }], options: [{ name: 'to', value: 'NAME' }] },
  { words: ['say', 'nothing'] },
  { words: ['script'], raw: true },
];
const TREE = buildTree([{ kind: 'builtin', priority: 0, commands }]);
const word = fc.oneof(
  fc.constantFrom(
    'say',
    'nothing',
    'script',
    '--',
    '-',
    '--to',
    '--to=',
    '--json',
    '--json=1',
    '-C',
    '-h',
    '__proto__',
  ),
  fc.string(),
);

test('any line is read, and then accepted or refused with a message', () => {
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const line = parseLine(TREE, words);
      expect(words).toEqual(expect.arrayContaining(line.args.params));
      try {
        checkLine(line, 'shine');
      } catch (error) {
        expect(error).toBeInstanceOf(ShineError);
      }
    }),
  );
});

test("an option's value, and each word after --, stay as they are", () => {
  fc.assert(
    fc.property(word, fc.array(word), fc.boolean(), (value, rest, inline) => {
      const option = inline ? [`--to=${value}`] : ['--to', value];
      const line = parseLine(TREE, ['say', ...option, '--', ...rest]);
      const { node, args, problem } = line;
      expect(() => checkLine(line, 'shine')).not.toThrow();
      expect([node.words, args.value('to'), args.params, problem]).toEqual([['say'], value, rest, undefined]);
    }),
  );
});
