import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { listFolder } from '../../../src/base/fs/folders.ts';
import { at, attached, change, cursor, diagnostics, request, state } from '../../features/lsp/support.ts';
import { isAlive, sandbox, startEditor } from '../../support/index.ts';
import { forJvm, javaMain } from '../../support/jvm.ts';
import { Sandbox } from '../../support/sandbox.ts';

// One sandbox for all, since the server's first start with a JDK indexes it.
let box;
beforeAll(async () => {
  box = forJvm(new Sandbox());
  box.write({ '../config/shine/shine.config': 'java.serverOptions=-XX:TieredStopAtLevel=1\n' });
  await box.shine(['trust']);
});
afterAll(() => box.dispose());

const everythingIn = (folder) => {
  const below = (path) =>
    listFolder(path).flatMap((entry) => [join(path, entry.name), ...below(join(path, entry.name))]);
  return below(box.path(folder));
};
const inside = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
const found = ({ diagnostics }, folder) =>
  diagnostics.map(({ file, line, column, severity, message }) =>
    [relative(box.path(folder), file), line, column, severity, message].join(':'),
  );

describe('a plain project', () => {
  const ROOT = 'my é & $app';
  const MAIN = `package app;

import lib.Greeter;
import shared.Names;

public class Main {
    public static void main(String[] args) {
        String text = "😀" + new Cart().total(1) + Greeter.greet(Names.FIRST);
        System.out.println(text);
    }
}
`;
  const CART = 'package app;\n\nclass Cart {\n    /** Adds it all up. */\n    int total(int tax) { return tax; }\n}\n';
  let editor;
  let before;

  beforeAll(async () => {
    box.write({
      ...inside(ROOT, {
        'App.javaproj': `<project><classpaths><class path="src" /><class path="..\\shared src" /></classpaths>
          <libraryPaths><element path="../jars/greeter.jar" /></libraryPaths><build><option release="11" /></build></project>`,
        'src/app/Main.java': MAIN.replaceAll('\n', '\r\n'),
        'src/app/Cart.java': CART,
      }),
      'shared src/shared/Names.java': 'package shared; public class Names { public static String FIRST = "a"; }',
      'jars/Greeter.java': 'package lib; public class Greeter { public static String greet(String a) { return a; } }',
    });
    await box.exec(['javac', '--release', '11', '-d', '.', 'Greeter.java'], { cwd: 'jars' });
    await box.exec(['jar', 'cf', 'greeter.jar', 'lib'], { cwd: 'jars' });
    before = everythingIn('.');
    editor = await startEditor(box, { cwd: ROOT, args: ['src/app/Main.java'], servers: true });
    await attached(editor);
    await editor.until(async () => (await state(editor)) === 'running');
  });

  const revert = async () => {
    await editor.lua(`vim.cmd('silent bufdo! if &modified | edit! | endif')`);
    await editor.edit('src/app/Main.java');
    await attached(editor);
  };
  const marked = async () => (await diagnostics(editor)).map(({ text }) => text);

  test('marks errors in unsaved text, past an emoji, by the Java version of the project', async () => {
    await change(editor, 'total(1)', 'total(nothing)');
    await expect.poll(marked).toEqual(['nothing']);
    await change(editor, 'nothing', 'switch (1) { default -> 1; }');
    await expect.poll(async () => JSON.stringify(await diagnostics(editor))).toMatch(/Java 14/);
    await revert();
    await expect.poll(marked).toEqual([]);
    expect(await editor.run('server', 'status')).toMatchObject([{ language: 'java', server: 'Eclipse JDT LS' }]);
  });

  test('answers hover, signature help, references and symbols', async () => {
    const total = await at(editor, 'to|tal(');
    expect(JSON.stringify(await request(editor, 'textDocument/hover', total))).toContain('Adds it all up');
    const help = await request(editor, 'textDocument/signatureHelp', await at(editor, 'total(|1'));
    expect(help.signatures[0].label).toBe('total(int tax) : int');
    const uses = await request(editor, 'textDocument/references', { ...total, context: { includeDeclaration: true } });
    expect(uses.map(({ uri }) => uri.replace(/.*\//, '')).sort()).toEqual(['Cart.java', 'Main.java']);
    expect(await request(editor, 'textDocument/documentSymbol', total)).toContainEqual(
      expect.objectContaining({ name: 'Main', children: [expect.objectContaining({ name: 'main(String[])' })] }),
    );
    expect(await request(editor, 'workspace/symbol', { query: 'shared.Names' })).toMatchObject([{ name: 'Names' }]);
  });

  test.each([
    ['the project', 'to|tal(', /^total\(int tax\)/],
    ['a source folder outside it', 'Names.FI|RST', /^FIRST = "a"/],
    ['a jar', 'gre|et(', /greet\(String \w+\) \{$/],
    ['the JDK', 'print|ln(', /println\(String \w+\) \{$/],
  ])('opens a definition in %s', async (_where, place, text) => {
    await at(editor, place);
    await editor.lua('vim.lsp.buf.definition()');
    await expect.poll(async () => (await cursor(editor)).text).toMatch(text);
    expect(await editor.lua('return vim.bo.filetype')).toBe('java');
    await attached(editor);
    await revert();
  });

  test('completion adds the import', async () => {
    await at(editor, '|System.out');
    await editor.keys('OConcurrentLinkedDeq<C-x><C-o>');
    await editor.until(`return vim.fn.pumvisible() == 1`);
    await editor.keys('<C-y>');
    await expect.poll(() => editor.lines()).toContain('import java.util.concurrent.ConcurrentLinkedDeque;');
    await editor.keys('<Esc>');
    await revert();
  });

  test('a code action and formatting change the buffer', async () => {
    await change(editor, 'System.out.println(text);', 'new   BitSet( ) ;');
    await expect.poll(marked).toEqual(['BitSet']);
    await at(editor, '|BitSet');
    await editor.lua(`vim.lsp.buf.code_action({ apply = true, filter = function(action)
      return action.title == "Import 'BitSet' (java.util)"
    end })`);
    await expect.poll(() => editor.lines()).toContain('import java.util.BitSet;');
    await editor.lua('vim.bo.expandtab, vim.bo.shiftwidth = true, 4 vim.lsp.buf.format({ async = true })');
    await expect.poll(() => editor.lines()).toContain('        new BitSet();');
    expect((await editor.lines()).join()).not.toContain('\r');
    await revert();
  });

  test('rename reaches a file that is not open', async () => {
    await editor.lua(`vim.cmd('silent! bwipeout Cart.java')`);
    await at(editor, 'to|tal(');
    await editor.lua(`vim.lsp.buf.rename('sum')`);
    await expect.poll(async () => (await editor.lines()).join()).toContain('"😀" + new Cart().sum(1) + Greeter');
    const cart = await editor.lua(`return vim.fn.bufnr('Cart.java')`);
    expect(await editor.lines(cart)).toContain('    int sum(int tax) { return tax; }');
    await revert();
  });

  test('sees a file that another program adds', async () => {
    await change(editor, 'println(text)', 'println(new extra.Late())');
    await expect.poll(marked).toEqual(['extra']);
    box.write({ 'shared src/extra/Late.java': 'package extra; public class Late {}' });
    before.push(box.path('shared src/extra'), box.path('shared src/extra/Late.java'));
    await expect.poll(() => request(editor, 'workspace/symbol', { query: 'extra.Late' })).toHaveLength(1);
    await change(editor, 'Late()', 'Late( )');
    await expect.poll(marked).toEqual([]);
  });

  test('says nothing, writes nothing, and ends with a killed Neovim', async () => {
    expect((await editor.messages()).trim()).toBe('');
    const [{ pid }] = await editor.run('server', 'status');
    expect(readFileSync(`/proc/${pid}/cmdline`, 'utf8')).toMatch(/^[^\0]*java\0/);
    editor.child.kill('SIGKILL');
    await expect.poll(() => isAlive(pid)).toBe(false);
    await box.hostsGone();
    expect(everythingIn('.').sort()).toEqual(before.sort());
    expect(listFolder(box.path('../cache/shine/servers'))).toEqual([]);
    expect((await box.shine(['server', 'log'], { cwd: ROOT })).stdout).not.toMatch(/Killed|Exception/);
  });
});

/** Two modules. The only errors are a wrong type, and a library of the tests used outside them. */
const MODULES = {
  'core/src/main/java/core/Tax.java': 'package core; public class Tax { public static int rate() { return 1; } }',
  'app/src/main/java/Main.java': javaMain('/* 😀 */ String rate = core.Tax.rate();'),
  'app/src/main/java/Wrong.java': 'class Wrong { org.junit.jupiter.api.Test test; }',
  'app/src/test/java/MainTest.java': 'class MainTest { @org.junit.jupiter.api.Test void runs() { core.Tax.rate(); } }',
};
const ERRORS = [
  'app/src/main/java/Main.java:3:25:error:Type mismatch: cannot convert from int to String',
  'app/src/main/java/Wrong.java:1:15:error:org.junit cannot be resolved to a type',
];
const JUNIT = ['org.junit.jupiter', 'junit-jupiter', '5.14.4'];

test('check reads a Maven build, and leaves nothing in it', async () => {
  const named = (group, artifact, version) =>
    `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
  const pom = (body) => `<project><modelVersion>4.0.0</modelVersion>${body}</project>`;
  const module = (name, body = '') =>
    pom(`<parent>${named('x', 'top', 1)}</parent><artifactId>${name}</artifactId>${body}`);
  box.write(
    inside('maven é', {
      ...MODULES,
      'pom.xml': pom(`${named('x', 'top', 1)}<packaging>pom</packaging>
        <modules><module>core</module><module>app</module></modules>
        <properties><maven.compiler.release>17</maven.compiler.release></properties>`),
      'core/pom.xml': module('core'),
      'app/pom.xml': module(
        'app',
        `<dependencies><dependency>${named('x', 'core', 1)}</dependency>
        <dependency>${named(...JUNIT)}<scope>test</scope></dependency></dependencies>`,
      ),
    }),
  );
  const before = everythingIn('maven é');
  const { status, stdout } = await box.shine(['check', '--json'], { cwd: 'maven é' });
  expect(found(JSON.parse(stdout), 'maven é')).toEqual(ERRORS);
  expect(status).toBe(1);
  expect(everythingIn('maven é')).toEqual(before);
});

test('a Gradle build is served, and a change of its script is followed', async () => {
  const script = (scope) => `plugins { id 'java' }\nrepositories { mavenCentral() }
    dependencies { implementation project(':core'); ${scope} '${JUNIT.join(':')}' }`;
  box.write(
    inside('gradle é', {
      ...MODULES,
      'settings.gradle': "include 'core', 'app'",
      'core/build.gradle': "plugins { id 'java-library' }",
      'app/build.gradle': script('testImplementation'),
    }),
  );
  const before = everythingIn('gradle é');
  const editor = await startEditor(box, { cwd: 'gradle é', args: ['app/src/main/java/Wrong.java'], servers: true });
  const client = await attached(editor);
  const errors = async () =>
    (
      await editor.lua(`return vim.tbl_map(function(found)
        return vim.fs.basename(vim.api.nvim_buf_get_name(found.bufnr)) .. ': ' .. found.message
      end, vim.diagnostic.get(nil, { severity = vim.diagnostic.severity.ERROR }))`)
    ).sort();
  const mismatch = 'Main.java: Type mismatch: cannot convert from int to String';
  await expect.poll(errors).toEqual([mismatch, 'Wrong.java: org.junit cannot be resolved to a type']);
  box.write({ 'gradle é/app/build.gradle': script('implementation') });
  await attached(editor, client);
  await expect.poll(errors).toEqual([mismatch]);
  box.write({ 'gradle é/core/src/test/java/New.java': 'class New { Absent absent; }' });
  await expect.poll(errors).toEqual([mismatch, 'New.java: Absent cannot be resolved to a type']);
  rmSync(box.path('gradle é/core/src/test'), { recursive: true });
  await editor.edit('core/src/main/java/core/Tax.java');
  await attached(editor);
  expect(await editor.run('server', 'status')).toMatchObject([{ project: 'app', state: 'running' }]);
  await editor.quit();
  expect(everythingIn('gradle é')).toEqual(before);
});

test('a Java that is too old for the server is named, with the setting', async () => {
  const old = sandbox({
    'App.javaproj': '<project />',
    'src/Main.java': javaMain(''),
    '../old/bin/java': '#!/bin/sh\necho \'openjdk version "17.0.2" 2022-01-18\' >&2',
    '../config/shine/shine.config': 'java.serverJdk=../old\n',
  });
  await old.shine(['trust']);
  const editor = await startEditor(old, { args: ['src/Main.java'], servers: true });
  await expect
    .poll(() => editor.messages())
    .toMatch(/Java 21 or newer is needed, but .*old\/bin\/java is version 17.0.2.*:Shine settings java.serverJdk/);
});
