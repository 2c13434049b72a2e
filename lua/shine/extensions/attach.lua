-- Lets the host know of files below a configuration point, and of saves, for reactive scripts and `shine editor`.
local buffers = require('shine.buffers')

local M = {}

local group = vim.api.nvim_create_augroup('shine.extensions', {})
---@type table<string, true> The folders with a configuration point that the running host knows of.
local attached = {}

---When the user last turned to this Neovim, in seconds.
M.focused = os.time()

---@param file string
---@return string?
local function find_root(file)
  local point = require('shine.settings').local_point(vim.fs.dirname(file))
  return point and vim.fs.dirname(point)
end

---@param buf integer
function M.buffer(buf)
  local file = vim.api.nvim_buf_is_loaded(buf) and buffers.file_of(buf)
  local root = file and find_root(file)
  if file and root and not attached[root] then
    attached[root] = true
    require('shine.command').ask({ 'editor', 'attach' }, file)
  end
end

vim.api.nvim_create_autocmd('BufWritePre', {
  group = group,
  callback = function(event)
    vim.b[event.buf].shine_new_file = vim.uv.fs_stat(event.match) == nil
  end,
})

vim.api.nvim_create_autocmd('BufWritePost', {
  group = group,
  callback = function(event)
    local is_new = vim.b[event.buf].shine_new_file
    if buffers.file_of(event.buf) and (vim.b[event.buf].shine_project or find_root(event.match)) then
      require('shine.command').ask({ 'editor', 'saved', is_new and '--new' or nil }, event.match)
    end
  end,
})

vim.api.nvim_create_autocmd({ 'FocusGained', 'BufEnter' }, {
  group = group,
  callback = function()
    M.focused = os.time()
  end,
})

vim.api.nvim_create_autocmd('User', {
  group = group,
  pattern = 'ShineHostEnded',
  callback = function()
    attached = {}
  end,
})

return M
