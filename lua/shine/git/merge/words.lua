-- What a side changed from the base, line by line and word by word.
local M = {}

---@class shine.merge.Changes By the side's line, from 1.
---@field lines table<integer, true>
---@field words table<integer, {[1]: integer, [2]: integer, removed?: boolean}[]> Byte ranges. `removed` is beside lost words.

-- selene: allow(incorrect_standard_library_use)
local diff = require('shine.diff')
local MAX_WORD_BYTES = 40000

---@param old string[]
---@param new string[]
---@return integer[][]
local function compare(old, new)
  local function text(list)
    return #list > 0 and table.concat(list, '\n') .. '\n' or ''
  end
  return diff(text(old), text(new), { result_type = 'indices' }) --[[@as integer[][] ]]
end

---@param lines string[]
---@return string[] words
---@return integer[][] places The line of each, and its bytes.
local function split(lines)
  local words, places = {}, {}
  for row, line in ipairs(lines) do
    local at = line:find('%S')
    while at do
      local word = line:match('^[%w_\128-\255]+', at) or line:sub(at, at)
      words[#words + 1], places[#words + 1] = word, { row, at - 1, at - 1 + #word }
      at = line:find('%S', at + #word)
    end
  end
  return words, places
end

---@param base string[]
---@param side string[]
---@return shine.merge.Changes
local function find_changes(base, side)
  local found = { lines = {}, words = {} }
  for _, hunk in ipairs(compare(base, side)) do
    for row = hunk[3], hunk[3] + hunk[4] - 1 do
      found.lines[row], found.words[row] = true, {}
    end
  end
  if #table.concat(base) + #table.concat(side) > MAX_WORD_BYTES then
    return found
  end
  local words, places = split(side)
  for _, hunk in ipairs(compare((split(base)), words)) do
    local first, count = hunk[3], hunk[4]
    for at = first, first + count - 1 do
      local row, from, to = unpack(places[at])
      local own = found.words[row] or {}
      if at > first and #own > 0 and places[at - 1][1] == row then
        own[#own][2] = to
      else
        table.insert(own, { from, to })
      end
    end
    local beside = count == 0
      and (places[first] and found.lines[places[first][1]] and places[first] or places[first + 1])
    if beside and found.words[beside[1]] then
      table.insert(found.words[beside[1]], { beside[2], beside[3], removed = true })
    end
  end
  return found
end

---@type table<shine.merge.Hunk, table<string, shine.merge.Changes>>
local known = setmetatable({}, { __mode = 'k' })

---@param model shine.merge.Model
---@param hunk shine.merge.Hunk
---@param side 'ours'|'theirs'
---@return shine.merge.Changes
function M.of(model, hunk, side)
  known[hunk] = known[hunk] or {}
  known[hunk][side] = known[hunk][side] or find_changes(model:version(hunk, 'base'), model:version(hunk, side))
  return known[hunk][side]
end

return M
