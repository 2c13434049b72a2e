import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CrawlReader } from '../../../src/features/codemodel/crawl-reader.ts';
import { emptyEntry, referencesIn, signaturesIn } from '../../../src/features/codemodel/file-entry.ts';
import { searchTypes } from '../../../src/features/codemodel/search.ts';
import { parseMembers, parseReferenced } from '../../../src/features/extensions/plugins/calls.ts';
import { parseFileTypes } from '../../../src/features/extensions/plugins/languages.ts';

function read(lines) {
  const entries = new Map();
  const entryOf = (path) => entries.get(path) ?? entries.set(path, emptyEntry(path, '', false)).get(path);
  const reader = new CrawlReader('/root', entryOf);
  for (const line of lines) reader.read(line);
  reader.end();
  return { entries, skipped: reader.skipped, root: '/root', language: 'toy' };
}

const name = fc.constantFrom('Door', 'door', 'Doorway', 'Backdoor', 'İz', 'é😀', 'typesearch', 'a b', 'x2', '404');
const place = { line: fc.integer({ min: 1, max: 99_999 }), column: fc.integer({ min: 1, max: 200 }) };
const signature = fc
  .record({
    ...place,
    name,
    parent: fc.constantFrom('', 'app', 'app.Way'),
    kind: fc.constantFrom('class', 'method', ''),
    scope: fc.constantFrom('', 'public'),
    custom: fc.constantFrom('', '{"a":1}', '{"a":"b|c"}'),
    searchable: fc.boolean(),
  })
  .map((found) => ({ ...found, signature: found.parent ? `${found.parent}.${found.name}` : found.name }));
const reference = fc.record({ ...place, signature: name });
const files = fc.array(fc.record({ signatures: fc.array(signature), references: fc.array(reference) }), {
  maxLength: 4,
});

const flag = ({ searchable }) => (searchable ? '|typesearch' : '');
const LAYOUTS = {
  wiki: {
    signature: (s) => `signature|${s.signature}|${s.name}|${s.kind}|77|${s.line}|${s.column}${flag(s)}`,
    reference: (r) => `reference|${r.signature}|77|${r.line}|${r.column}`,
    kept: (s) => ({ ...s, parent: '', scope: '', custom: '' }),
  },
  release: {
    signature: (s) =>
      `signature|${s.parent}|${s.signature}|${s.name}|${s.kind}|${s.scope}|${s.line}|${s.column}|${s.custom}${flag(s)}`,
    reference: (r) => `reference|${r.signature}|${r.line}|${r.column}`,
    kept: (s) => s,
  },
};

const linesOf = (all, layout) =>
  all.flatMap(({ signatures, references }, index) => [
    `file|f${index}.toy|filesearch`,
    ...signatures.map(layout.signature),
    ...references.map(layout.reference),
  ]);

test('records read back in both layouts, and each bad line between them is counted', () => {
  const bad = fc.constantFrom('text', 'signature|a|b', 'signature|a|a|class|0|x|y', 'reference|a|1', 'reference||1|2');
  const padding = fc.constantFrom(['', ''], ['\t  ', ' \r'], ['\ufeff', '']);
  fc.assert(
    fc.property(files, fc.constantFrom('wiki', 'release'), fc.array(fc.tuple(fc.nat(), bad)), padding, (...given) => {
      const [all, layoutName, noise, [before, after]] = given;
      const layout = LAYOUTS[layoutName];
      const lines = linesOf(all, layout).map((line) => before + line + after);
      for (const [at, line] of noise) lines.splice(at % (lines.length + 1), 0, line, '');
      const { entries, skipped } = read(lines);
      expect(skipped).toBe(noise.length);
      expect([...entries.values()].map((entry) => [entry.path, signaturesIn(entry), referencesIn(entry)])).toEqual(
        all.map((file, index) => [`/root/f${index}.toy`, file.signatures.map(layout.kept), file.references]),
      );
    }),
  );
});

test('type search finds just the searchable signatures that hold the words in order, the exact names first', () => {
  const word = fc.constantFrom('door', 'DOOR', 'way', 'app', 'f1', 'oy', 'İ', '😀', '4', '|', 'x');
  fc.assert(
    fc.property(files, fc.array(word, { minLength: 1, maxLength: 3 }), (all, words) => {
      const pattern = new RegExp(words.map((one) => one.toLowerCase().replace('|', '\\|')).join('.*'));
      const wanted = all.flatMap(({ signatures }, index) =>
        signatures
          .filter((found) => found.searchable && pattern.test(`/f${index}.toy ${found.signature}`.toLowerCase()))
          .map((found) => ({ ...found, file: `/root/f${index}.toy`, language: 'toy' })),
      );
      const hits = searchTypes([read(linesOf(all, LAYOUTS.release))], words.join(' '), Infinity);
      const keys = (list) => list.map((hit) => JSON.stringify(Object.entries(hit).sort())).sort();
      expect(keys(hits)).toEqual(keys(wanted));
      const inexact = hits.map((hit) => Number(hit.name.toLowerCase() !== words.at(-1).toLowerCase()));
      expect(inexact).toEqual([...inexact].sort());
    }),
  );
});

test('any output gives only sound records and answers', () => {
  const field = fc.constantFrom('', ' ', '0', '-1', '7', '9'.repeat(30), 'a', '\0', '..', 'typesearch', 'filesearch');
  const prefix = fc.constantFrom('signature', 'signature', 'reference', 'file', 'project', '');
  const line = fc.tuple(prefix, fc.array(field, { maxLength: 11 })).map((parts) => parts.flat().join('|'));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 30 }), (lines) => {
      const index = read(['file|a', ...lines]);
      const records = [...index.entries.values()].flatMap((entry) => [...signaturesIn(entry), ...referencesIn(entry)]);
      for (const { signature, line, column } of records) expect(signature && line >= 1 && column >= 1).toBe(true);
      expect(searchTypes([index], '', Infinity)).toHaveLength(records.filter(({ searchable }) => searchable).length);
      for (const { name } of parseMembers(lines)) expect(name).toMatch(/^[^|]+$/);
      for (const suffix of parseFileTypes(lines.join('\n'))) expect(suffix).toMatch(/^\.[^\s|]+$/);
      expect(parseReferenced(lines)?.signature).not.toBe('');
    }),
  );
});

test('a file keeps its records over many batches, and when it is named twice', () => {
  const types = Array.from({ length: 9000 }, (_, at) => `signature||T${at}|T${at}|class||${at + 1}|1||typesearch`);
  const index = read(['file|a', ...types.slice(0, 5000), 'file|b', 'file|a', ...types.slice(5000)]);
  expect(searchTypes([index], 't8999', 5)).toMatchObject([{ name: 'T8999', line: 9000, file: '/root/a' }]);
});
