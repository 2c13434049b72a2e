/** A body for `javaMain` with one error, which stands after tabs, a two-byte letter and a surrogate pair. */
export const BAD_LINE = 'String s = "é😀";\tint n = missing;';
const before = `\t\t${BAD_LINE.slice(0, BAD_LINE.indexOf('missing'))}`;
export const BAD_PLACE = { line: 3, column: [...before].length + 1, severity: 'error' };
export const byteColumn = Buffer.byteLength(before) + 1;

export const javaproj = (more = '') =>
  `<project>\n  <classpaths><class path="src"/></classpaths>\n  <build><option mainclass="Main"/></build>\n  ${more}\n</project>\n`;

/** What a program printed last, after the build's own output. */
export const lastLine = ({ stdout, stderr }) => stdout.trimEnd().split('\n').at(-1) || stderr;

/** JUnit 5 tests for the templates' `Main`. `fails` fails on line 10, and `Inner.throwsDeep` on line 16. */
export const JUNIT_TESTS = `package com.example;
import org.junit.jupiter.api.*;
class MainTest {
    @Test
    void passes() {
        System.out.println("ran passes");
    }
    @Test
    void fails() {
        Assertions.assertEquals("x", Main.greeting("y"));
    }
    @Nested
    class Inner {
        @Test
        void throwsDeep() {
            Integer.parseInt(Main.greeting("z"));
        }
    }
}
`;
