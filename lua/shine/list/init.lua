-- What git's buffers share: one of each kind for a repository, which keeps itself up to date.
local command = require('shine.command')

local M = {}

-- Drawing gives way to the user after this long. A list that is written at once is also drawn at once.
local SLICE_NS = 10e6
local LINES_AT_ONCE = 2000

---@class shine.git.Kind
---@field name string
---@field filetype string
---@field keys fun(list: shine.git.List): shine.Key[]
---@field words fun(list: shine.git.List): string[] The command that gives a fresh view.
---@field lines fun(list: shine.git.List, pause: fun()): string[] Long work calls `pause` now and then.
---@field title fun(list: shine.git.List): string, string? The window's title and its hint.
---@field identity? fun(line: string): string? What the cursor stays on, when its line moves.
---@field below? boolean It opens below the current window, not at the top.
---@field wraps? boolean The end of a line matters too much to be cut off.

---@class shine.git.List
---@field buf integer
---@field root string
---@field kind shine.git.Kind
---@field view table What the host last gave.
---@field state table The kind's own.
---@field drawing? thread
---@field asking? boolean
---@field stale? boolean
---@field start_on? integer The cursor's line, until the first drawing.

---@type table<string, shine.git.List>
local lists = {}

---The line that is like one that was at `row`, the nearest if there are several.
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

---@param list shine.git.List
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

---Draws the view, in slices if that takes long. A later drawing takes over.
---@param list shine.git.List
function M.draw(list)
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

---Closes a buffer that opened in a window of its own, and goes back to where the user came from.
---@param buf integer
function M.dismiss(buf)
  if not vim.api.nvim_buf_is_valid(buf) then
    return
  end
  local back = vim.api.nvim_get_current_buf() == buf and vim.b[buf].shine_came_from
  vim.api.nvim_buf_delete(buf, { force = true })
  if back then
    vim.fn.win_gotoid(back)
  end
end

---Asks the host again. Requests that come meanwhile become one more.
---@param list shine.git.List
function M.refresh(list)
  list.stale = list.asking
  if list.asking then
    return
  end
  list.asking = true
  local asked_about = list.view
  command.run(list.kind.words(list), { file = list.root }, function(err, view)
    list.asking = false
    if not vim.api.nvim_buf_is_valid(list.buf) then
      return
    elseif list.stale or list.view ~= asked_about then
      return M.refresh(list)
    elseif err and err.code == 'no-change' then
      M.dismiss(list.buf)
    elseif err then
      command.report(err)
    else
      list.view = view
      M.draw(list)
    end
  end)
end

---Runs a git command on the list's repository, as if it were typed.
---@param list shine.git.List
---@param words string[]
---@param paths? string[] Rows, as they are shown.
function M.run(list, words, paths)
  local line = vim.list_extend({ 'git' }, words)
  if paths then
    vim.list_extend(vim.list_extend(line, { '--listed', '--' }), paths)
  end
  command.typed(line, { file = list.root })
end

---Shows a buffer in a new window. The cursor moves there unless the user is typing.
---@param buf integer
---@param below boolean? Below the current window, not at the top.
---@param height integer
---@return integer win
function M.split(buf, below, height)
  -- One window at the top and one below it is all that a small screen can spare.
  for _, list in pairs(lists) do
    if list.buf ~= buf and (list.kind.below or not below) and vim.fn.bufwinid(list.buf) ~= -1 then
      M.dismiss(list.buf)
    end
  end
  local from = vim.api.nvim_get_current_win()
  local beside = below and vim.fn.win_gettype(from) == ''
  local place = { split = beside and 'below' or 'above', win = beside and from or -1 }
  local kept = vim.api.nvim_win_get_height(from)
  local win = vim.api.nvim_open_win(buf, vim.api.nvim_get_mode().mode:find('^[iRct]') == nil, place)
  if beside and vim.wo[from].winfixheight then
    vim.api.nvim_win_set_height(from, kept)
  end
  vim.api.nvim_win_set_height(win, height)
  vim.b[buf].shine_came_from = from
  local options = vim.wo[win][0]
  options.number, options.relativenumber, options.list = false, false, false
  options.signcolumn, options.foldcolumn, options.foldenable = 'no', '0', false
  options.diff, options.scrollbind, options.cursorbind = false, false, false
  return win
end

---@param kind shine.git.Kind
---@param root string
---@return shine.git.List?
function M.find(kind, root)
  return lists[kind.name .. root]
end

---@param kind shine.git.Kind
---@param view {root: string}
---@return shine.git.List
local function create(kind, view)
  local buf, id = vim.api.nvim_create_buf(false, true), kind.name .. view.root
  local list = { buf = buf, root = view.root, kind = kind, view = view, state = {} }
  lists[id] = list
  vim.api.nvim_buf_set_name(buf, ('shine://git/%s/%s'):format(kind.name, view.root:gsub('^/', ''):gsub('%c', '?')))
  vim.bo[buf].bufhidden, vim.bo[buf].undolevels, vim.bo[buf].modeline = 'wipe', -1, false
  vim.b[buf].shine_root = view.root
  local function refresh()
    M.refresh(list)
  end
  local function close()
    M.dismiss(buf)
  end
  require('shine.keys').set(
    buf,
    vim.list_extend(kind.keys(list), { { 'r', 'Refresh', refresh }, { 'q', 'Close', close } })
  )
  local group = vim.api.nvim_create_augroup('shine.git.' .. buf, {})
  vim.api.nvim_create_autocmd({ 'BufWritePost', 'FocusGained', 'ShellCmdPost' }, { group = group, callback = refresh })
  vim.api.nvim_create_autocmd('User', { group = group, pattern = 'ShineGitChanged', callback = refresh })
  vim.api.nvim_create_autocmd({ 'BufReadCmd', 'BufEnter' }, {
    group = group,
    buffer = buf,
    callback = function(event)
      if event.event == 'BufReadCmd' then
        M.draw(list)
        vim.bo[buf].filetype = kind.filetype
      end
      if not list.start_on then
        refresh()
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buf,
    callback = function()
      lists[id] = nil
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  return list
end

---Shows a view in the list of its kind, and moves there.
---@param kind shine.git.Kind
---@param view {root: string}
---@param count integer About how many lines it has.
---@param first integer The line to start on.
function M.show(kind, view, count, first)
  local list = M.find(kind, view.root) or create(kind, view)
  local win = vim.fn.bufwinid(list.buf)
  list.view = view
  if win == -1 then
    list.start_on = first
    win = M.split(list.buf, kind.below, math.max(math.min(count + 1, math.floor(vim.o.lines * 0.45)), 6))
    local options = vim.wo[win][0]
    options.spell, options.cursorline, options.winfixheight = false, true, not kind.below
    options.wrap, options.breakindent, options.breakindentopt = kind.wraps == true, true, 'shift:5'
    vim.bo[list.buf].filetype = kind.filetype
  elseif vim.api.nvim_get_mode().mode == 'n' then
    vim.api.nvim_set_current_win(win)
  end
  M.draw(list)
end

return M
