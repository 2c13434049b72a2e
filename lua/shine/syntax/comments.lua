-- Makes `gc` use the comments of the language that a line is in, as Neovim does itself only with tree-sitter.
local place = require('shine.syntax.place')

local M = {}

local KEYS = { { 'n', 'gc' }, { 'n', 'gcc' }, { 'x', 'gc' } }

---Neovim's own 'operatorfunc' for comments.
local toggle = ''

---A language's 'commentstring'.
---@param editing shine.Editing
---@return string?
function M.template(editing)
  local block = editing.block_comment
  return editing.line_comment and editing.line_comment .. ' %s' or block and block[1] .. ' %s ' .. block[2]
end

---Sets 'commentstring' for a line of the current buffer.
---@param rules shine.Rules
---@param row integer
function M.follow(rules, row)
  local line = vim.fn.getline(row)
  local column = place.first_column(line)
  local _, editing = place.at(rules, row, column)
  local own = rules.editing[vim.bo.filetype]
  -- A line that starts another language belongs to the one around it, so look just before it too.
  local _, before = place.at(rules, math.max(row - 1, 1), math.max(#vim.fn.getline(row - 1), 1))
  local inside = before == editing or line:sub(1, column - 1) ~= '' and select(2, place.at(rules, row, 1)) == editing
  vim.bo.commentstring = inside and M.template(editing) or M.template(own) or ''
end

---Comments the lines of a motion. As the 'operatorfunc' it also serves `.`, wherever that is pressed.
---@param kind string
function M.operator(kind)
  local rules = require('shine.syntax').rules()
  if rules and vim.tbl_count(rules.editing) > 1 then
    M.follow(rules, vim.fn.line("'["))
  end
  vim.fn.eval(('%s(%s)'):format(toggle, vim.fn.string(kind)))
end

---Wraps Neovim's own keys in the current buffer, for motions and repeats that reach another language.
function M.map()
  for _, key in ipairs(KEYS) do
    local mapped = vim.fn.maparg(key[2], key[1], false, true)
    local is_neovims = mapped.callback and debug.getinfo(mapped.callback, 'S').source:find('vim/.*defaults')
    if is_neovims then
      vim.keymap.set(key[1], key[2], function()
        local keys = mapped.callback()
        toggle, vim.o.operatorfunc = vim.o.operatorfunc, "v:lua.require'shine.syntax.comments'.operator"
        return keys
      end, { buffer = true, expr = true, desc = 'Shine editing: toggle comment' })
    end
  end
end

return M
