import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { at, attached, change, cursor, diagnostics, request, state } from '../../features/lsp/support.ts';
import { startEditor } from '../../support/index.ts';
import { forJvm } from '../../support/jvm.ts';
import { Sandbox } from '../../support/sandbox.ts';

const pom = (artifact, body) => `<project><modelVersion>4.0.0</modelVersion>
  <groupId>x</groupId><artifactId>${artifact}</artifactId><version>1</version>
  <properties><maven.compiler.source>17</maven.compiler.source><maven.compiler.target>17</maven.compiler.target></properties>
  ${body}</project>`;
const uses = (...all) =>
  `<dependencies>${all.map(([group, name, version]) => `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`).join('')}</dependencies>`;
const reactor = (...names) =>
  pom(
    'top',
    `<packaging>pom</packaging><modules>${names.map((name) => `<module>${name}</module>`).join('')}</modules>`,
  );

const SHOP = 'app/src/main/java/shop';
const FILES = {
  'pom.xml': reactor('app'),
  'app/pom.xml': pom('app', ''),
  [`${SHOP}/Person.java`]: 'package shop;\n\npublic class Person {\n  private String name;\n  private int age;\n}\n',
  [`${SHOP}/Cart.java`]: `package shop;

public class Cart {
    // 😀
    public int total(int price, String note) {
        System.out.println("total " + price * 2);
        return price + 42;
    }

    static int zero() {
        return 0;
    }

    int older(Person person) {
        return person.hashCode() + 1;
    }

    static class Line {
        Line(int count) {
        }
    }
}
`.replaceAll('\n', '\r\n'),
  [`${SHOP}/Main.java`]: 'package shop;\n\nclass Main {\n    int sum = new Cart().total(1, "a");\n}\n',
  [`${SHOP}/Spare.java`]: 'package shop;\n\nclass Spare {}\n',
  [`${SHOP}/tabs/.editorconfig`]: '[*.java]\nindent_style = tab\n',
  [`${SHOP}/tabs/Tabbed.java`]: 'package shop.tabs;\n\nclass Tabbed {\n    int   size;\n}\n',
};

/** Answers each question with the next of `test_answers`: a text to type, or a part of the row to pick. */
const PICKER = `
  _G.test_answers, _G.test_asked = {}, {}
  vim.ui.select = function(items, options, done)
    local wanted, rows = table.remove(test_answers, 1), vim.tbl_map(options.format_item or tostring, items)
    table.insert(test_asked, rows)
    for index, row in ipairs(rows) do
      if wanted and row:find(wanted, 1, true) then return done(items[index], index) end
    end
    if wanted then vim.notify('No ' .. wanted .. ' in ' .. table.concat(rows, '; ')) end
    done()
  end
  vim.ui.input = function(options, done)
    table.insert(test_asked, options.default or '')
    done(table.remove(test_answers, 1))
  end`;

let box;
let editor;
let client;
beforeAll(async () => {
  box = forJvm(new Sandbox()).write(FILES);
  appendFileSync(box.path('../config/shine/shine.config'), 'java.downloadSources=true\n');
  await box.shine(['trust']);
  editor = await startEditor(box, { args: [`${SHOP}/Person.java`], servers: true });
  await editor.lua(PICKER);
  client = await attached(editor);
  await editor.until(async () => (await state(editor)) === 'running');
});
afterAll(() => box.dispose());
afterEach(() =>
  editor.lua(`
    for _, buf in ipairs(vim.api.nvim_list_bufs()) do
      if vim.bo[buf].modified then vim.api.nvim_buf_call(buf, function() vim.cmd('silent edit!') end) end
    end
    test_answers, test_asked, test_messages = {}, {}, {}`),
);

const open = async (name) => {
  await editor.edit(`${SHOP}/${name}.java`);
  await attached(editor);
};
const text = async (name) =>
  (await editor.lines(name ? await editor.lua('return vim.fn.bufnr(...)', `/${name}.java`) : 0)).join('\n');
const told = () => editor.lua(`return table.concat(test_messages, '\\n')`);
const asked = () => editor.lua('return test_asked');

