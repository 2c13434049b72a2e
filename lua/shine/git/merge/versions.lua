-- The buffers of base, ours and theirs. They cannot change, so saving, reloading and undoing there act on the result.
local M = {}

---@param buf integer
---@param lines string[]
local function fill(buf, lines)
  local options = vim.bo[buf]
  options.modifiable = true
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
  options.modified, options.modifiable = false, false
end

---The caller deletes the buffer: Neovim would refuse to close the window of a 'modified' one that it had to wipe.
---@param view shine.merge.View
---@param name shine.merge.Version
---@return integer
function M.create(view, name)
  local buf, result, lines = vim.api.nvim_create_buf(false, true), view.model.buf, view.model.versions[name]
  vim.api.nvim_buf_set_name(buf, 'shine://git/' .. name)
  local options = vim.bo[buf]
  options.undolevels, options.buftype, options.bufhidden, options.modeline = -1, 'acwrite', 'hide', false
  fill(buf, lines)
  vim.b[buf].shine_root = view.root
  local function in_result(command)
    vim.api.nvim_buf_call(result, function()
      vim.cmd(command)
    end)
  end
  vim.api.nvim_create_autocmd('BufWriteCmd', {
    buffer = buf,
    nested = true,
    callback = function(event)
      if event.match == vim.api.nvim_buf_get_name(buf) then
        return view.save()
      end
      vim.fn.writefile(lines, event.match)
    end,
  })
  vim.api.nvim_create_autocmd('BufReadCmd', {
    buffer = buf,
    nested = true,
    callback = function()
      local command = vim.v.cmdbang == 1 and 'silent edit!' or 'silent edit'
      fill(buf, lines)
      options.filetype = vim.bo[result].filetype
      in_result(command)
    end,
  })
  for key, command in pairs({ u = 'u', ['<C-r>'] = '\18' }) do
    vim.keymap.set('n', key, function()
      in_result('normal! ' .. vim.v.count1 .. command)
      view.refresh(nil, 'result')
    end, { buffer = buf, desc = 'The same key in the result' })
  end
  return buf
end

---`:x`, `ZZ` and `:update` write only a buffer that is 'modified'.
---@param bufs table<shine.merge.Version, integer>
---@param modified boolean
function M.set_modified(bufs, modified)
  for _, buf in pairs(bufs) do
    if vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].modified ~= modified then
      vim.bo[buf].modified = modified
    end
  end
end

return M
