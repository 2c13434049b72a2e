-- What the `editor` commands do. Edits change buffers and save nothing.
local buffers = require('shine.buffers')

local M = {}

---@class shine.Position
---@field line integer
---@field column integer In characters, from 1.

---@class shine.Edit
---@field file string
---@field from shine.Position
---@field to shine.Position
---@field lines string[]
---@field caret? shine.Position

---The window whose file the user is editing, also while the cursor is in a panel.
---@return integer?
local function file_window()
  local nearest = { vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#')) }
  return vim.iter(vim.list_extend(nearest, vim.api.nvim_tabpage_list_wins(0))):find(function(win)
    return win ~= 0 and buffers.file_of(vim.api.nvim_win_get_buf(win)) ~= nil
  end)
end

---A file that is only in a buffer so far counts too.
---@param file string
local function check_exists(file)
  if vim.fn.filereadable(file) == 0 and vim.fn.bufloaded(file) == 0 then
    error(file .. ' is no file that can be read. Check the path.', 0)
  end
end

---The row and byte column of a position, from 0. One past the end of its line or the buffer means that end.
---@param buf integer
---@param position shine.Position
---@return integer, integer
local function locate(buf, position)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(buf)) - 1
  local line = vim.api.nvim_buf_get_lines(buf, row, row + 1, true)[1]
  return row, position.line > row + 1 and #line or vim.str_byteindex(line, 'utf-32', position.column - 1, false)
end

---What tells this Neovim from others, for a command from a terminal.
---@return {cwd: string, files: string[], focused: integer, server: string}
function M.presence()
  return {
    cwd = vim.fn.getcwd(),
    files = vim.tbl_values(buffers.files()),
    focused = require('shine.extensions.attach').focused,
    server = vim.v.servername,
  }
end

---@param file string
---@param position? shine.Position
function M.go_to(file, position)
  check_exists(file)
  buffers.open(file, position)
end

function M.focus()
  local win = file_window()
  if win then
    vim.api.nvim_set_current_win(win)
  end
end

---Applies edits in order, after checking that all of them can be.
---@param edits shine.Edit[]
function M.apply(edits)
  for _, edit in ipairs(edits) do
    check_exists(edit.file)
    local buf = vim.fn.bufadd(edit.file)
    vim.fn.bufload(buf)
    if not vim.bo[buf].modifiable then
      error(edit.file .. " cannot be changed. Set 'modifiable' in its buffer.", 0)
    end
  end
  for _, edit in ipairs(edits) do
    local buf = vim.fn.bufadd(edit.file)
    local from_row, from_column = locate(buf, edit.from)
    local to_row, to_column = locate(buf, edit.to)
    local lines = edit.lines
    if edit.from.line > from_row + 1 and (#lines > 1 or lines[1] ~= '') and from_column > 0 then
      lines = vim.list_extend({ '' }, lines)
    end
    vim.api.nvim_buf_set_text(buf, from_row, from_column, to_row, to_column, lines)
    vim.bo[buf].buflisted = true
  end
  local last = edits[#edits]
  if last then
    buffers.open(last.file, last.caret)
  end
end

---@return {file: string, line: integer, column: integer, lines: string[]}
function M.caret()
  local win = file_window()
  if not win then
    return { file = '', line = 0, column = 0, lines = {} }
  end
  local buf = vim.api.nvim_win_get_buf(win)
  local line, byte = unpack(vim.api.nvim_win_get_cursor(win))
  local lines = vim.api.nvim_buf_get_lines(buf, 0, -1, true)
  local column = vim.str_utfindex(lines[line], 'utf-32', byte, false) + 1
  return { file = vim.api.nvim_buf_get_name(buf), line = line, column = column, lines = lines }
end

---Writes each unsaved buffer's text to a temporary file, which goes away with this Neovim.
---@param only? string
---@return {file: string, copy: string}[]
function M.dirty_files(only)
  local dirty = {}
  for buf, file in vim.spairs(buffers.files()) do
    if vim.bo[buf].modified and (not only or vim.fn.resolve(only) == vim.fn.resolve(file)) then
      vim.b[buf].shine_copy = vim.b[buf].shine_copy or vim.fn.tempname() .. '-' .. vim.fs.basename(file)
      vim.fn.writefile(vim.fn.getbufline(buf, 1, vim.api.nvim_buf_line_count(buf)), vim.b[buf].shine_copy)
      table.insert(dirty, { file = file, copy = vim.b[buf].shine_copy })
    end
  end
  return dirty
end

---@return string[]
function M.windows()
  return vim.iter(vim.api.nvim_list_wins()):map(vim.api.nvim_win_get_buf):map(buffers.file_of):totable()
end

return M
