-- A read-only buffer of rows that keeps itself up to date. There is one for each kind and folder.
local command = require('shine.command')

local M = {}

-- Rows that stream in are drawn at most this often.
local STREAM_MS = 80
local SIDE_WIDTH = 44

---@class shine.Row
---@field id? string Lets the cursor follow a row that moves.

---@class shine.ListKind
---@field name string The buffer is shine://NAME/FOLDER.
---@field filetype string
---@field keys fun(list: shine.List): shine.Key[] Its keys besides `r`, `q` and `g?`.
---@field words? fun(list: shine.List): string[] The command that gives a fresh view, if it can change.
---@field event? string|string[] The `User` event after which that command runs, as it does after a save.
---@field reload? fun(list: shine.List) What `r` does in a list without `words`, which never refreshes by itself.
---@field closes_on? string The code of that command's error when nothing is left to show.
---Gives the lines, what each stands for, and how many at the top are drawn already. Long work calls `pause` now and then.
---@field lines fun(list: shine.List, pause: fun()): string[], any[]?, integer?
---@field chunks? fun(list: shine.List, row: any): shine.Chunk[] A row's line in coloured pieces.
---@field drawn? fun(list: shine.List) Called after each drawing.
---@field more? fun(list: shine.List) Called when the end of the list is about to come on screen.
---@field title fun(list: shine.List): string, string? The window's title and its hint.
---@field identity? fun(line: string): string? A line's id, in a list that keeps no rows.
---@field below? boolean It opens below the current window, not at the top.
---@field side? boolean It opens at the left, in the screen's full height.
---@field open? fun(list: shine.List): integer Opens its window in a place of its own.
---@field wraps? boolean Long lines wrap.

---@class shine.List
---@field buf integer
---@field root string
---@field kind shine.ListKind
---@field view table What the host last gave.
---@field state table For the kind's own use, such as a selection.
---@field rows any[] What each line stands for, if the kind says.
---@field go_to? string The id of the row that the next drawing puts the cursor on.
---@field due? boolean
---@field drawing? thread
---@field asking? boolean
---@field stale? boolean
---@field start_on? integer The cursor's line, until the first drawing.

---@type table<string, shine.List>
local lists = {}

M.draw = require('shine.list.draw')

---Draws a view that is changing in place. Many calls cause one drawing, and none cuts a drawing short.
---@param list shine.List
function M.draw_soon(list)
  if list.due then
    return
  end
  list.due = true
  vim.defer_fn(function()
    list.due = false
    if vim.api.nvim_buf_is_valid(list.buf) then
      (list.drawing and M.draw_soon or M.draw)(list)
    end
  end, STREAM_MS)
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

---Asks the host again. All the requests that come meanwhile cause one more refresh.
---@param list shine.List
function M.refresh(list)
  list.stale = list.asking
  if list.asking or not list.kind.words then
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
    elseif err and err.code == list.kind.closes_on then
      M.dismiss(list.buf)
    elseif err then
      command.report(err)
    else
      list.view = view
      M.draw(list)
    end
  end)
end

---Shows a buffer in a new window without a file's margins. The cursor moves there unless the user is typing.
---@param buf integer
---@param place vim.api.keyset.win_config
---@return integer win
function M.open_window(buf, place)
  vim.b[buf].shine_came_from = vim.api.nvim_get_current_win()
  local win = vim.api.nvim_open_win(buf, vim.api.nvim_get_mode().mode:find('^[iRct]') == nil, place)
  local options = vim.wo[win][0]
  options.number, options.relativenumber, options.list = false, false, false
  options.signcolumn, options.foldcolumn, options.foldenable = 'no', '0', false
  options.diff, options.scrollbind, options.cursorbind = false, false, false
  return win
end

---Shows a buffer at the left, in place of a list that is there.
---@param buf integer
---@return integer win
local function open_at_side(buf)
  for _, list in pairs(lists) do
    if list.buf ~= buf and list.kind.side and vim.fn.bufwinid(list.buf) ~= -1 then
      M.dismiss(list.buf)
    end
  end
  local win =
    M.open_window(buf, { split = 'left', win = -1, width = math.min(SIDE_WIDTH, math.floor(vim.o.columns / 2)) })
  vim.wo[win][0].winfixwidth = true
  return win
end

