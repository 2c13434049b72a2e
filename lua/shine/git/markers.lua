-- Finds the conflicts in a buffer's lines, by the rules of `src/features/git/conflicts/markers.ts`, and their sides.
local M = {}

---@class shine.git.Block The lines of a conflict's markers.
---@field start integer
---@field base? integer
---@field middle integer
---@field stop integer

-- selene: allow(incorrect_standard_library_use)
local diff = vim.text.diff or vim.diff ---@diagnostic disable-line: deprecated

---@param line string
---@param size integer
---@return string?
local function marker_of(line, size)
  local char, rest = line:match('^[<|=>]'), line:sub(size + 1)
  local ends = rest == '' or rest == '\r' or (char ~= '=' and rest:find('^ '))
  return char and ends and line:sub(1, size) == char:rep(size) and char or nil
end

---@param lines string[]
---@param size integer
---@return shine.git.Block[]
function M.find(lines, size)
  local blocks, open = {}, nil
  for number, line in ipairs(lines) do
    local kind = marker_of(line, size)
    if kind == '<' then
      open = { start = number }
    elseif kind == '>' then
      if open and open.middle then
        open.stop = number
        table.insert(blocks, open)
      end
      open = nil
    elseif open and not open.middle then
      open.middle = kind == '=' and number or nil
      open.base = open.base or (kind == '|' and number or nil)
    end
  end
  return blocks
end

---Git's default style leaves the base out. It is what the base has between the lines around the conflict.
---@param lines string[]
---@param blocks shine.git.Block[]
---@param base string[]
---@return string[][] For each block.
function M.bases(lines, blocks, base)
  local outline, block_at, found, from = {}, {}, {}, 1
  for index, block in ipairs(blocks) do
    vim.list_extend(outline, lines, from, block.start - 1)
    table.insert(outline, lines[block.start])
    block_at[#outline], from = index, block.stop + 1
    found[index] = block.base and vim.list_slice(lines, block.base + 1, block.middle - 1)
  end
  vim.list_extend(outline, lines, from)
  local function text(list)
    return #list > 0 and table.concat(list, '\n') .. '\n' or ''
  end
  local hunks = diff(text(base), text(outline), { result_type = 'indices' }) --[[@as integer[][] ]]
  for _, hunk in ipairs(hunks) do
    local replaced = vim.list_slice(base, hunk[1], hunk[1] + hunk[2] - 1)
    for number = hunk[3], hunk[3] + hunk[4] - 1 do
      local index = block_at[number]
      if index and not found[index] then
        -- Where git has split one change in several conflicts, the first takes all of its base.
        found[index], replaced = replaced, {}
      end
    end
  end
  return found
end

---@param lines string[]
---@param block shine.git.Block
---@param side 'ours'|'theirs'|'both'
---@return string[]
function M.side(lines, block, side)
  local ours = vim.list_slice(lines, block.start + 1, (block.base or block.middle) - 1)
  local theirs = vim.list_slice(lines, block.middle + 1, block.stop - 1)
  return side == 'ours' and ours or side == 'theirs' and theirs or vim.list_extend(ours, theirs)
end

return M
