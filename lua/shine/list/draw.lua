-- Writes a list's lines in slices, so that a long list never blocks the editor. The cursor stays on its row.

-- Drawing gives way to the user after this long. A list of up to this many lines is drawn at once.
local SLICE_NS = 10e6
local LINES_AT_ONCE = 2000

---Finds the line with the same identity as `old`, nearest to `row`.
---@param identity fun(line: string): string?
---@param lines string[]
---@param old string
---@param row integer
---@param pause fun()
---@return integer
local function follow(identity, lines, old, row, pause)
  local wanted = identity(old)
  for distance = 0, wanted and math.max(#lines, row) or -1 do
    for _, at in ipairs({ row - distance, row + distance }) do
      if lines[at] and identity(lines[at]) == wanted then
        return at
      end
    end
    pause()
  end
  return row
end

---@param list shine.List
---@param pause fun(lines?: integer)
local function fill(list, pause)
  local buf, identity = list.buf, list.kind.identity
  local lines = list.kind.lines(list, pause)
  local win = vim.fn.win_findbuf(buf)[1]
  local cursor = win and vim.api.nvim_win_get_cursor(win) or { 1, 0 }
  local old = vim.api.nvim_buf_get_lines(buf, cursor[1] - 1, cursor[1], false)[1]
  local function move(row)
    if row ~= cursor[1] and vim.tbl_contains(vim.fn.win_findbuf(buf), win) then
      vim.api.nvim_win_set_cursor(win, { math.min(row, #lines), cursor[2] })
    end
  end
  require('shine.panel').set_title(buf, list.kind.title(list))
  for first = 1, #lines, LINES_AT_ONCE do
    pause(first > 1 and LINES_AT_ONCE or 0)
    local last = first + LINES_AT_ONCE - 1
    vim.bo[buf].modifiable = true
    vim.api.nvim_buf_set_lines(buf, first - 1, last >= #lines and -1 or last, false, vim.list_slice(lines, first, last))
    vim.bo[buf].modifiable = false
    if list.start_on then
      move(list.start_on)
      list.start_on, identity = nil, nil
    end
  end
  if identity then
    move(follow(identity, lines, old, cursor[1], pause))
  end
  for _, each in ipairs(vim.fn.win_findbuf(buf)) do
    -- A list that has shrunk to fit would otherwise keep its first lines scrolled away.
    if #lines < vim.api.nvim_win_get_height(each) then
      vim.api.nvim_win_call(each, function()
        vim.fn.winrestview({ topline = 1 })
      end)
    end
  end
end

---Draws the view, in slices if that takes long. A later drawing cancels it.
---@param list shine.List
return function(list)
  -- The first slice is the shortest, as it follows the decoding of the view and the opening of its window.
  local deadline, handled = 0, 0
  local drawing = coroutine.create(fill)
  list.drawing = drawing
  local function pause(lines)
    handled = handled + (lines or 1)
    if handled >= LINES_AT_ONCE then
      handled = 0
      if vim.uv.hrtime() > deadline then
        coroutine.yield()
        deadline = vim.uv.hrtime() + SLICE_NS
      end
    end
  end
  local function resume()
    if list.drawing ~= drawing or not vim.api.nvim_buf_is_valid(list.buf) then
      return
    end
    assert(coroutine.resume(drawing, list, pause))
    if coroutine.status(drawing) == 'dead' then
      list.drawing = nil
    else
      vim.defer_fn(resume, 0)
    end
  end
  resume()
end
