import { readFileSync } from 'node:fs';
import { Editor } from '../../../support/editor.ts';
import { colours } from '../colours.ts';
import { REFERENCES } from './references.ts';

const KINDS = { s: 's', r: 's', c: 'c', k: 'k', f: 'k', m: 'k', t: 'k' };

/**
 * Compares Neovim's colours with an independent lexer, on each character that is not white space. A difference is a run
 * of characters in one line. Files that the lexer refuses are left out. Long lines are coloured to their end.
 */
export async function compare(box, language, sources) {
  const { suffix, kinds } = REFERENCES[language];
  // The lexers count characters in different ways, which agree once these are gone.
  const texts = sources.map((file) =>
    readFileSync(file, 'utf8')
      .replace(/^\ufeff|\r/g, '')
      .replace(/[\u{10000}-\u{10ffff}\p{M}]/gu, '\u00e9'),
  );
  const copies = texts.map((text, index) => box.write({ [index + suffix]: text }).path(index + suffix));
  const expected = await kinds(box, copies);
  const editor = await Editor.start(box, { init: 'vim.o.modeline, vim.o.synmaxcol = false, 0' });
  const result = { files: 0, lines: 0, characters: 0, differing: 0, differences: [] };
  for (const [index, text] of texts.entries()) {
    if (!expected[index]) continue;
    await editor.lua(`vim.cmd('%bwipeout')`);
    await editor.edit(copies[index]);
    const lines = text.split('\n');
    let offset = 0;
    for (const [row, shown] of (await colours(editor)).entries()) {
      compareLine(result, `${sources[index]}:${row + 1}`, lines[row], expected[index].slice(offset), shown);
      offset += lines[row].length + 1;
    }
    result.files++;
  }
  await editor.quit();
  return { ...result, agreement: 1 - result.differing / result.characters };
}

function compareLine(result, place, line, expected, shown) {
  result.lines++;
  let run;
  for (const [column, char] of [...line].entries()) {
    if (/\s/.test(char)) continue;
    result.characters++;
    const kinds = `${expected[column]} as ${KINDS[shown[column]] ?? '.'}`;
    if (kinds[0] === kinds.at(-1)) {
      run = undefined;
      continue;
    }
    result.differing++;
    if (run?.kinds !== kinds) result.differences.push((run = { place, kinds, text: '' }));
    run.text += char;
  }
}
