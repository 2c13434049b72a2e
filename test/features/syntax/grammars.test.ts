import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Editor } from '../../support/editor.ts';
import { sandbox, startEditor } from '../../support/index.ts';
import { Sandbox } from '../../support/sandbox.ts';
import { marked, unmarked } from './colours.ts';

// In each sample a run of colour is marked by its letter: see LETTERS in colours.ts. #{ stands for ${.
const raw = (strings) => strings.raw[0].replaceAll('#{', '${');

const SAMPLES = {
  '.hx': {
    keywords: 't‹class› A k‹extends› B { k‹static› f‹var› a; f‹final› b; k‹final› m‹function› f() {} } t‹typedef› T',
    interpolation: raw`s‹'a ›@‹#{›f({x: s‹'}'›})@‹}›s‹ ›@‹$name›s‹ $$x \' '› + s‹"#{no}"›`,
    regex: raw`f‹var› r = r‹~/a\/"[/gi›; a / b / c`,
    metadata: '@‹@:keep› @‹@:native›(s‹"x"›) @‹@author›',
    reification: 'k‹macro› @‹$v›{a} + @‹$new›(b)',
    conditions: '@‹#if js›\na\n@‹#elseif !sys›\n@‹#else›\n@‹#end›',
    numbers: 'n‹0xFF› n‹1.5e-3› n‹.5› n‹0›...n‹10› a1',
    'a string over lines': 'a = s‹"one›\ns‹two // three"›;\nk‹return›',
    'an unclosed string': `a = s‹"one;›\nf‹var› b = s‹""›;\nc = s‹'two›\ntrace(s‹'x'›); c‹// it's›`,
    'a package named as a keyword': 'k‹import› haxe.macro.Expr;',
  },
  '.hxml': { flags: `c‹# it's "fine"›\nk‹-cp› my-src\nk‹--macro› include(s‹'a'›)` },
  '.as': {
    keywords:
      'k‹public› k‹static› f‹const› A; k‹override› m‹function› k‹get› b():k‹void› { get(n‹1›); k‹for› k‹each› (',
    'regex and division': raw`a = b / c / d; x = r‹/"[/]\//g›; f(r‹/a/›, (e) / n‹2› / i++ / n‹3›); k‹return› r‹/'/›;`,
    metadata: '  @‹[Event(name=›s‹"a]"›@‹)]›\n  @‹[Bindable]› f‹var› a = [Foo], b = c[D];\n  [Foo, Bar],\n  [Foo],',
    vectors: 'f‹var› v:Vector.<Vector.<int>> = k‹new› <int>[n‹1›]; k‹if› (a <b && c > d) a <<b;',
    e4x: `x = g‹<a ›a‹b›g‹=›s‹"1"›g‹>›it's\ng‹<c/><d>›@‹{›k‹this›@‹}›g‹</d></a>›; x.a‹@id›; k‹return›`,
    'an unclosed string': 'a = s‹"one›\nk‹return›',
  },
  '.mxml': {
    tags: '@‹<?xml version="1.0"?>›\nc‹<!-- <a> -->›\ng‹<s:A ›a‹b.c›g‹=›s‹"it\'s"›g‹>›if @‹&amp;›g‹</s:A>›',
    bindings: raw`g‹<s:A ›a‹b›g‹=›s‹"x ›@‹{›c ? s‹'}'› : k‹null›@‹}›s‹ \{no\}"›g‹/>›`,
    script: 'g‹<fx:Script><![CDATA[›\nf‹var› a = b < c; c‹// d›\ng‹]]></fx:Script>›\nvar',
    'a script ended inside a comment': 'g‹<mx:Script>›f‹var› a; c‹/* b›\ng‹</mx:Script>› var',
    'an empty script': 'g‹<fx:Script ›a‹source›g‹=›s‹"a.as"›g‹/>› var',
    style: 'g‹<fx:Style>›\n@‹@namespace› s s‹"a"›;\ng‹s|Button:up› { a‹color›: n‹#F00›; } c‹/* b */›\ng‹</fx:Style>›',
    'an unclosed value and binding': 'g‹<s:A ›a‹b›g‹=›s‹"›@‹{›cs‹"›g‹ ›a‹d›g‹=›s‹"e›\ng‹<s:B/>› var',
  },
  '.java': {
    'text blocks': raw`a = s‹"""›
s‹ "b" \""" // c›
s‹ """›; k‹return›`,
    characters: raw`s‹'"'› + s‹'\''› + s‹"\\"› + s‹"/*"› + k‹null›`,
    annotations: '@‹@Override› @‹@a.B›(n‹1›) t‹@interface› C',
    'records and sealed types':
      'k‹sealed› t‹interface› A k‹permits› B {} k‹non-sealed› t‹class› B {} t‹record› P(k‹int› x) {}',
    'contextual keywords as names': 'f‹var› record = var.sealed + permits; Thread.yield(); k‹yield› $if;',
    numbers: 'n‹1_000L› n‹0x1.8p-3f› n‹0b10› n‹017› n‹1e9› n‹.5d› n‹2.› n‹3.f› a1',
    'an unclosed string': `a = s‹"one›\nb = s‹'c›\nk‹return›`,
  },
  '.groovy': {
    keywords: 'c‹#!/usr/bin/env groovy›\nt‹trait› A { f‹def› a = b k‹as› C; m‹def› f() { n‹1›..n‹2G› } }',
    gstrings: raw`s‹"a ›@‹#{›b.each { s‹"}"› }@‹}›s‹ ›@‹$c.d›s‹ \#{e}"› + s‹'#{f}'›`,
    'triple quotes': raw`s‹"""a "›
@‹#{›k‹this›@‹}›s‹"""› + s‹'''$b›
s‹'''› + k‹null›`,
    'slashy strings': raw`a = b / c / d; e ==~ s‹/"\/\d$/›; f = s‹$/a/b›
s‹/$›; k‹null›`,
    'a slashy string over lines': 'a = s‹/one›\ns‹two/›\nb = / c\nk‹return› c‹/* d */›',
    'negated operators': 'a k‹!in› b && c k‹!instanceof› D && !inside',
    'an unclosed string': raw`a = s‹"one ›@‹#{›b
c = s‹'two›
k‹return›`,
  },
  '.gradle': { build: "plugins { id s‹'java'› } c‹// a›" },
  '.gsp': {
    tags: raw`g‹<g:if ›a‹test›g‹=›s‹"›@‹#{›a == s‹"b"›@‹}›s‹"›g‹>›it's @‹#{›k‹null›@‹}›g‹</g:if>›`,
    scriptlets: '@‹<%@ page ›a‹import›@‹=›s‹"a"›@‹ %>›\n@‹<%› f‹def› a @‹%>› def c‹<%-- b --%>› c‹%{-- c --}%›',
    'a tag in a value': 'g‹<a ›a‹href›g‹=›s‹"›g‹<g:link ›a‹a›g‹=›s‹"b"›g‹/>›s‹"›g‹>›',
    'an unclosed string': raw`g‹<p>›@‹#{›f(s‹'a)}</p>›
g‹<p>›null`,
    scripts: raw`g‹<script>›f(@‹#{›k‹null›@‹}›)g‹</script><p>›`,
  },
};