/** Runs a code action, and waits for the text or the message that it should bring. */
async function act(place, answers, outcome) {
  await at(editor, place);
  await editor.lua('test_answers = ... vim.lsp.buf.code_action()', answers);
  await editor.until(async () => (await told()) || outcome.test(await text()));
  expect((await told()) || (await text())).toMatch(outcome);
}

describe('generating', () => {
  test.each([
    [['Constructors', 'age', 'Done'], /age;\n+ {2}public Person\(String name\) \{\n {4}this.name = name;\n {2}\}/],
    [['toString', 'name', 'Done'], /\n {4}return "Person \[age=" \+ age \+ "\]"/],
    [['hashCode', 'Done'], /Objects.hash\(name, age\).*boolean equals/s],
    [
      ['Getters and Setters', 'name', 'Done'],
      /int age;\n+ {2}public int getAge\(\)[^}]*\}\s*public void setAge[^}]*\}\s*\}$/,
    ],
    [['Delegate', 'length()', 'Done'], /public int length\(\) \{\n {4}return name.length\(\);/],
    [['Override', 'clone', 'Done'], /@Override\n {2}protected Object clone/],
  ])('%j asks, and writes with the indent of the file', async (answers, outcome) => {
    await open('Person');
    await act('class Per|son', answers, outcome);
    const titles = (await asked())[0].map((title) => title.replace('...', ''));
    expect(titles).toEqual([...new Set(titles)]);
  });

  test('organising imports asks where a name is ambiguous', async () => {
    await change(editor, 'private int age;', 'Duration d; Path p; Date l;');
    const answers = ['Organize imports', 'java.time.Duration', 'java.util.Date'];
    await act('Pa|th', answers, /import java.nio.file.Path;\nimport java.time.Duration;\nimport java.util.Date;/);
  });

  test('actions are offered on a line whose warning is out of date', async () => {
    const warnings = () =>
      editor.lua('return vim.tbl_map(function(found) return found.user_data.lsp end, vim.diagnostic.get(0))');
    const unused = await editor.until(async () => (await warnings()).find(({ message }) => /Person.age/.test(message)));
    await change(editor, 'private int age;', 'Duration d; Path p;');
    const { textDocument, position } = await at(editor, 'Pa|th');
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [unused] } };
    const actions = await request(editor, 'textDocument/codeAction', params);
    expect(actions.map(({ title }) => title)).toContain('Organize imports');
  });
});

