// Reads colours from a real Neovim, as the Shine group that each character's syntax group links to.

const LETTERS = {
  ShineInvalid: '!',
  ShineString: 's',
  ShineComment: 'c',
  ShineNumber: 'n',
  ShineRegex: 'r',
  ShineKeyword: 'k',
  ShineFieldKeyword: 'f',
  ShineMethodKeyword: 'm',
  ShineTypeKeyword: 't',
  ShineMetadata: '@',
  ShineTag: 'g',
  ShineAttribute: 'a',
};

const READ = `
  local letters, first, last = ...
  local known, rows = { [0] = '.' }, {}
  for row = first, math.min(last, vim.fn.line('$')) do
    local kinds = {}
    for _, column in ipairs(vim.str_utf_pos(vim.fn.getline(row))) do
      local id = vim.fn.synID(row, column, 1)
      known[id] = known[id] or letters[vim.api.nvim_get_hl(0, { id = id }).link] or '.'
      kinds[#kinds + 1] = known[id]
    end
    rows[#rows + 1] = table.concat(kinds)
  end
  return rows`;

/** For each line of the current buffer, one of `LETTERS` per character, or a dot. */
export const colours = (editor, first = 1, last = 1e9) => editor.lua(READ, LETTERS, first, last);

/** The current buffer's text with each coloured run marked by its letter, as in `k‹return› n‹1›;`. */
export async function marked(editor, first = 1, last = 1e9) {
  const lines = await editor.lua('return vim.fn.getline(...)', first, last);
  const mark = (kinds, row) =>
    kinds.replace(/(.)\1*/g, (run, kind, at) => {
      const text = [...lines[row]].slice(at, at + run.length).join('');
      return kind === '.' ? text : `${kind}‹${text}›`;
    });
  return (await colours(editor, first, last)).map(mark).join('\n');
}

export const unmarked = (text) => text.replace(/.‹|›/g, '');