let box;
let editor;
beforeAll(async () => {
  box = new Sandbox();
  editor = await Editor.start(box);
});
afterAll(() => box.dispose());

describe.each(Object.entries(SAMPLES))('%s', (suffix, samples) => {
  test.each(Object.entries(samples))('%s', async (name, sample) => {
    const file = name.replace(/\W/g, '_') + suffix;
    box.write({ [file]: unmarked(sample) });
    await editor.edit(file);
    expect(await marked(editor)).toBe(sample);
    expect(await editor.messages()).not.toMatch(/refuses|E\d+:/);
  });
});

test.each([
  ['.java', 'public int a;', 'k‹public› k‹int› a;'],
  ['.hx', 'public var a;', 'k‹public› f‹var› a;'],
  ['.mxml', 'public var a;', 'k‹public› f‹var› a;', '<fx:Script>'],
])('a jump in 100,000 lines of %s shows the right colours', async (suffix, code, coloured, head = '') => {
  const lines = (count) => `${code}\n`.repeat(count);
  box.write({ [`Long${suffix}`]: `${head}\n${lines(50_000)}/*\n${lines(300)}*/\n${lines(50_000)}` });
  await editor.edit(`Long${suffix}`);
  expect(await marked(editor, 100_303, 100_303)).toBe(coloured);
  expect(await marked(editor, 50_200, 50_200)).toBe(`c‹${code}›`);
  expect(await marked(editor, 50_303, 50_304)).toBe(`c‹*/›\n${coloured}`);
});

test("a script in a server page has Neovim's own JavaScript rules", async () => {
  box.write({ 'own.gsp': '<script>\nreturn\n</script>' });
  await editor.edit('own.gsp');
  expect(await editor.lua('return vim.inspect_pos(0, 1, 0).syntax[2].hl_group')).toBe('javaScriptStatement');
});

test('files get their filetypes, and colours, with no host', async () => {
  const filetypes = {
    'A.hx': 'haxe',
    'a.hxml': 'hxml',
    'A.as': 'actionscript',
    'B.AS': 'actionscript',
    'A.mxml': 'mxml',
    'a.gsp': 'gsp',
    'a.hxproj': 'xml',
    'a.as3proj': 'xml',
    'a.javaproj': 'xml',
    'a.grailsproj': 'xml',
    'a.html': 'html',
    'build.gradle.kts': 'kotlin',
  };
  const editor = await startEditor(sandbox({ 'A.hx': 'class A {}' }), { args: ['A.hx'] });
  expect(await marked(editor)).toBe('t‹class› A {}');
  for (const [filename, filetype] of Object.entries(filetypes)) {
    expect(await editor.lua('return (vim.filetype.match(...))', { filename }), filename).toBe(filetype);
  }
  expect(await editor.hostPid()).toBeNull();
});
