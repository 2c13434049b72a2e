-- `%` by the grammar. Neovim's own takes no notice of comments, and matchit needs minutes for a long line of brackets.
local marks = require('shine.syntax.marks')
local place = require('shine.syntax.place')

local M = {}

local JUMP = "<Cmd>lua require('shine.syntax.match').jump()<CR>"
---After this long, or at a line this long, Neovim's own `%` takes over.
local MAX_MILLISECONDS, MAX_LINE_BYTES = 1000, 100000

---@type integer[]? What the key has just found. `.` repeats only the jump, which then looks for itself.
local found

---Where a mark counts: in `code`, or in a kind of literal. Nothing for a block that is no token, such as "a <b".
---@param rules shine.Rules
---@param row integer
---@param mark { column: integer, block?: boolean }
---@return string?
local function context_at(rules, row, mark)
  if not place.is_known(mark.column) then
    return 'code'
  elseif not mark.block then
    return place.literal_at(rules, row, mark.column) or 'code'
  end
  local context, editing = place.at(rules, row, mark.column)
  if place.is_literal(context) then
    return context
  end
  return context ~= editing.plain and 'code' or nil
end

---The opener or closer under the cursor, else the next one in its line.
---@param rules shine.Rules
---@param row integer
---@param column integer
---@return shine.Mark?
---@return string? counts_in
local function start_at(rules, row, column)
  local _, editing = place.at(rules, row, column)
  local around = context_at(rules, row, { column = column })
  for _, mark in ipairs(marks.in_text(vim.fn.getline(row), { editing, rules.editing[vim.bo.filetype] })) do
    local counts_in = mark.column + mark.width > column and context_at(rules, row, mark)
    if counts_in and not mark.pair and mark.column <= column then
      -- Neovim's own key knows the ends of a block comment.
      return nil
    elseif mark.pair and (counts_in == 'code' or counts_in == around) then
      return mark, counts_in or nil
    end
  end
end

---@return integer[]? cursor
local function partner()
  local rules = require('shine.syntax').rules()
  if not rules or vim.fn.col('$') > MAX_LINE_BYTES then
    return nil
  end
  local deadline, from = vim.uv.hrtime() + MAX_MILLISECONDS * 1e6, vim.fn.line('.')
  local start, counts_in = start_at(rules, from, vim.fn.col('.'))
  if not start then
    return nil
  end
  local only =
    { { brackets = { not start.block and start.pair or nil }, blocks = { start.block and start.pair or nil } } }
  local depth, step = 1, start.step
  for row = from, step == 1 and vim.fn.line('$') or 1, step do
    local text, counted = vim.fn.getline(row), {}
    if #text > MAX_LINE_BYTES then
      return nil
    end
    -- Contexts are read from left to right, which alone is fast.
    for _, mark in ipairs(marks.in_text(text, only)) do
      if vim.uv.hrtime() > deadline then
        return nil
      end
      local ahead = row ~= from or (mark.column - start.column) * step > 0
      counted[#counted + 1] = ahead and context_at(rules, row, mark) == counts_in and mark or nil
    end
    for index = step == 1 and 1 or #counted, step == 1 and #counted or 1, step do
      depth = depth + counted[index].step * step
      if depth == 0 then
        return { row, counted[index].column - 1 }
      end
    end
  end
end

function M.jump()
  local cursor = found or partner()
  found = nil
  if cursor then
    vim.cmd("normal! m'")
    vim.api.nvim_win_set_cursor(0, cursor)
    if vim.o.foldopen:find('percent') then
      vim.cmd('normal! zv')
    end
  end
end

---@return string
local function keys()
  found = vim.v.count == 0 and partner() or nil
  -- With an operator, `v` makes the motion take in the bracket.
  return found and (vim.fn.mode(true) == 'no' and 'v' or '') .. JUMP or '%'
end

---Maps `%` in the current buffer, unless the user or a plugin other than matchit has.
function M.map()
  for _, mode in ipairs({ 'n', 'x', 'o' }) do
    local mapped = vim.fn.maparg('%', mode, false, true)
    if not mapped.lhs or vim.startswith(mapped.rhs or '', '<Plug>(Matchit') then
      vim.keymap.set(mode, '%', keys, { buffer = true, expr = true, desc = 'Shine editing: matching bracket' })
    end
  end
end

return M
