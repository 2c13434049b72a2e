-- Finds how far a side must scroll sideways to show what it changed in the conflict at the cursor.
local words = require('shine.git.merge.words')

local M = {}

---@class shine.merge.Spot A changed word that is beyond its pane's edge.
---@field line integer From 0.
---@field leftcol integer What shows it, after some of the text before it.

---The conflict on a line, or in the gap above it.
---@param model shine.merge.Model
---@param pane shine.merge.Pane
---@param line integer
---@return shine.merge.Hunk?
function M.conflict_at(model, pane, line)
  for index = model:first_after(pane, line - 1), math.min(model:first_after(pane, line), #model.hunks) do
    local from, to = model:range(index, pane)
    if model.hunks[index].conflict and from <= line and line < math.max(to, from + 1) then
      return model.hunks[index]
    end
  end
end

---@param win integer
---@return integer
local function text_width(win)
  local info = vim.fn.getwininfo(win)[1]
  return info.width - info.textoff
end

---The first changed word of a side's line, or of the nearest line that has one. Nothing, if it needs no scrolling.
---@param model shine.merge.Model
---@param hunk shine.merge.Hunk
---@param side 'ours'|'theirs'
---@param win integer
---@param line integer
---@return shine.merge.Spot?
function M.find(model, hunk, side, win, line)
  local changed, nearest, word = words.of(model, hunk, side).words, nil, nil
  for at = hunk[side][1], hunk[side][2] - 1 do
    local own = changed[at - hunk[side][1] + 1]
    if own and own[1] and (not nearest or math.abs(at - line) < math.abs(nearest - line)) then
      nearest, word = at, own[1]
    end
  end
  local width = text_width(win)
  if not word or vim.fn.virtcol({ nearest + 1, word[2] }, false, win) <= width then
    return nil
  end
  local start = vim.fn.virtcol({ nearest + 1, word[1] + 1 }, true, win)[1] - 1
  return { line = nearest, leftcol = math.max(start - math.floor(width / 3), 0) }
end

---A place for the current window's cursor that Neovim need not scroll to. For a spot, that is its word.
---@param line integer
---@param leftcol integer
---@return {lnum: integer, col: integer, curswant: integer, leftcol: integer}
function M.view(line, leftcol)
  local column = leftcol > 0 and leftcol + math.floor(text_width(vim.api.nvim_get_current_win()) / 3) or 0
  local col = math.max(vim.fn.virtcol2col(0, line + 1, column + 1) - 1, 0)
  return { lnum = line + 1, col = col, curswant = column, leftcol = leftcol }
end

return M