---Shows a buffer in a new window above or below the others.
---@param buf integer
---@param below boolean? Below the current window, or all the panes of a diff, and not at the top.
---@param height integer
---@return integer win
function M.split(buf, below, height)
  -- One window at the top and one below it is all that a small screen can spare.
  for _, list in pairs(lists) do
    local in_the_way = not list.kind.side and (list.kind.below or not below)
    if list.buf ~= buf and in_the_way and vim.fn.bufwinid(list.buf) ~= -1 then
      M.dismiss(list.buf)
    end
  end
  local from = vim.api.nvim_get_current_win()
  below = below and vim.fn.win_gettype(from) == ''
  -- The panes of a diff are narrow, and must stay level.
  local beside = below and not vim.wo[from].diff
  local place = { split = below and 'below' or 'above', win = beside and from or -1 }
  local kept = vim.api.nvim_win_get_height(from)
  local win = M.open_window(buf, place)
  if beside and vim.wo[from].winfixheight then
    vim.api.nvim_win_set_height(from, kept)
  end
  vim.api.nvim_win_set_height(win, height)
  return win
end

---@param kind shine.ListKind
---@param root string
---@return shine.List?
function M.find(kind, root)
  return lists[kind.name .. root]
end

---Closes the list of a kind, so that the next one starts afresh.
---@param kind shine.ListKind
---@param root string
function M.close(kind, root)
  local list = M.find(kind, root)
  if list then
    M.dismiss(list.buf)
  end
end

---@param kind shine.ListKind
---@param view {root: string}
---@return shine.List
local function create(kind, view)
  local buf, id = vim.api.nvim_create_buf(false, true), kind.name .. view.root
  local list = { buf = buf, root = view.root, kind = kind, view = view, state = {}, rows = {} }
  lists[id] = list
  vim.api.nvim_buf_set_name(buf, ('shine://%s/%s'):format(kind.name, view.root:gsub('^/', ''):gsub('%c', '?')))
  vim.bo[buf].bufhidden, vim.bo[buf].undolevels, vim.bo[buf].modeline = 'wipe', -1, false
  vim.b[buf].shine_root = view.root
  local function refresh()
    (kind.reload or M.refresh)(list)
  end
  local function close()
    M.dismiss(buf)
  end
  local keys = kind.keys(list)
  keys[#keys + 1] = (kind.words or kind.reload) and { 'r', 'Refresh', refresh } or nil
  require('shine.keys').set(buf, keys, close)
  local group = vim.api.nvim_create_augroup('shine.list.' .. buf, {})
  if kind.words then
    local events = { 'BufWritePost', 'FocusGained', 'ShellCmdPost' }
    vim.api.nvim_create_autocmd(events, { group = group, callback = refresh })
  end
  if kind.event then
    vim.api.nvim_create_autocmd('User', { group = group, pattern = kind.event, callback = refresh })
  end
  vim.api.nvim_create_autocmd({ 'BufReadCmd', 'BufEnter' }, {
    group = group,
    buffer = buf,
    callback = function(event)
      if event.event == 'BufReadCmd' then
        M.draw(list)
        vim.bo[buf].filetype = kind.filetype
      end
      if kind.words and not list.start_on then
        refresh()
      end
    end,
  })
  if kind.chunks then
    require('shine.list.colours')(list)
  end
  if kind.more then
    vim.api.nvim_create_autocmd({ 'CursorMoved', 'WinScrolled' }, {
      group = group,
      callback = function()
        local win = vim.fn.bufwinid(buf)
        if win ~= -1 and vim.api.nvim_buf_line_count(buf) - vim.fn.line('w$', win) < vim.o.lines then
          kind.more(list)
        end
      end,
    })
  end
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
---@param kind shine.ListKind
---@param view {root: string}
---@param count integer About how many lines it has.
---@param first integer The line to start on.
---@return shine.List
function M.show(kind, view, count, first)
  local list = M.find(kind, view.root) or create(kind, view)
  local win = vim.fn.bufwinid(list.buf)
  list.view = view
  if win == -1 then
    list.start_on = first
    local height = math.max(math.min(count + 1, math.floor(vim.o.lines * 0.45)), 6)
    win = kind.open and kind.open(list) or kind.side and open_at_side(list.buf) or M.split(list.buf, kind.below, height)
    local options = vim.wo[win][0]
    options.spell, options.cursorline, options.winfixheight = false, true, not (kind.below or kind.side or kind.open)
    options.wrap, options.breakindent, options.breakindentopt = kind.wraps == true, true, 'shift:5'
    vim.bo[list.buf].filetype = kind.filetype
  elseif vim.api.nvim_get_mode().mode == 'n' then
    vim.api.nvim_set_current_win(win)
  end
  M.draw(list)
  return list
end

return M
