-- Lines the panes up and colours them. Diff mode alone cannot put a side beside its half of a conflict.
-- Only what is near the screen is drawn, so a key costs the same among any number of conflicts.
local sideways = require('shine.git.merge.sideways')
local take = require('shine.git.merge.take')
local words = require('shine.git.merge.words')

local M = {}

local GROUPS = {
  ShineMergeOurs = 'DiffAdd',
  ShineMergeTheirs = 'DiffAdd',
  ShineMergeWord = 'DiffText',
  ShineMergeRemoved = 'DiagnosticUnderlineError',
  ShineMergeMarker = 'DiagnosticError',
  ShineMergeSettled = 'DiagnosticOk',
  ShineMergeFiller = 'NonText',
}
local LINE_GROUPS = { ours = 'ShineMergeOurs', theirs = 'ShineMergeTheirs' }

M.namespace = vim.api.nvim_create_namespace('shine.git.merge')

---The panes hide diff mode's own colours, which compare them with each other and not with the base.
function M.set_colours()
  for group, link in pairs(GROUPS) do
    vim.api.nvim_set_hl(0, group, { link = link, default = true })
    local colours = vim.api.nvim_get_hl(0, { name = group, link = false }) --[[@as vim.api.keyset.highlight]]
    colours.default = nil
    vim.api.nvim_set_hl(M.namespace, group, colours)
  end
  for _, group in ipairs({ 'DiffAdd', 'DiffChange', 'DiffText', 'DiffTextAdd' }) do
    vim.api.nvim_set_hl(M.namespace, group, {})
  end
end

---How far down a hunk's lines in the result a version starts.
---@param model shine.merge.Model
---@param index integer
---@param pane shine.merge.Pane
---@return integer
local function offset_of(model, index, pane)
  local state, from, to = model:state(index), model:range(index, pane)
  if pane == 'result' or pane == 'base' then
    return 0
  elseif state.halves then
    return pane == 'ours' and 1 or state.halves.middle
  end
  local own, spare = model.versions[pane], #state.lines - (to - from)
  local function is_at(offset)
    return state.lines[offset + 1] == own[from + 1]
      and vim.deep_equal(vim.list_slice(state.lines, offset + 1, offset + to - from), vim.list_slice(own, from + 1, to))
  end
  return spare > 0 and not is_at(0) and is_at(spare) and spare or 0
end

---@class shine.merge.Canvas One pane, around the screen.
---@field buf integer
---@field origin integer The line that the first drawn hunk starts on.
---@field gaps {[1]: integer, [2]: integer}[] A line, and how many filler lines are above it.

---A line's row, counted with the filler lines from the first drawn hunk.
---@param canvas shine.merge.Canvas
---@param line integer
---@return integer
local function row_of(canvas, line)
  local row = line - canvas.origin
  for _, gap in ipairs(canvas.gaps) do
    row = row + (gap[1] <= line and gap[2] or 0)
  end
  return row
end

---The first line on or below a row.
---@param canvas shine.merge.Canvas
---@param row integer
---@return integer
local function line_at(canvas, row)
  local line = row + canvas.origin
  for _, gap in ipairs(canvas.gaps) do
    line = line >= gap[1] and math.max(line - gap[2], gap[1]) or line
  end
  return math.max(math.min(line, vim.api.nvim_buf_line_count(canvas.buf) - 1), 0)
end

---@param buf integer
---@param line integer
---@param column integer
---@param mark vim.api.keyset.set_extmark
local function put(buf, line, column, mark)
  mark.strict = false
  vim.api.nvim_buf_set_extmark(buf, M.namespace, line, column, mark)
end

---Colours what a side changed, where a buffer has its lines from `start` on.
---@param model shine.merge.Model
---@param hunk shine.merge.Hunk
---@param side 'ours'|'theirs'
---@param buf integer
---@param start integer
---@param near integer[] The first and last line that matter.
local function colour_side(model, hunk, side, buf, start, near)
  local own = words.of(model, hunk, side)
  for line = math.max(start, near[1]), math.min(start + hunk[side][2] - hunk[side][1] - 1, near[2]) do
    if own.lines[line - start + 1] then
      put(buf, line, 0, { end_row = line + 1, hl_group = LINE_GROUPS[side], hl_eol = true, priority = 10 })
      for _, word in ipairs(own.words[line - start + 1]) do
        put(
          buf,
          line,
          word[1],
          { end_col = word[2], hl_group = word.removed and 'ShineMergeRemoved' or 'ShineMergeWord' }
        )
      end
    end
  end
end

