import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Editor } from '../../support/editor.ts';
import { sandbox, startEditor } from '../../support/index.ts';
import { Sandbox } from '../../support/sandbox.ts';

const TWO_SPACES = 'vim.o.shiftwidth, vim.o.expandtab = 2, true';

let box;
let shared;
let count = 0;
beforeAll(async () => {
  box = new Sandbox();
  shared = await Editor.start(box, { init: TWO_SPACES, ui: true });
});
afterAll(() => box.dispose());

/** Opens a new file with this text, types the keys, and gives the text then. */
async function typed(suffix, text, keys, editor = shared) {
  const file = box.path(`f${++count}${suffix}`);
  box.write({ [file]: text });
  await editor.edit(file);
  await editor.lua(`vim.api.nvim_feedkeys(vim.keycode(...), 'tx', false)`, keys);
  expect(await editor.lua('return vim.v.errmsg')).toBe('');
  return (await editor.lines()).join('\n');
}

const MXML = '<s:A>\n<fx:Script><![CDATA[\nvar a;\n]]></fx:Script>\n<fx:Style>\nA {}\n</fx:Style>\n<s:B/>\n</s:A>';

describe('gc', () => {
  test.each([
    ['.hx', '// a'],
    ['.as', '// a'],
    ['.java', '// a'],
    ['.groovy', '// a'],
    ['.hxml', '# a'],
    ['.gsp', '<%-- a --%>'],
  ])('comments a line of %s', async (suffix, comment) => {
    expect(await typed(suffix, 'a', 'gcc')).toBe(comment);
  });

  test('follows the language of each line in MXML, also when repeated', async () => {
    const commented = MXML.replace('var a;', '// var a;')
      .replace('A {}', '/* A {} */')
      .replace('<s:B/>', '<!-- <s:B/> -->');
    expect(await typed('.mxml', MXML, '3Ggcc6G.8G.')).toBe(commented);
    expect(await typed('.mxml', commented, '3GVgc6Ggcl8Ggcc')).toBe(MXML);
  });

  test('takes a whole script block for XML', async () => {
    expect(await typed('.mxml', MXML, '2Ggc2j')).toContain('<!-- <fx:Script><![CDATA[ -->\n<!-- var a; -->');
  });
});

describe('%', () => {
  test.each([
    ['.hx', `(a, ")", '\${f(1)})', ~/\\)/, /* ) */ b)`],
    ['.java', `{ '}' // }\n"""\n}""" }`],
    ['.as', '(/[)]/, b)'],
    ['.groovy', '[/]/, "${a[0]}]"]'],
  ])('skips strings and comments in %s', async (suffix, text) => {
    expect(await typed(suffix, `${text};`, '%rX')).toBe(`${text.slice(0, -1)}X;`);
  });

  test.each([
    ['goes back', '{ "{" /* { */\n}', 'j%rX', 'X "{" /* { */\n}'],
    ['starts at the next bracket of the code', 'a + "(" + f(b)', '%rX', 'a + "(" + f(bX'],
    ['pairs brackets inside a comment', '// (a)\n)', 'f(%rX', '// (aX\n)'],
    ['knows the ends of a comment', '/* (a)\n*/', '%rX', '/* (a)\n*X'],
    ['takes in both brackets with an operator, and repeats', 'f(")")\ng(a, ")");', 'ld%j0l.', 'f\ng;'],
    ['deletes backwards', 'f(")");', '$hd%', 'f;'],
    ['extends a selection', '(")");', 'v%d', ';'],
    ['changes nothing without a partner', '(a', 'd%', '(a'],
    ['leaves a jump to come back from', '(\n)', '%``rX', 'X\n)'],
    ['goes to a share of the file with a count', '(\nb\nc\n)', '50%rX', '(\nX\nc\n)'],
  ])('%s', async (_, text, keys, expected) => {
    expect(await typed('.java', text, keys)).toBe(expected);
  });

  test.each([10_000, 500_000])('crosses %i nested brackets in one line', async (depth) => {
    expect((await typed('.hx', `${'('.repeat(depth)}${')'.repeat(depth)};`, '%rX')).slice(-3)).toBe(')X;');
  });

  test("works without matchit, and leaves a user's own key alone", async () => {
    const editor = await startEditor(sandbox(), { init: `vim.g.loaded_matchit = 1 vim.keymap.set('x', '%', 'l')` });
    expect(await typed('.hx', '(/*)*/);', '%rX0v%d', editor)).toBe('*)*/X;');
  });

  test('jumps between the tags of an element', async () => {
    expect(await typed('.mxml', '<s:A>\n<s:B/><!-- </s:A> -->\n</s:A>', 'l%dd')).toBe('<s:A>\n<s:B/><!-- </s:A> -->');
  });
});

