import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSyntaxFile } from '../../../src/features/syntax/syntax-file.ts';
import { ROOT, sandbox, startEditor, storedSample } from '../../support/index.ts';
import { marked } from './colours.ts';

const GRAMMAR = {
  keywords: { keyword: ['say', 'contains'] },
  patterns: [
    { context: 'comment', match: ';.*' },
    { context: 'invalid', match: '\\|"' },
  ],
  switches: [{ language: 'haxe', start: '<<', end: '>>', context: 'metadata' }],
  autoClosingPairs: [['«', '»']],
  lineComment: ';',
};
const TEXT = 'say contains |" <<var>> ; a';
const COLOURED = 'k‹say› k‹contains› !‹|"› @‹<<›f‹var›@‹>>› c‹; a›';

const GLOBAL = '../config/shine';
const JSON_FILE = 'languages/tiny-files/syntax.json';
const plugin = (point, grammar = GRAMMAR, suffix = '.tiny') => ({
  [`${point}/languages/tiny.sh`]: `#!/bin/sh\nif [ "$1" = crawl-file-types ]; then echo ${suffix}; fi\n`,
  [`${point}/${JSON_FILE}`]: JSON.stringify(grammar),
  [`a${suffix}`]: TEXT,
});

test("a plugin's grammar colours and edits; from then on at the first paint, and it follows a change", async () => {
  const box = sandbox(plugin(GLOBAL));
  const first = await startEditor(box, { args: ['a.tiny'] });
  await expect.poll(() => marked(first)).toBe(COLOURED);

  const editor = await startEditor(box, { args: ['-c', 'let g:at_start = b:current_syntax', 'a.tiny'] });
  expect(await editor.lua('return vim.g.at_start')).toBe('shine');
  await editor.lua(`vim.api.nvim_feedkeys(vim.keycode('Osay «a<Esc>gcc'), 'tx', false)`);
  expect((await editor.lines())[0]).toBe('; say «a»');

  await editor.lua(`vim.cmd('undo 0 | split ' .. ... .. ' | s/"say",// | write | close')`, `${GLOBAL}/${JSON_FILE}`);
  await expect.poll(() => marked(editor)).toBe(COLOURED.replace('k‹say›', 'say'));
});

test('version 1 of a grammar, and of its cache, still colours', async () => {
  const box = sandbox({ ...plugin(GLOBAL), [`${GLOBAL}/${JSON_FILE}`]: storedSample('syntax-1.json') });
  const first = await startEditor(box, { args: ['a.tiny'] });
  await expect.poll(() => marked(first)).toBe('k‹say› contains |" <<var>> c‹; a›');

  const cache = join('../cache/shine/syntax', readdirSync(box.path('../cache/shine/syntax'))[0]);
  box.write({ [cache]: storedSample('syntax-cache-1.json').replace('STAMP', JSON.parse(box.read(cache)).stamp) });
  expect(await marked(await startEditor(box, { args: ['a.tiny'] }))).toBe('k‹say› contains |" <<var>> ; a');
});

test("a project's grammar waits for trust, and then takes the place of Neovim's own rules", async () => {
  const box = sandbox(plugin('.shine', { ...GRAMMAR, filetype: 'python' }, '.py'));
  const editor = await startEditor(box, { args: ['a.py'] });
  await editor.until(`return require('shine.syntax.plugins').catalog(vim.fn.getcwd()).stamp`);
  expect(await editor.lua('return vim.b.current_syntax')).toBe('python');
  await editor.run('trust');
  await expect.poll(() => marked(editor)).toBe(COLOURED);
});

test("the manual's grammar works, also with keywords as blocks", async () => {
  const [, json] = />json\n(.*?)^</ms.exec(readFileSync(join(ROOT, 'doc/shine-syntax.txt'), 'utf8'));
  const more = { keywords: { keyword: ['if', 'end'] }, indent: { blocks: [['\\bif\\b', '\\bend\\b']] } };
  const box = sandbox({ ...plugin(GLOBAL, { ...JSON.parse(json), ...more }), 'a.tiny': 'if "a{1}" # end\n"end"\nend' });
  const editor = await startEditor(box, { args: ['a.tiny'] });
  await editor.until(`return vim.b.current_syntax`);
  await editor.lua(`vim.api.nvim_feedkeys('=G%A 2', 'tx', false)`);
  expect(await marked(editor)).toBe('k‹if› s‹"a›@‹{›n‹1›@‹}›s‹"› c‹# end›\n\ts‹"end"›\nk‹end› n‹2›');
});