describe('refactoring', () => {
  test.each([
    [
      'price + 4|2',
      ['Extract to local variable', 'price + 42', 'sum'],
      /\n {8}int sum = price \+ 42;\n {8}return sum;/,
    ],
    ['price + 4|2', ['Extract to constant', 'FEE'], /static final int FEE = 42;.*price \+ FEE/s],
    ['price + 4|2', ['Extract to field', '42', 'Field declaration', 'fee'], /int fee = 42;.*price \+ fee/s],
    [
      'pri|ce * 2',
      ['Extract to method', 'price * 2', 'twice'],
      /" \+ twice\(price\).*\n {4}private int twice\(int price\)/s,
    ],
    ['Li|ne(int', ['Change signature', 'Line(int size, long more = 1)'], /\n {8}Line\(int size, long more\)/],
    ['hashCode() + |1', ['Introduce Parameter', 'years'], /Person person, int years\).*\+ years/s],
    ['price + 4|2', ['Introduce Parameter'], /other files call the method/],
    ['int ze|ro', ['Move', 'shop.Main'], /^(?!.*zero)/s],
    ['int ol|der', ['Move'], /^(?!.*older)/s],
    ['int to|tal', ['Change signature', 'int total(int price'], /is no signature/],
    ['int to|tal', ['Change signature', 'public int total(void price, String note)'], /void/],
  ])('at %s, %j', async (place, answers, outcome) => {
    await open('Cart');
    await act(place, answers, outcome);
    if (await told()) expect(await editor.lua('return vim.bo.modified')).toBe(false);
    expect(await told()).not.toMatch(/^No |\n/);
  });

  test('a changed signature reaches its callers', async () => {
    const line = 'public long sum(String note, int price, boolean net) throws java.io.IOException';
    await act(
      'int to|tal',
      ['Change signature', line, 'true'],
      /public long sum\(String note, int price, boolean net\) throws IOException/,
    );
    expect(await asked()).toContain('public int total(int price, String note)');
    expect(await text('Main')).toContain('sum("a", 1, true)');
  });

  test('a refused rename changes nothing, and says why', async () => {
    await open('Cart');
    await at(editor, 'class Ca|rt');
    await editor.lua(`vim.lsp.buf.rename('Person')`);
    await expect.poll(told).toMatch(/Person.* already exists/);
    await editor.lua(`vim.fn.bufload(vim.fn.bufadd(...)) vim.lsp.buf.rename('Draft')`, `${SHOP}/Draft.java`);
    await expect.poll(told).toMatch(/Draft.java is taken by a file or a buffer/);
    expect(await editor.lua('return vim.bo.modified')).toBe(false);
  });

  test('a file manager gets the edits for its moves', async () => {
    const moved = (name) => {
      const [oldUri, newUri] = ['', 'util/'].map((to) => pathToFileURL(box.path(`${SHOP}/${to}${name}.java`)).href);
      return request(editor, 'workspace/willRenameFiles', { files: [{ oldUri, newUri }] });
    };
    expect(await editor.lua(`return #vim.lsp.get_clients({ method = 'workspace/willRenameFiles' })`)).toBe(1);
    const edit = await moved('Cart');
    expect(edit.documentChanges.map(({ edits }) => edits.map(({ newText }) => newText.trim()))).toEqual([
      ['shop.util', 'import shop.Person;'],
      ['import shop.util.Cart;'],
    ]);
    // The edits go to the buffer, which has not seen this change on disk. The server has, so no other test uses the file.
    await editor.lua('vim.fn.bufload(vim.fn.bufadd(...))', `${SHOP}/Spare.java`);
    box.write({ [`${SHOP}/Spare.java`]: `// new\n${FILES[`${SHOP}/Spare.java`]}` });
    expect((await moved('Spare')).documentChanges[0].edits[0].range.start.line).toBe(0);
  });

  test('a changed buffer that a file manager leaves at the old path is dropped once the new one has its text', async () => {
    box.write({ 'new.txt': 'a\n' });
    const left = await editor.lua(`
      local old, new = vim.fn.bufadd('old.txt'), vim.fn.bufadd('new.txt')
      local files = { { oldUri = vim.uri_from_bufnr(old), newUri = vim.uri_from_bufnr(new) } }
      for _, buf in ipairs({ old, new }) do
        vim.fn.bufload(buf)
        vim.fn.setbufline(buf, 1, 'edited')
      end
      vim.lsp.get_clients({ method = 'workspace/didRenameFiles' })[1]:notify('workspace/didRenameFiles', { files = files })
      return { vim.fn.bufexists(old), vim.fn.getbufline(new, 1) }`);
    expect(left).toEqual([0, ['edited']]);
  });

  test('an interface and a nested class get files of their own', async () => {
    await act('class Ca|rt', ['Extract interface', 'Priced'], /class Cart implements Priced/);
    expect(await text('Priced')).toMatch(/interface Priced \{\s*(\/\/.*\s*)?int total/);
    await act('class Li|ne', ['Move', 'file of its own'], /^(?!.*class Line)/s);
    expect(await text('Line')).toContain('class Line');
  });
});

describe('formatting', () => {
  const formatted = async () => {
    await editor.lua('vim.lsp.buf.format({ timeout_ms = 100000 })');
    return text();
  };

  test("keeps the file's indent, unless .editorconfig names another", async () => {
    await open('Main');
    await change(editor, '    int sum', 'int   more;\n    void run() {\n        int sum');
    await change(editor, '"a");', '"a"); }');
    expect(await formatted()).toContain('\n    int more;\n\n    void run() {\n        int sum');
    await open('tabs/Tabbed');
    expect(await formatted()).toContain('\n\tint size;');
  });

  test('names an .editorconfig whose BOM hides a section', async () => {
    box.write({ [`${SHOP}/tabs/.editorconfig`]: `\ufeff${FILES[`${SHOP}/tabs/.editorconfig`]}` });
    await open('tabs/Tabbed');
    await editor.lua('vim.lsp.buf.format({ async = true })');
    await expect.poll(told).toMatch(/tabs.\.editorconfig, as it starts with a BOM/);
    box.write({ [`${SHOP}/tabs/.editorconfig`]: FILES[`${SHOP}/tabs/.editorconfig`] });
    await expect.poll(() => editor.lua('return vim.bo.modified')).toBe(true);
  });

  test('follows an Eclipse formatter file', async () => {
    const settings = {
      'tabulation.char': 'space',
      'tabulation.size': 3,
      brace_position_for_type_declaration: 'next_line',
    };
    const lines = Object.entries(settings).map(
      ([id, value]) => `<setting id="org.eclipse.jdt.core.formatter.${id}" value="${value}"/>`,
    );
    box.write({
      'config/style.xml': `<profiles><profile kind="CodeFormatterProfile">${lines.join('')}</profile></profiles>`,
    });
    await open('Person');
    expect(await formatted()).toContain('class Person\n{\n   private String name;');
  });
});

