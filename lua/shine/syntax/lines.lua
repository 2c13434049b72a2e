-- Reads a line for indenting: its code without comments, and the brackets and blocks that it leaves open or closes.
local marks = require('shine.syntax.marks')
local place = require('shine.syntax.place')

local M = {}

---A longer line is taken to be data, and to open and close nothing.
local MAX_LENGTH = 1000

---@class shine.Line
---@field row integer
---@field code string Up to the comment that ends it.
---@field editing shine.Editing Of the language that it starts in.
---@field within? string The context of the string or comment that it starts inside.
---@field opens integer
---@field closes integer Of those opened on earlier lines.
---@field starts_closing boolean

---The context of the token that is still open at the end of a line.
---@param rules shine.Rules
---@param row integer
---@return string
local function left_open(rules, row)
  return row > 0 and place.at(rules, row, #vim.fn.getline(row) + 1) or 'code'
end

---@param rules shine.Rules
---@param row integer
---@return shine.Line
function M.read(rules, row)
  local text = vim.fn.getline(row)
  text = #text > MAX_LENGTH and 'data' or text
  local first = place.first_column(text)
  local carried = left_open(rules, row - 1)
  local within = place.is_literal(carried) and carried == place.at(rules, row, 1) and carried or nil
  local _, editing = place.at(rules, row, first)
  local line = { row = row, code = text, editing = editing, within = within, opens = 0, closes = 0 }
  local comment = within == 'comment' and 1 or nil
  for _, mark in ipairs(marks.in_text(text, { editing, rules.editing[vim.bo.filetype] })) do
    local context, language = place.at(rules, row, mark.column)
    -- Brackets count in plain code only, and blocks only as tokens: "a <b" opens no element.
    local counts = not place.is_literal(context) and (context ~= language.plain) == mark.block
    if context == 'comment' then
      comment = comment or mark.column
    elseif counts and mark.step == 1 then
      line.opens, comment = line.opens + 1, nil
    elseif counts and mark.step == -1 then
      local side = line.opens > 0 and 'opens' or 'closes'
      line[side], comment = line[side] + (line.opens > 0 and -1 or 1), nil
      line.starts_closing = line.starts_closing or mark.column == first
    end
  end
  if comment and place.at(rules, row, math.max(#text, 1)) == 'comment' then
    line.code = text:sub(1, comment - 1)
  end
  if carried == 'tag' and line.closes == 0 and left_open(rules, row) ~= 'tag' then
    -- The last of a tag's lines: what follows goes by the first, however the attributes are aligned.
    line.closes, line.opens = 1, line.opens + 1
  end
  return line
end

return M
