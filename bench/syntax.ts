import { marked } from '../test/features/syntax/colours.ts';
import { Editor } from '../test/support/editor.ts';
import { inSandbox, medians, ratio } from './measure.ts';

const METHOD = (index) => `
  /**
   * Adds up the items that are due, see {@link Cart#total}.
   *
   * @param items the items, never null
   */
  @Override
  public static long total${index}(final List<Item> items, int limit) throws IOException {
    long sum = 0L; // in cents
    for (Item item : items) {
      if (item.count() > limit && item.kind() != 'x') {
        throw new IllegalStateException("Too many of \\"" + item.name() + "\\"");
      }
      sum += item.price() * 0x10 + Math.round(item.tax() * 1.5e2);
    }
    return sum;
  }`;

const javaOf = (lines) =>
  ['public class Cart {', ...Array.from({ length: Math.round(lines / 16) }, (_, index) => METHOD(index)), '\n}'].join(
    '',
  );

/** The same, with 300 lines of code in the middle commented out. */
const withComment = (lines) => `${javaOf(lines / 2)}\n/*\n${'  public int old;\n'.repeat(300)}*/\n${javaOf(lines / 2)}`;

const JUMP = `
  local start = vim.uv.hrtime()
  vim.api.nvim_feedkeys(vim.keycode(...), 'tx', false)
  vim.cmd.redraw()
  return { ms = (vim.uv.hrtime() - start) / 1e6, row = vim.fn.line('.') }`;

const SCROLL = `
  local start = vim.uv.hrtime()
  vim.cmd.edit(...)
  vim.cmd.redraw()
  while vim.fn.line('w$') < vim.fn.line('$') do
    vim.cmd('normal! \\6')
    vim.cmd.redraw()
  end
  return { ms = (vim.uv.hrtime() - start) / 1e6, syntax = vim.b.current_syntax }`;

/** Types into the middle of the last method, where both files show the same text. */
const KEYSTROKES = `
  vim.cmd('normal! G8kzz')
  vim.cmd.redraw()
  local start = vim.uv.hrtime()
  for _ = 1, 50 do
    for _, keys in ipairs({ 'Ax', '$x' }) do
      vim.cmd('normal! ' .. keys)
      vim.cmd.redraw()
    end
  end
  return { ms = (vim.uv.hrtime() - start) / 1e6 }`;

const HOSTILE = `
  local start = vim.uv.hrtime()
  vim.cmd.edit(...)
  for _, keys in ipairs({ '', '%', '%', 'G$', 'A(', 'o}' }) do
    vim.api.nvim_feedkeys(keys, 'tx', false)
    vim.cmd.redraw()
  end
  return (vim.uv.hrtime() - start) / 1e6`;

export const syntax = (scale) =>
  inSandbox(async (box) => {
    box.write({
      'Scroll.java': javaOf(10_000 * scale),
      'Large.java': javaOf(100_000 * scale),
      'Jump.java': withComment(100_000 * scale),
      'Small.java': javaOf(100),
      'Line.hx': `${'f("a", 1); /* b */ '.repeat(55_000 * scale)}\nf();`,
      'Nested.hx': '('.repeat(10_000 * scale) + ')'.repeat(10_000 * scale),
      'Tall.hx': '{\n'.repeat(10_000 * scale) + '}\n'.repeat(10_000 * scale),
    });
    const scroll = (root, wanted) => async () => {
      const editor = await Editor.start(box, { ui: true, root });
      const { ms, syntax } = await editor.lua(SCROLL, 'Scroll.java');
      if (syntax !== wanted) throw new Error(`Measured the syntax "${syntax}" in place of "${wanted}"`);
      await editor.quit();
      return { ms };
    };
    const scrolled = await medians(scale > 1 ? 1 : 5, {
      shine: scroll(undefined, 'shine'),
      own: scroll(box.dir, 'java'),
    });
    const typing = async (file) => {
      const editor = await Editor.start(box, { ui: true, args: [file] });
      return () => editor.lua(KEYSTROKES);
    };
    const typed = await medians(9, { large: await typing('Large.java'), small: await typing('Small.java') });
    const jump = async (name, keys, wanted) => {
      const editor = await Editor.start(box, { ui: true, args: ['Jump.java'] });
      const { ms, row } = await editor.lua(JUMP, keys);
      const shown = await marked(editor, row, row);
      if (shown.trim() !== wanted) throw new Error(`${name} shows "${shown}" in place of "${wanted}"`);
      return { name, value: ms, target: 100, unit: ' ms', note: 'with the right colours' };
    };
    const hostile = async (name, file) => {
      const editor = await Editor.start(box, { ui: true });
      return { name, value: await editor.lua(HOSTILE, file), target: 2000 * scale, unit: ' ms' };
    };
    return [
      ratio("Opening and scrolling 10,000 lines, against Neovim's Java syntax", scrolled.shine, scrolled.own, 0.7),
      ratio('100 keystrokes in 100,000 lines, against 100 lines', typed.large, typed.small, 2),
      await jump('A jump to the end of 100,000 lines', 'G2k', 'k‹return› sum;'),
      await jump('A jump into a comment of 300 lines', '50%', 'c‹  public int old;›'),
      await hostile('Opening, % and typing: a line of 1 MB', 'Line.hx'),
      await hostile('The same: 10,000 brackets in one line', 'Nested.hx'),
      await hostile('The same: 10,000 brackets, one to a line', 'Tall.hx'),
    ];
  });