describe('the running server', () => {
  const errors = async () => (await diagnostics(editor)).map(({ text }) => text);

  test('stays attached across :edit!', async () => {
    expect(await editor.lua(`vim.cmd('edit!') return #vim.lsp.get_clients({ bufnr = 0 })`)).toBe(1);
  });

  test('jumps on CTRL-] even if it answers late', async () => {
    const [{ pid }] = await editor.run('server', 'status');
    await open('Main');
    await at(editor, 'to|tal');
    process.kill(pid, 'SIGSTOP');
    try {
      await editor.lua(`vim.cmd('normal! ' .. vim.keycode('<C-]>'))`);
    } finally {
      process.kill(pid, 'SIGCONT');
    }
    await expect.poll(() => cursor(editor)).toEqual({ file: 'Cart.java', text: 'total(int price, String note) {' });
  });

  test('follows a class that is renamed, and one that is moved', async () => {
    await open('Cart');
    await at(editor, 'class Ca|rt');
    await editor.lua(`vim.lsp.buf.rename('Basket')`);
    await expect.poll(() => editor.lua(`return vim.fn.expand('%:t')`)).toBe('Basket.java');
    await editor.lua(`vim.cmd('silent wall')`);
    await act('class Bas|ket', ['Move', 'new package', 'shop.util'], /Moved to .*util\/Basket.java/);
    expect(readFileSync(box.path(`${SHOP}/util/Basket.java`), 'utf8')).toMatch(/^package shop.util;.*class Basket/s);
    expect(existsSync(box.path(`${SHOP}/Cart.java`))).toBe(false);
    await open('Main');
    const definition = async () => request(editor, 'textDocument/definition', await at(editor, 'to|tal'));
    await expect.poll(definition).toMatchObject([{ uri: expect.stringMatching(/util\/Basket.java$/) }]);
    await expect.poll(errors).toEqual([]);
  });

  test("takes in a new library and a new module, and opens the library's source under a short name", async () => {
    const [{ pid }] = await editor.run('server', 'status');
    box.write({
      'pom.xml': reactor('app', 'core'),
      'core/pom.xml': pom('core', ''),
      'core/src/main/java/core/Tax.java': 'package core; public class Tax {}',
      'app/pom.xml': pom('app', uses(['x', 'core', 1], ['org.opentest4j', 'opentest4j', '1.3.0'])),
    });
    await change(editor, 'int sum', 'core.Tax tax; org.opentest4j.ValueWrapper value; Absent absent; int sum');
    await expect.poll(errors).toEqual(['Absent']);
    await at(editor, 'Value|Wrapper');
    await editor.lua('vim.lsp.buf.definition()');
    const name = 'jdt://opentest4j-1.3.0.jar/org.opentest4j/ValueWrapper.java';
    await expect.poll(() => editor.lua('return vim.api.nvim_buf_get_name(0)')).toBe(name);
    await expect.poll(text).toContain('Serializable representation of a value');
    expect((await cursor(editor)).text).toMatch(/^ValueWrapper implements/);
    expect(
      await request(editor, 'textDocument/definition', await at(editor, 'implements Seriali|zable')),
    ).toMatchObject([{ uri: 'jdt://java.base/java.io/Serializable.java' }]);
    expect(await editor.run('server', 'status')).toMatchObject([{ pid, state: 'running' }]);
    expect(await attached(editor)).toBe(client);
  });
});
