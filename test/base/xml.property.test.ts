import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShineError } from '../../src/base/errors.ts';
import { parseXml } from '../../src/base/text/xml.ts';
import { BUILD_OPTIONS, CLASS_PATHS, IdeFile } from '../../src/features/project/ide-file.ts';

const text = fc.string({ unit: fc.constantFrom(...'ab <>&"\'\n\t;#é😀]/=\\') });
const name = fc.stringMatching(/^[a-c]{1,2}$/);

const file = fc
  .record({
    end: fc.constantFrom('\n', '\r\n', ''),
    quote: fc.constantFrom('"', "'"),
    before: fc.constantFrom('', '<?xml version="1.0"?>', '\n<?xml version="1.0"?>', '<!-- <build/> -->'),
    paths: fc.array(name, { maxLength: 4 }),
  })
  .map(({ end, quote, before, paths }) =>
    [
      before,
      '<project>',
      '<!-- <option x="no"/> -->',
      '<classpaths>',
      ...paths.map((path) => `  <class path=${quote}${path}${quote}/>`),
      '</classpaths>',
      '<note><![CDATA[<build>]]></note>',
      `<build><option first="a>b" x = ${quote}old${quote} /></build>`,
      '</project>',
    ].join(end),
  );

test('a value reads back as it was set, and only its own characters change', () => {
  fc.assert(
    fc.property(file, text, (source, value) => {
      const changed = new IdeFile(source, 'f').withValue(BUILD_OPTIONS, 'x', value);
      expect(changed.value(BUILD_OPTIONS, 'x')).toBe(value);
      expect(changed.withValue(BUILD_OPTIONS, 'x', 'old').text).toBe(source);
    }),
  );
});

test('a list, a new option and a new element read back as they were set', () => {
  fc.assert(
    fc.property(file, fc.uniqueArray(name, { maxLength: 5 }), text, (source, paths, value) => {
      const changed = new IdeFile(source, 'f')
        .withPaths(CLASS_PATHS, paths)
        .withValue(['other', 'option'], 'y', value)
        .withContent('hook', value.trim());
      expect([changed.paths(CLASS_PATHS), changed.value(['other', 'option'], 'y'), changed.content('hook')]).toEqual([
        paths,
        value,
        value.trim(),
      ]);
      expect(changed.options(BUILD_OPTIONS)).toEqual({ first: 'a>b', x: 'old' });
    }),
  );
});

test('any well-formed XML is read', () => {
  const tag = fc.constantFrom('a', '__proto__', 'constructor', 'prototype', 'toString', 'x:y.z-1', 'é', '𠀀', 'xml');
  const odd = fc.string({ unit: fc.constantFrom(...'<>"\'&[] \n', '<a>', '<!DOCTYPE', '<?a', '\n<<<<<<< ') });
  const aside = fc.oneof(
    fc.constant('\r\n'),
    odd.map((inside) => `<!--${inside}-->`),
    odd.map((inside) => `<?xml-model ${inside}?>`),
  );
  const declaration = fc.constantFrom(
    '<!ENTITY my.name "]>\'<!--">',
    '<!ENTITY % p SYSTEM "p.dtd"> %p;',
    '<!ELEMENT a (#PCDATA|b)*>',
    "<!ATTLIST a b (c|d) 'c' e CDATA #FIXED '>'>",
    '<!NOTATION n PUBLIC "n">',
  );
  const doctype = fc.oneof(
    fc.constantFrom('', '<!DOCTYPE a PUBLIC "-//a\'" \'[">\'>'),
    fc.array(fc.oneof(declaration, aside)).map((parts) => `<!DOCTYPE a [${parts.join('')}] >`),
  );
  const content = odd.filter((inside) => !inside.includes(']]>'));
  fc.assert(
    fc.property(doctype, aside, tag, content, (prolog, extra, name, inside) => {
      const text = `${extra}<![CDATA[${inside}]]>&#x00000041;&my.name;${extra}`;
      const body = `<${name}/><${name}\n${name} = '/>"&#65;'>${text}</${name} >`;
      const { children } = parseXml(`<?xml version='1.1'?>${extra}${prolog}<a>${extra}${body}</a>${extra}`, 'f');
      const around = extra === '\r\n' ? '\n' : '';
      expect(children).toMatchObject([
        { name, attributes: [] },
        { name, attributes: [{ name, value: '/>"A' }], text: `${around}${inside}A&my.name;${around}` },
      ]);
    }),
  );
});

test('damaged XML is read or refused with its line, and never crashes', () => {
  const junk = fc.string({
    unit: fc.constantFrom(...'<>/"\'&=! ?[]-a\n', '<a>', '</a>', '<!DOCTYPE a [', '<![CDATA['),
  });
  fc.assert(
    fc.property(file, fc.nat(), fc.nat(20), junk, (source, at, length, added) => {
      const cut = at % source.length;
      expect(parseXml(source, 'f').name).toBe('project');
      try {
        expect(parseXml(source.slice(0, cut) + added + source.slice(cut + length), 'f').children).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(ShineError);
        expect(error.message).toMatch(/^f:\d+: /);
      }
    }),
  );
});
