import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText, encodeText } from '../../src/base/text/encoding.ts';
import { readLines } from '../../src/base/text/lines.ts';
import { joinWords, splitWords } from '../../src/base/text/words.ts';
import { formChanges, formText } from '../../src/core/config/form.ts';
import { parseSettings, withSetting } from '../../src/core/config/settings-file.ts';

const awkward = (extra = '') => fc.string({ unit: fc.constantFrom(...`ab ="'\\#/$%|é😀${extra}`) });
const value = awkward().map((text) => text.trim());
const key = fc.stringMatching(/^[a-c]\.?[a-c]$/);

test('words survive joining and splitting', () => {
  fc.assert(
    fc.property(fc.array(awkward('\n\t')), (words) => void expect(splitWords(joinWords(words))).toEqual(words)),
  );
});

test('any bytes survive decoding and encoding', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (array) => {
      const decoded = decodeText(Buffer.from(array));
      expect([...encodeText(decoded.text, decoded)]).toEqual([...array]);
    }),
  );
});

test('in a declared encoding, any bytes around a changed value stay', () => {
  const encodings = fc.constantFrom('Shift_JIS', 'windows-1251', 'EUC-JP', 'Big5', 'GB18030', 'US-ASCII', 'x-unknown');
  const noise = fc.array(fc.integer({ min: 0x40, max: 0xff }), { maxLength: 6 });
  fc.assert(
    fc.property(encodings, fc.array(noise, { minLength: 3, maxLength: 3 }), (name, [a, b, c]) => {
      const file = (one, two) => {
        const parts = [`<?xml version="1.0" encoding="${name}"?><a>`, a, one, b, two, c, '</a>'];
        return Buffer.concat(parts.map((part) => Buffer.from(part)));
      };
      const decoded = decodeText(file('<b c="1"/>', '<b c="2"/>'));
      const changed = decoded.text.replace('<b c="1"/>', '<d/><d/>').replace('"2"', '"new"');
      expect(encodeText(changed, decoded)).toEqual(file('<d/><d/>', '<b c="new"/>'));
    }),
  );
});

test('lines do not depend on how the text is cut', () => {
  fc.assert(
    fc.property(fc.array(awkward('\n')), (pieces) => {
      const lines = [];
      const reader = readLines((line) => lines.push(line));
      for (const piece of [...pieces, 'end']) reader.write(piece);
      reader.end();
      expect(lines).toEqual(`${pieces.join('')}end`.split('\n'));
    }),
  );
});

test('setting one key leaves the others', () => {
  const read = (text) => Object.fromEntries(parseSettings(text).map((entry) => [entry.key, entry.value]));
  fc.assert(
    fc.property(awkward('\r\n'), key, value, (text, name, wanted) => {
      expect(read(withSetting(text, name, wanted))).toEqual({ ...read(text), [name]: wanted });
    }),
  );
});

test('a form gives exactly the fields that were edited', () => {
  const values = fc.array(value.filter(Boolean), { maxLength: 3 });
  fc.assert(
    fc.property(fc.dictionary(key, fc.tuple(values, values, awkward('\n'))), (table) => {
      const form = (which) =>
        formText(
          'Title',
          Object.entries(table).map(([key, row]) => ({ key, values: row[which], summary: row[2] })),
        ).lines.join('\n');
      const edited = Object.entries(table).filter(([, [before, after]]) => before.join('\n') !== after.join('\n'));
      expect(formChanges(form(0), form(1), () => {})).toMatchObject({
        problems: [],
        changes: edited.map(([key, row]) => ({ key, values: row[1] })),
      });
    }),
  );
});