test('keys = false leaves gc and % as they are', async () => {
  const editor = await startEditor(sandbox(), { init: 'vim.g.shine = { keys = false }', args: ['A.mxml'] });
  expect(await editor.lua(`return vim.api.nvim_buf_get_keymap(0, 'n')`)).toEqual([]);
});

describe('indenting', () => {
  const SAMPLES = {
    '.hx': `class A {
  /**
   * Opens { nothing.
   */
  function f(a:Int,
    b:Int) {
    var s = "{"; // (
    if (a > b)
      for (i in 0...a)
        trace(i);
    else
      g([
        1,
      ], () -> {
        h();
      });
    switch (a) {
      case 1:
        g();
        h();
      default:
        g();
    }
    var c = a +
      b +
      1;
    list
      .map(f)
      .join();
  }
  function g()
    return 1;
}`,
    '.groovy': `plugins {
  id 'java'
}
class A {
  def f() {
    def a = 1
    if (a) {
      a.each { b ->
        println "\${b} }"
      }
    } else {
      a++
    }
    a
  }
}`,
    '.as': `package
{
  [Bindable]
  public class A
  {
    var v:Vector.<int> = a <b;
    function f():void
    {
      if (a)
      {
        x = <a>
          <b/>
        </a>;
      }
    }
  }
}`,
    '.mxml': `<?xml version="1.0"?>
<s:A a="{b}"
  c="d">
  <fx:Script>
    <![CDATA[
      function f():void {
        g(a <b);
      }
    ]]>
  </fx:Script>
  <!-- <s:C> -->
  <s:B
    e="f"/>
  <s:B>text</s:B>
</s:A>`,
    '.gsp': `<div>
  <input name="a">
  <br>
  <br/>
  <g:if test="\${a < b}">
    <img src="a"/>
  </g:if>
</div>`,
    '.java': 'class A {\n  void f() {\n    g();\n  }\n}',
  };

  test.each(Object.entries(SAMPLES))('= restores %s', async (suffix, text) => {
    expect(await typed(suffix, text.replace(/^ +/gm, ''), 'gg=G')).toBe(text);
  });

  test.each(Object.entries(SAMPLES))('typing %s, closers and all, gives the same', async (suffix, text) => {
    const plain = text.replace(/ *\/\*\*.*\*\/\n/s, '').replace(' // (', '');
    const keys = plain.replace(/^ +/gm, '').replaceAll('<', '<lt>').replaceAll('\n', '<CR>');
    expect(await typed(suffix, '', `i${keys}<Esc>`)).toBe(plain);
  });

  test('leaves the inside of a string alone', async () => {
    const text = "f {\n  a = '''\n      b {\nc'''\n  d\n}";
    expect(await typed('.groovy', text, 'gg=G')).toBe(text);
  });

  test('leaves a comment without stars as it is', async () => {
    const text = 'class A {\n  /**\n    Text.\n  **/\n  /*\n    a\n  */\n  /** b\n  **/\n}';
    expect(await typed('.hx', text, 'gg=G')).toBe(text);
  });

  test("indents an element's content by its tag, however the attributes are aligned", async () => {
    const tag = '<s:Panel a="b"\n         c="d">';
    expect(await typed('.mxml', tag, 'Go<lt>s:B/><CR></s:Panel><Esc>')).toBe(`${tag}\n  <s:B/>\n</s:Panel>`);
  });

  test('carries a block comment on', async () => {
    expect(await typed('.hx', '', 'i/**<CR>a<CR>/<CR>b<Esc>')).toBe('/**\n * a\n */\nb');
  });
});

