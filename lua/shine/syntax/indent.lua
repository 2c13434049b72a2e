-- One 'indentexpr' for every grammar. It goes by the lines just above, so its cost does not grow with the file.
local lines = require('shine.syntax.lines')

local M = {}

local KEEP = -1
---How many lines one answer may read closely. Past that, it settles for what it has.
local MAX_READS = 200

local indent = vim.fn.indent

---@class shine.Indenter
---@field rules shine.Rules
---@field known table<integer, shine.Line>
---@field reads integer
local Indenter = {}
Indenter.__index = Indenter

---@param row integer
---@return shine.Line
function Indenter:line(row)
  if not self.known[row] then
    self.known[row], self.reads = lines.read(self.rules, row), self.reads + 1
  end
  return self.known[row]
end

---@param line shine.Line
---@param kind 'after'|'hanging'|'unfinished'|'continuation'|'label'
---@return boolean
local function is(line, kind)
  local pattern = line.editing.indent[kind]
  return pattern ~= nil and vim.fn.match(line.code, '\\C' .. pattern) ~= -1
end

---The nearest line of code above, of those that are indented at most so far.
---@param row integer
---@param deepest? integer
---@return shine.Line?
function Indenter:above(row, deepest)
  row = vim.fn.prevnonblank(row - 1)
  while row > 0 and self.reads < MAX_READS do
    if (not deepest or indent(row) <= deepest) and self:line(row).code:find('%S') then
      return self:line(row)
    end
    row = vim.fn.prevnonblank(row - 1)
  end
end

---The line that opened the bracket or block in which a line ends. Deeper lines cannot be it, and are not read.
---@param line? shine.Line
---@return shine.Line?
function Indenter:opener(line)
  while line and line.opens == 0 do
    local start = self:start(line)
    line = self:above(start.row, start.opens == 0 and indent(start.row) - 1 or nil)
  end
  return line
end

---The line that opened the brackets and the string that this one closes, or else the line itself.
---@param line shine.Line
---@return shine.Line
function Indenter:start(line)
  local unopened = line.closes
  while unopened > 0 or line.within do
    local above = self:above(line.row, line.starts_closing and not line.within and indent(line.row) or nil)
    if not above then
      break
    end
    line, unopened = above, math.max(unopened - above.opens, 0) + above.closes
  end
  return line
end

---The first line of the expression, or with `whole` of the statement, that this line ends.
---@param line shine.Line
---@param whole? boolean
---@return shine.Line
function Indenter:beginning(line, whole)
  line = self:start(line)
  local above = self:above(line.row)
  while above and above.opens == 0 do
    if not (is(line, 'continuation') or is(above, 'unfinished') or whole and is(above, 'hanging')) then
      break
    end
    line = self:start(above)
    above = self:above(line.row)
  end
  return line
end

---Whether Enter has just brought an auto-closed bracket down, with what belongs inside it still to be typed.
---@param line shine.Line
---@param above shine.Line
---@return boolean
local function is_typing_before_closer(line, above)
  return vim.fn.mode() == 'i'
    and vim.fn.line('.') == line.row
    and vim.fn.col('.') <= #line.code:match('^%s*') + 1
    and (above.opens > 0 or above.code:find(',%s*$') ~= nil)
    and require('shine.syntax.pairs').handles_enter()
end

---Lines up a column of stars, and leaves any other layout to its writer.
---@param row integer
---@return integer
local function in_comment(row)
  local before = vim.fn.prevnonblank(row - 1)
  local above, text = vim.fn.getline(before), vim.fn.getline(row)
  if not text:find('^%s*%*') or text:find('^%s*%*%*') then
    return KEEP
  end
  return above:find('^%s*/%*') and indent(before) + 1 or above:find('^%s*%*') and indent(before) or KEEP
end

---@param row integer
---@return integer
function Indenter:indent(row)
  local line, step = self:line(row), vim.fn.shiftwidth()
  if line.within == 'comment' then
    return in_comment(row)
  end
  local above = self:above(row)
  if line.within or not above then
    return KEEP
  end
  local closing = line.starts_closing and not is_typing_before_closer(line, above)
  if closing or is(line, 'label') then
    local opener = self:opener(above)
    local outer = opener and indent(self:start(opener).row) or math.max(indent(above.row) - step, 0)
    return outer + (closing and 0 or step)
  elseif above.opens > 0 or is(above, 'after') then
    return indent(self:start(above).row) + step
  elseif is(above, 'hanging') then
    return indent(self:start(above).row) + (line.code:find('^%s*{') and 0 or step)
  elseif is(above, 'unfinished') or is(line, 'continuation') then
    return indent(self:beginning(above).row) + step
  end
  local depth, language = indent(self:beginning(above, true).row), line.editing
  -- Where nothing closes what `after` opens, the indent is all that ends a block, and must not be undone.
  local offside = language.indent.after and not language.indent.label and #language.blocks == 0
  return offside and line.code:find('%S') and math.min(indent(row), depth) or depth
end

---@param row integer
---@return integer
function M.get(row)
  local rules = require('shine.syntax').rules()
  return rules and setmetatable({ rules = rules, known = {}, reads = 0 }, Indenter):indent(row) or KEEP
end

return M
