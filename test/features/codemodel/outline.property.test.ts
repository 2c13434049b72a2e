import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flatten, MAX_OUTLINE_DEPTH, outlineOf, positionsIn } from '../../../src/features/codemodel/outline.ts';
import { outline as actionscript } from '../../../src/languages/actionscript/outline.ts';
import { outline as groovy } from '../../../src/languages/groovy/outline.ts';
import { outline as haxe } from '../../../src/languages/haxe/outline.ts';
import { outline as java } from '../../../src/languages/jvm/java-outline.ts';

const shape = (symbols) =>
  symbols
    .map(({ kind, name, children }) => `${kind} ${name}${children.length ? ` {${shape(children)}}` : ''}`)
    .join(', ');

const COMMENTS = ['// class No {', '/* } class No { " 😀 */', "/** it's {@link No} */"];

/** For each language: heads of a class `T`, and members with what the outline should make of each. */
const LANGUAGES = {
  haxe: {
    outline: haxe,
    file: (types) => `package a.b;\nimport c.D;\n${types}`,
    heads: ['class T', '@:meta({a: 1}) private final class T<K:{}>\nextends Base<{id:Int}>'],
    members: {
      'public function new() {}': 'constructor new',
      '#if (a && (b || c)) inline #end function run(a = ")") { var local = \'${f("}")}\'; }': 'method run',
      'static function pair():{a:Int} return {a: 1};': 'method pair',
      'public var size(get, never):Int;': 'field size',
      'final quote = ~/["{]/g;': 'field quote',
      'var map:Map<String, {a:Int}> = [];': 'field map',
    },
    whole: [
      'enum E { A; B(n:Int); } enum abstract F(Int) { var C; } typedef G = { var ?d:Int; } interface H {} function top() {}',
      'enum E {enummember A, enummember B}, abstract F {field C}, typedef G {field d}, interface H, method top',
    ],
  },
  java: {
    outline: java,
    file: (types) => `package a.b;\nimport c.D;\n${types}`,
    heads: ['class T', '@Meta(a = {1, 2}) public non-sealed class T<K extends A & B>\nimplements C, D'],
    members: {
      'T(int a) {}': 'constructor T',
      "@Override public <K> Map<K, int[]> run(K a) throws E, F { int local = '}'; }": 'method run',
      'int[] größe = {1, 2};': 'field größe',
      'String text = """\n } "\n""";': 'field text',
      'Runnable job = () -> { int local; };': 'field job',
      'record Inner(int a) { void in() {} }': 'record Inner {method in}',
    },
    whole: [
      'enum E { A, B(1) { void f() {} }, C; E() {} int n; } @interface F { int v() default 1; }',
      'enum E {enummember A, enummember B, enummember C, constructor E, field n}, interface F {method v}',
    ],
  },
  groovy: {
    outline: groovy,
    file: (types) => `package a.b\nimport c.D\n${types}`,
    heads: ['class T', '@Meta(a = [1, 2])\nclass T extends Base implements\n  C,\n  D\n'],
    members: {
      'T(int a) {}': 'constructor T',
      'def run(a, b = ")") { def local = "${a.collect { it }}" }': 'method run',
      'Map<String, Integer> sizes = [a: 1,\n b: 2]': 'field sizes',
      "String text = '''\n } '\n'''": 'field text',
      'static constraints = { name blank: false }': 'field constraints',
      'def quote = /["{]/': 'field quote',
    },
    whole: [
      'enum E {\n A,\n B(1)\n Map<K, V> m\n E(n) {}\n}\ntrait F {}\nprintln name\ndef top() {}',
      'enum E {enummember A, enummember B, field m, constructor E}, trait F, method top',
    ],
  },
  actionscript: {
    outline: actionscript,
    file: (types) => `package a.b\n{\nimport c.D\n${types}\n}`,
    heads: ['class T', '[Event(name="a")]\npublic final class T extends Base\nimplements C,\nD\n'],
    members: {
      'public function T() {}': 'constructor T',
      'override protected function run(a:String = ")"):void\n{ var local:int }': 'method run',
      '[Bindable] public function get size():int { return 1 }': 'property size',
      'static const QUOTE:RegExp = /["{]/': 'constant QUOTE',
      'CONFIG::debug private var list:Vector.<int> = new <int>[1];': 'field list',
      'COMPILE::JS\n{\nvar element:Object = {a: 1}\n}': 'field element',
    },
    whole: [
      'package { public interface I { function f():void; } }\nclass Helper {}',
      'interface I {method f}, class Helper',
    ],
  },
};

