-- Opens, saves and reloads the user's files, and never drops an unsaved change.
local M = {}

---The file that a buffer edits, if it is an ordinary one.
---@param buf integer
---@return string?
function M.file_of(buf)
  local name = vim.api.nvim_buf_get_name(buf)
  if name ~= '' and vim.bo[buf].buftype == '' and not name:find('^%a[%w+.-]+://') then
    return name
  end
end

---Each loaded buffer that edits a file.
---@return table<integer, string>
function M.files()
  local files = {}
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    files[buf] = vim.api.nvim_buf_is_loaded(buf) and M.file_of(buf) or nil
  end
  return files
end

---@param path string
---@return string
local function real(path)
  return vim.fs.normalize(vim.uv.fs_realpath(path) or path, { expand_env = false })
end

---Whether a file lies below a folder, by its name or through links.
---@param folder string
---@param file string
---@return boolean
function M.is_within(folder, file)
  return vim.startswith(file, folder .. '/') or vim.startswith(real(file), real(folder) .. '/')
end

---A window for editing: the current one unless it is a panel, a list or a float.
---@return integer?
local function editing_window()
  local previous = vim.fn.win_getid(vim.fn.winnr('#'))
  for _, win in ipairs({ vim.api.nvim_get_current_win(), previous, unpack(vim.api.nvim_tabpage_list_wins(0)) }) do
    if win ~= 0 and vim.fn.win_gettype(win) == '' and not vim.wo[win].winfixbuf and not vim.w[win].shine_panel then
      local buf = vim.api.nvim_win_get_buf(win)
      if vim.bo[buf].buftype == '' or #vim.api.nvim_tabpage_list_wins(0) == 1 then
        return win
      end
    end
  end
end

---Shows a buffer in a window for editing, and moves there.
---@param buf integer
function M.show(buf)
  local showing = vim.fn.bufwinid(buf)
  local win = showing ~= -1 and showing or editing_window()
  -- A pane of a diff or of a merge must keep its file.
  if win and showing == -1 and vim.wo[win].diff then
    vim.bo[buf].buflisted = vim.bo[buf].buftype == ''
    return vim.cmd('tab sbuffer ' .. buf)
  end
  if win then
    vim.api.nvim_set_current_win(win)
  end
  vim.cmd("normal! m'")
  if vim.api.nvim_get_current_buf() ~= buf then
    if not win or (vim.bo.modified and not vim.o.hidden) or vim.bo.bufhidden ~= '' and vim.bo.modified then
      vim.cmd(win and 'split' or 'topleft split')
    end
    vim.bo[buf].buflisted = vim.bo[buf].buftype == ''
    vim.api.nvim_set_current_buf(buf)
  end
end

---Shows a file and moves there. The position's column counts characters.
---@param file string
---@param position? {line: integer, column: integer}
function M.open(file, position)
  M.show(vim.fn.bufadd(vim.fn.fnamemodify(file, ':.')))
  if position then
    vim.fn.setcursorcharpos(math.max(position.line, 1), math.max(position.column, 1))
    vim.cmd('normal! zv')
  end
end

---Writes a buffer. It makes the folder of a new file, but never one that was moved or deleted.
---@param buf integer
---@param file string
---@return string? problem
local function write(buf, file)
  local folders, folder = require('shine.folders'), vim.fs.dirname(file)
  local moved = vim.b[buf].shine_moved_to
  if moved and moved ~= file then
    return ('it has moved to %s, which is open too. Copy what you need there, then :bdelete! %d'):format(moved, buf)
  elseif folders.is_gone(folder) or folders.gone_root(folder) then
    return 'its folder was moved or deleted. Use :saveas for a new place, or :write ++p for the old one'
  end
  local failure
  vim.api.nvim_buf_call(buf, function()
    failure = select(2, pcall(vim.api.nvim_command, 'silent update ++p'))
  end)
  if vim.bo[buf].modified then
    return (tostring(failure):match('E%d+:.*') or 'Neovim did not write it') .. '. Save it yourself, then try again'
  end
end

---Writes the changed buffers below these folders.
---@param folders string[]
function M.save(folders)
  for buf, file in pairs(M.files()) do
    local wanted = vim.bo[buf].modified
      and vim.iter(folders):any(function(folder)
        return M.is_within(folder, file) or M.is_within(folder, vim.b[buf].shine_moved_to or file)
      end)
    local problem = wanted and write(buf, file)
    if problem then
      error(('%s was not saved: %s.'):format(file, problem), 0)
    end
  end
end

---@return string[]
function M.unsaved()
  local files = {}
  for buf, file in pairs(M.files()) do
    if vim.bo[buf].modified then
      table.insert(files, file)
    end
  end
  return files
end

---Rereads each unchanged buffer whose file changed on disk. One whose file is gone keeps its text.
function M.reload()
  for buf, file in pairs(M.files()) do
    if not vim.bo[buf].modified and vim.uv.fs_stat(file) then
      local answer = vim.api.nvim_create_autocmd('FileChangedShell', {
        buffer = buf,
        callback = function()
          vim.v.fcs_choice = 'edit'
        end,
      })
      pcall(vim.cmd.checktime, { args = { tostring(buf) }, mods = { silent = true } })
      vim.api.nvim_del_autocmd(answer)
    end
  end
end

---Closes a project's buffers. One with unsaved changes stays.
---@param root string
function M.close(root)
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    local place = vim.api.nvim_buf_is_valid(buf) and (M.file_of(buf) or vim.b[buf].shine_root)
    if place and (place == root or M.is_within(root, place)) and not vim.bo[buf].modified then
      pcall(vim.api.nvim_buf_delete, buf, {})
    end
  end
end

return M