describe('pairs', () => {
  test.each([
    ['close', '', 'if([{"', 'f([{""}])'],
    ['type over their closers', '', `if(["a", 'b'])c`, `f(["a", 'b'])c`],
    ['are deleted together', '', 'if(["<BS><BS>a', 'f(a)'],
    ['stay out of a string', '"ab"', `la('[`, `"a('[b"`],
    ['stay out of an unclosed string', '"a', 'A(', '"a('],
    ['stay out of a line comment', '// a', 'A ("', '// a ("'],
    ['stay out of a block comment', '/*\n\n*/', 'ji(', '/*\n(\n*/'],
    ['are not deleted together in a comment', '// ()', '$i<BS>', '// )'],
    ['work after a string and a comment', '"a"\n/* b */', 'A(<Esc>jA(', '"a"()\n/* b */()'],
    ['work before a string', 'a "b"', 'a(', 'a() "b"'],
    ['work in an interpolation', '"${a}"', 'faa(', '"${a()}"'],
    ['close an interpolation', '', 'if("a${b', 'f("a${b}")'],
    ['type over the closers of one', '', 'if("${g("a")}${b}", "$c");', 'f("${g("a")}${b}", "$c");'],
    ['stay out of the text around one', '"a${b}$c"', 'faa(<Esc>f}a[<Esc>fca(', '"a(${b}[$c("'],
    ['work after a string that ends with one', '"$a"', 'A[', '"$a"[]'],
    ['end an unclosed string after one', '"${a}', 'A"', '"${a}"'],
    ['are repeated with one', 'a\nb', 'A "${c<Esc>j.', 'a "${c}"\nb "${c}"'],
    ['leave an escaped quote to the string', '', 'i"a\\"b";', '"a\\"b";'],
    ['do not wrap a word', 'a', 'i(', '(a'],
    ['let a long string start', '', 'i"""', '"""'],
    ['open a block on Enter', '', 'if {<CR>a', 'f {\n  a\n}'],
    ['are undone in one step', 'x', 'A = f("a", [1]) {<CR>b<Esc>u', 'x'],
    ['are repeated whole', 'a\nb', 'A("c", [d<Esc>j.', 'a("c", [d])\nb("c", [d])'],
    [
      'are repeated with closers typed',
      'a\nb',
      'A("c") {<CR>d<CR>};<Esc>G.=2k',
      'a("c") {\n  d\n};\nb("c") {\n  d\n};',
    ],
    ['are off in Replace mode', 'ab ', 'lR(', 'a( '],
    ['let an abbreviation expand', '', ':iabbrev <lt>buffer> p print<CR>ip(', 'print()'],
  ])('%s', async (_, text, keys, expected) => {
    expect(await typed('.groovy', text, `${keys}<Esc>`)).toBe(expected);
  });

  test.each([
    ['.hx', "f(['${b}', '$c', ~/\\(/]);"],
    ['.mxml', '<?xml version="1.0"?><s:A b="{c}" d="{e(\'f\')} {g}"/>'],
    ['.gsp', '<a href="${f(a: "b")}">${c}</a>'],
    ['.as', 'f(/\\(/, <a b={c}>{d}</a>);'],
  ])('leave nothing over when a whole line of %s is typed', async (suffix, text) => {
    expect(await typed(suffix, '', `i${text.replaceAll('<', '<lt>')}<Esc>`)).toBe(text);
  });

  test('follow the language: an apostrophe is text in MXML, and a quote in its script', async () => {
    expect(await typed('.mxml', MXML, `A '<Esc>3GA '<Esc>`)).toContain(`<s:A> '\n<fx:Script><![CDATA[\nvar a; ''\n`);
  });

  test.each([
    ['the user says so', 'vim.g.shine = { pairs = false }', 'f("'],
    ['a pairs plugin is loaded', "package.loaded['nvim-autopairs'] = {}", 'f("'],
    ['the user maps brackets', "vim.keymap.set('i', '(', '<')", 'f<"'],
  ])('are off when %s', async (_, init, expected) => {
    expect(await typed('.hx', '', 'if("<Esc>', await startEditor(sandbox(), { init }))).toBe(expected);
  });

  test('go, with the options, when the filetype changes', async () => {
    expect(await typed('.hx', '', 'i(<Esc>:set ft=text<CR>A(<Esc>')).toBe('()(');
    expect(await shared.lua('return vim.bo.indentexpr')).toBe('');
  });
});