test('a mistake is told when a file of that language opens, and spoils no other', async () => {
  const box = sandbox({ ...plugin(GLOBAL, { patterns: [{ context: 'string', match: '(' }] }), 'A.hx': 'var' });
  const editor = await startEditor(box, { args: ['a.tiny'] });
  await expect.poll(() => editor.messages()).toMatch(/tiny-files\/syntax\.json: patterns\[0\]\.match is not a usable/);
  await editor.edit('A.hx');
  expect(await marked(editor)).toBe('f‹var›');
});

describe('syntax.json', () => {
  const read = (content) =>
    readSyntaxFile(sandbox({ 'syntax.json': content }).path('syntax.json'), { id: 'Tiny', extensions: ['.tiny'] });
  const rule = (fields) => ({ patterns: [GRAMMAR.patterns[0], { context: 'string', match: 'a', ...fields }] });
  const nested = (depth) => (depth ? rule(nested(depth - 1)) : {});

  test.each([
    [rule({ context: 'text' }), 'patterns[1].context must be one of code, invalid, string,'],
    [rule({ match: undefined }), 'patterns[1] needs "match"'],
    [rule({ ends: 'b' }), 'patterns[1] has no field "ends"; it takes context, match, end,'],
    [rule({ skip: 'b' }), 'patterns[1] has "skip", so it needs "end"'],
    [rule({ end: '[b' }), 'patterns[1].end is not a usable pattern: /[b/: Unterminated character class'],
    [rule({ match: 'a*' }), 'patterns[1].match must match at least one character'],
    [rule({ match: '[[:alpha:]]' }), '[[:alpha:] is not supported'],
    [rule({ match: '\ba' }), 'patterns[1].match holds a backspace'],
    [rule({ match: '(?:a|\\b)*c' }), '(?:a|\\b) may match no text, so it cannot be repeated'],
    [rule({ match: '(?:[^a]+){2}%' }), 'holds a repeat, so Neovim would miscount it'],
    [rule({ match: '(?:ab){2}'.repeat(11) }), 'is one more than the 10 groups that can have a count'],
    [rule({ match: '(?:a(?<=b)|.)+' }), '(?<=b) cannot stand in a repeat'],
    [rule({ match: `(?:${'a?'.repeat(400)}b)+` }), 'repeats too much; split the rule'],
    [rule({ match: '(?<=a+)b' }), '(?<=a+) looks too far back'],
    [rule({ match: '\\p{L}+' }), '\\p is not supported'],
    [
      rule({ match: '"(\\\\.|[^"])*"' }),
      'patterns[1].match is not a usable pattern: (\\\\.|[^"])* can match one text in',
    ],
    [rule({ match: '(\\w+\\s*)+;' }), '(\\w+\\s*)+ can match one text in many ways'],
    [rule(rule({ match: 1 })), 'patterns[1].patterns[1].match must be a regular expression'],
    [nested(9), 'is nested more than 8 deep'],
    [{ switches: [{ language: '../a', start: 'a', end: 'b' }] }, 'switches[0].language must be a name'],
    [{ keywords: { keyword: ['a-b'] } }, 'keywords.keyword has "a-b", but - ends a word'],
    [{ brackets: [['begin', 'end']] }, 'brackets[0][0] must be one character'],
    [[{}, {}], '[1] needs "filetype"'],
    [{ version: 2 }, 'reads only version 1'],
    [null, 'the grammar must be an object'],
  ])('names mistake %#', async (grammar, message) => {
    const error = await read(JSON.stringify(grammar)).catch((thrown) => thrown);
    expect(error.message).toContain('syntax.json: ');
    expect(error.message).toContain(message);
  });

  test.each(['{\n"a": 1\n"b": 2}', '{\n"a":\nb}'])('names the line of broken JSON: %j', async (text) => {
    await expect(read(text)).rejects.toThrow(/syntax\.json:3: /);
  });

  test('reads the same however it was saved', async () => {
    const text = JSON.stringify(GRAMMAR, null, '\t');
    const saved = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    for (const content of [text, saved, Buffer.from(saved, 'utf16le'), `// Tiny\n${text.replace(/\n}$/, ',}')}`]) {
      expect(await read(content)).toEqual([{ ...GRAMMAR, filetype: 'tiny', extensions: ['.tiny'] }]);
    }
  });
});
