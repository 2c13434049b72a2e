import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMainMethods } from '../../../src/languages/jvm/main-methods.ts';

const found = (file, text) => findMainMethods(file, text).map(({ className, kind }) => `${className} ${kind}`);

test.each([
  ['package a.b; class A { static public void main(final String... x) throws a.E, F {} }', ['a.b.A static']],
  ['@X({B.class}) enum A { ONE {}; public static void main(java.lang.String x[]) {} }', ['A static']],
  ['class A {} interface B { record C(int x) { public static void main(String[] x) {} } }', ['B$C static']],
  ['class A { void main() {} }', ['A instance']],
  ['import module java.base;\nint x = 1;\nvoid main() { }', ['File instance']],
  ['import javafx.application.*; class A extends Application { }', ['A static']],
  ['class A extends Application { }', []],
  ['class A { private static void main(String[] x) {} static int main() {} static void main(int x) {} }', []],
  ['class A { void run() { new B() { public void main() {} }; B.main(x); } void domain() {} }', []],
])('Java: %s', (text, expected) => expect(found('File.java', text)).toEqual(expected));

test.each([
  ['package a\n@Grab("x")\nimport b.C\nfinal class A {\n  def x = 1\n  static main(args) {}\n}\n', ['a.A static']],
  ['#!/usr/bin/env groovy\n@X\nabstract class A { def main() {} }\ntrait B {}', []],
  ['class A {}\nprintln new A()', ['File script']],
  ['[1].each { println it }', ['File script']],
  ['package a\n// Nothing yet\n', []],
])('Groovy: %s', (text, expected) => expect(found('File.groovy', text)).toEqual(expected));

test("Spring Boot's application class is told from the others", () => {
  const text = '@a.SpringBootApplication(x = { 1 }) class A { void main() {} } class B { void main() {} }';
  expect(findMainMethods('A.java', text).map(({ isBoot }) => isBoot)).toEqual([true, false]);
});

test('main methods are found at any depth, whatever stands around them', () => {
  const noise = fc.constantFrom(
    '',
    '// class X { public static void main(String[] x) {\r\n',
    'String s = "class Y { void main() {";',
    '@Z({ "}" }) int[] n = { 1 };',
    'void f() { class Local { public static void main(String[] x) {} } }',
    'Object o = String.class; static { }',
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.boolean(), noise, noise), { minLength: 1, maxLength: 5 }), (levels) => {
      const text = levels.reduceRight(
        (inner, [hasMain, before, after], depth) =>
          `static class É${depth} {\n${before} ${inner} ${after} ${hasMain ? 'public static void main(String[] x) {}' : ''}\n}`,
        '',
      );
      const names = levels.map((_, depth) => `É${depth}`);
      const expected = levels.flatMap(([hasMain], depth) =>
        hasMain ? `${names.slice(0, depth + 1).join('$')} static` : [],
      );
      expect(found('File.java', text).sort()).toEqual(expected);
    }),
  );
});

test('any text gives classes that lie within it', () => {
  const unit = fc.constantFrom('class A', '{', '}', '(', ')', '@B', '"', '/*', '\n', ';', ' static void main() ');
  fc.assert(
    fc.property(fc.string({ unit }), fc.constantFrom('F.java', 'F.groovy'), (text, file) => {
      const isInside = ({ first, last }) => first >= 1 && first <= last && last <= text.split('\n').length;
      expect(findMainMethods(file, text).every(isInside)).toBe(true);
    }),
  );
});