---@param model shine.merge.Model
---@param index integer
---@param near integer[]
local function colour_result(model, index, near)
  local hunk, state, from = model.hunks[index], model:state(index), model.from[index]
  for side in pairs(LINE_GROUPS) do
    local own, offset = model:version(hunk, side), offset_of(model, index, side)
    if vim.deep_equal(own, vim.list_slice(state.lines, offset + 1, offset + #own)) then
      colour_side(model, hunk, side, model.buf, from + offset, near)
    end
  end
  local halves = state.halves
  for _, at in ipairs(halves and { 1, #halves.ours + 2, halves.middle, #state.lines } or {}) do
    put(model.buf, from + at - 1, 0, { end_row = from + at, hl_group = 'ShineMergeMarker' })
  end
end

---Draws the hunks around a line of one pane.
---@param model shine.merge.Model
---@param wins table<shine.merge.Pane, integer>
---@param leader shine.merge.Pane
---@param around integer
---@return table<shine.merge.Pane, shine.merge.Canvas>
local function draw(model, wins, leader, around)
  local reach, canvases = 2 * vim.o.lines, {}
  local first = math.max(model:first_after(leader, around - reach) - 1, 1)
  local last = math.min(model:first_after(leader, around + reach), #model.hunks)
  for pane, win in pairs(wins) do
    local origin = last > 0 and model:range(first, pane) or 0
    canvases[pane] = { buf = vim.api.nvim_win_get_buf(win), origin = origin, gaps = {} }
    vim.api.nvim_buf_clear_namespace(canvases[pane].buf, M.namespace, 0, -1)
  end
  local filler = { { ('-'):rep(vim.o.columns), 'ShineMergeFiller' } }
  local function add_gap(canvas, line, count, heading)
    if count > 0 then
      table.insert(canvas.gaps, { line, count })
      local is_above, lines = line < vim.api.nvim_buf_line_count(canvas.buf), {}
      for at = 1, count do
        lines[at] = at == 1 and heading or filler
      end
      put(canvas.buf, is_above and line or line - 1, 0, { virt_lines = lines, virt_lines_above = is_above })
    end
  end
  for index = first, last do
    local is_settled = model.hunks[index].conflict and not model:state(index).open
    -- A settled conflict has a heading in the place of its first marker.
    local top = is_settled and 1 or 0
    local heading = is_settled and { { '✓ ' .. select(2, take.chosen(model, index)), 'ShineMergeSettled' } } or nil
    local height = 0
    for pane in pairs(wins) do
      local from, to = model:range(index, pane)
      height = math.max(height, top + offset_of(model, index, pane) + to - from)
    end
    for pane, canvas in pairs(canvases) do
      local above, from, to = top + offset_of(model, index, pane), model:range(index, pane)
      local below = height - above - (to - from)
      add_gap(canvas, from, from == to and height or above, pane == 'result' and heading or nil)
      add_gap(canvas, to, from < to and below or 0)
    end
  end
  for pane, canvas in pairs(canvases) do
    local middle = line_at(canvas, row_of(canvases[leader], around))
    local near = { middle - reach, middle + reach }
    for index = first, pane ~= 'base' and last or 0 do
      if pane == 'result' then
        colour_result(model, index, near)
      else
        colour_side(model, model.hunks[index], pane --[[@as 'ours']], canvas.buf, model:range(index, pane), near)
      end
    end
  end
  return canvases
end

---Draws around one pane's cursor, and scrolls the others to the same rows. Each side scrolls sideways to its changed
---words; once the user has scrolled sideways, all panes follow that.
---@param model shine.merge.Model
---@param wins table<shine.merge.Pane, integer>
---@param leader shine.merge.Pane
---@param how? 'centre'|'moved'|'scrolled' A key has put the cursor on a conflict, which `centre` also brings to the
---middle of the screen; or the user has just scrolled.
function M.show(model, wins, leader, how)
  local at = vim.api.nvim_win_get_cursor(wins[leader])[1] - 1
  local canvases, hunk, spots = draw(model, wins, leader, at), sideways.conflict_at(model, leader, at), {}
  local own = canvases[leader]
  local cursor = row_of(own, at)
  for side in pairs(hunk and LINE_GROUPS or {}) do
    ---@cast hunk -nil
    -- The sides stand one above the other, so from one of them the line to compare is not the one beside it.
    local line = leader == 'result' and line_at(canvases[side], cursor) or hunk[side][1] + at - hunk[leader][1]
    spots[side] = sideways.find(model, hunk, side, wins[side], line)
  end
  spots.base = spots.ours or spots.theirs
  local spot = spots[leader]
  local view = vim.api.nvim_win_call(wins[leader], function()
    if spot and spot.line == at and (how == 'centre' or how == 'moved') then
      vim.fn.winrestview(sideways.view(at, spot.leftcol))
    end
    if how == 'centre' then
      local row =
        math.max(row_of(own, vim.fn.line('.') - 1) - math.floor((vim.fn.winheight(0) - 1) / 2), row_of(own, -1) + 1)
      local line = line_at(own, row)
      vim.fn.winrestview({ topline = line + 1, topfill = row_of(own, line) - row })
    elseif how ~= 'scrolled' and vim.fn.line('w0') == 1 then
      -- Neovim shows nothing above the first line by itself.
      vim.fn.winrestview({ topfill = row_of(own, 0) - row_of(own, -1) - 1 })
    end
    -- Scrolls the cursor into view.
    vim.fn.winline()
    return vim.fn.winsaveview()
  end)
  local top = row_of(own, view.topline - 1) - view.topfill
  local is_by_user = view.leftcol > 0 and not (spot and spot.leftcol == view.leftcol)
  for pane, canvas in pairs(canvases) do
    if pane ~= leader then
      vim.api.nvim_win_call(wins[pane], function()
        -- The base is lower than the others, so it may have to start further down.
        local bottom = vim.fn.winheight(0) - 1
        local start = pane == 'base' and math.max(top, cursor - math.floor(bottom / 2)) or top
        local topline, line = line_at(canvas, start), line_at(canvas, cursor)
        if row_of(canvas, line) > start + bottom then
          line = math.max(line - 1, topline)
        end
        local topfill = math.max(row_of(canvas, topline) - start, 0)
        local leftcol = is_by_user and view.leftcol or spots[pane] and spots[pane].leftcol or 0
        local place = { topline = topline + 1, topfill = topfill }
        vim.fn.winrestview(vim.tbl_extend('error', place, sideways.view(line, leftcol)))
      end)
    end
  end
end

return M