const PIECES = [
  'class ',
  'enum ',
  'function ',
  'var ',
  'package ',
  'A',
  'b',
  'int ',
  '😀',
  ' ',
  '\n',
  '\r\n',
  '\r',
  '@',
  '#if ',
].concat([...'{}()[]<>;,:=\'"/\\*$'], ['${', '"""', '<Script>', '</Script>', '<!--', ' id="a"']);
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 60, size: 'max' }).map((pieces) => pieces.join(''));

describe.each(Object.entries(LANGUAGES))('%s', (_, { outline, file, heads, members, whole }) => {
  test('knows each kind of type', () => {
    expect(shape(outlineOf(outline, 'File', whole[0]).symbols)).toBe(whole[1]);
  });

  test('finds just the declarations, in any order, between any comments, with any line end', () => {
    const lines = fc.array(fc.constantFrom(...Object.keys(members), ...COMMENTS), { maxLength: 8 });
    const types = fc.array(fc.tuple(fc.constantFrom(...heads), lines), { maxLength: 3 });
    fc.assert(
      fc.property(types, fc.constantFrom('\n', '\r\n', '\r'), (all, end) => {
        const text = file(all.map(([head, body]) => `${head} {\n${body.join('\n')}\n}`).join('\n'));
        const expected = all.map(([, body]) => `class T {${body.flatMap((line) => members[line] ?? []).join(', ')}}`);
        const found = outlineOf(outline, 'File', text.replaceAll('\n', end));
        expect([found.package, shape(found.symbols)]).toEqual(['a.b', expected.join(', ').replaceAll(' {}', '')]);
      }),
    );
  });

  test('for any text, names are where it says, and members lie inside their types, in order', () => {
    const check = (text, symbols, from, to) => {
      for (const { name, start, nameStart, end, children } of symbols) {
        expect(text.slice(nameStart, nameStart + name.length)).toBe(name);
        const offsets = [from, start, nameStart, nameStart + name.length, end, to];
        expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
        check(text, children, nameStart, end);
        from = end;
      }
    };
    fc.assert(
      fc.property(soup, (text) => {
        check(text, outlineOf(outline, 'File', text).symbols, 0, text.length);
        if (outline.component) check(text, outlineOf(outline, 'A.mxml', text).symbols[0].children, 0, text.length);
      }),
    );
  });

  test('reads past parentheses of any length, and past one that is never closed', () => {
    const long = `class A extends B(${'{ a; } '.repeat(1000)}) {}`;
    expect(shape(outlineOf(outline, 'File', `${long} ( ; class C {}`).symbols)).toBe('class A, class C');
  });

  test('stops nesting at its limit', () => {
    const { symbols } = outlineOf(outline, 'File', 'class A {'.repeat(10_000));
    expect(flatten(symbols)).toHaveLength(MAX_OUTLINE_DEPTH + 1);
  });
});

test('an MXML file is a class, with its ids and the members of its scripts', () => {
  const text = `<s:Group id='top'><!-- <fx:Script>var no</fx:Script> <a id="no"/> -->
    <fx:Script source="more.as"/><s:Label text="it's class No {" id="label"/>
    <fx:Script fb:purpose="styling"><![CDATA[ private function tap():void { if (a < b) {} } ]]></fx:Script></s:Group>`;
  expect(shape(outlineOf(actionscript, '/ui/Card.MXML', text).symbols)).toBe(
    'class Card {field top, field label, method tap}',
  );
});

test('positions count lines and code points, in any order of asking', () => {
  const pieces = fc.array(fc.constantFrom('a', '😀', '\n', '\r\n'), { maxLength: 20 });
  fc.assert(
    fc.property(pieces, fc.array(fc.nat(20)), (all, counts) => {
      const positionOf = positionsIn(all.join(''));
      for (const before of counts.map((count) => all.slice(0, count).join(''))) {
        const lines = before.split('\n');
        expect(positionOf(before.length)).toEqual({ line: lines.length, column: [...lines.at(-1)].length + 1 });
      }
    }),
  );
});
