// Compares a grammar with an independent lexer on real sources. Usage: npm run compare-lexers -- LANGUAGE FOLDER…
import { resolve } from 'node:path';
import { inSandbox } from '../../../../bench/measure.ts';
import { filesBelow } from '../../../../src/base/fs/folders.ts';
import { columns } from '../../../../src/base/text/format-text.ts';
import { compare } from './compare.ts';
import { REFERENCES } from './references.ts';

const SHOWN = 30;

async function main([language, ...folders]) {
  const { suffix } = REFERENCES[language] ?? {};
  const sources = folders.flatMap((folder) => filesBelow(resolve(folder))).filter((file) => file.endsWith(suffix));
  if (sources.length === 0) {
    console.error(`No sources. Usage: npm run compare-lexers -- ${Object.keys(REFERENCES).join('|')} FOLDER…`);
    process.exit(2);
  }
  const { files, lines, characters, differing, differences, agreement } = await inSandbox((box) =>
    compare(box, language, sources),
  );
  // A single word is counted by itself, and anything longer by its file.
  const causes = new Map();
  for (const { place, kinds, text } of differences) {
    const key = `${kinds} ${/^\W?[a-z]+$/.test(text) && kinds.includes('k') ? text : place.replace(/:\d+$/, '')}`;
    const cause = causes.get(key) ?? { count: 0, row: [kinds, text.slice(0, 30), place] };
    causes.set(key, { ...cause, count: cause.count + text.length });
  }
  const worst = [...causes.values()].sort((a, b) => b.count - a.count).slice(0, SHOWN);
  console.log(columns(worst.map(({ count, row }) => [String(count), ...row])).join('\n'));
  console.log(`${files} of ${sources.length} files, ${lines} lines, ${characters} characters, ${differing} differ`);
  console.log(`Agreement: ${(agreement * 100).toFixed(3)}%`);
  process.exit(agreement >= 0.999 ? 0 : 1);
}

void main(process.argv.slice(2));
