-- The keys of Shine's own buffers. One table sets them and fills the `g?` window, so the two cannot differ.
local M = {}

---@class shine.Key
---@field [1] string The key.
---@field [2] string What it does.
---@field [3] function|string[] A function, or the words of a command to run on the buffer's folder.
---@field mode? string|string[] Normal mode without it.

---@type shine.Key
M.UNDO = { 'U', 'Undo the last git command', { 'git', 'undo' } }

---Closes the current window; the last one gets another buffer instead.
function M.close()
  if not pcall(vim.cmd.close) and not pcall(vim.cmd.buffer, '#') then
    vim.cmd.enew()
  end
end

---The cursor's line, or the visual range, which this ends.
---@return integer first
---@return integer last
---@return boolean is_visual
function M.take_range()
  local first, last, is_visual = vim.fn.line('v'), vim.fn.line('.'), vim.fn.mode() ~= 'n'
  if is_visual then
    vim.cmd('normal! \27')
  end
  return math.min(first, last), math.max(first, last), is_visual
end

---@param keys shine.Key[]
local function list(keys)
  local key_width, width, lines = 0, 0, {}
  for _, key in ipairs(keys) do
    key_width = math.max(key_width, #key[1])
  end
  for index, key in ipairs(keys) do
    lines[index] = vim.call('printf', ' %-*S  %s ', key_width, key[1], key[2])
    width = math.max(width, vim.fn.strdisplaywidth(lines[index]))
  end
  local buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, lines)
  vim.bo[buf].modifiable, vim.bo[buf].bufhidden = false, 'wipe'
  width = math.max(math.min(width, vim.o.columns - 2), 1)
  local height = math.max(math.min(#lines, vim.o.lines - 4), 1)
  local win = vim.api.nvim_open_win(buf, true, {
    relative = 'editor',
    row = math.floor((vim.o.lines - height) / 2) - 1,
    col = math.floor((vim.o.columns - width) / 2) - 1,
    width = width,
    height = height,
    style = 'minimal',
    border = 'rounded',
    title = ' Keys ',
  })
  vim.fn.matchadd('Special', [[^ \S\+]])
  local function close()
    pcall(vim.api.nvim_win_close, win, true)
  end
  for _, key in ipairs({ 'q', '<Esc>', 'g?' }) do
    vim.keymap.set('n', key, close, { buffer = buf, nowait = true, desc = 'Close' })
  end
  vim.api.nvim_create_autocmd('WinLeave', { buffer = buf, once = true, callback = vim.schedule_wrap(close) })
end

---Maps the keys in a buffer, and adds `g?` and, unless it is among them, `q`.
---@param buf integer
---@param keys shine.Key[]
---@param close? function What `q` does in place of closing the window.
function M.set(buf, keys, close)
  local all = vim.list_slice(keys)
  local function is_q(key)
    return key[1] == 'q'
  end
  local function help()
    list(all)
  end
  all[#all + 1] = not vim.iter(keys):any(is_q) and { 'q', 'Close', close or M.close } or nil
  all[#all + 1] = { 'g?', 'List these keys', help }
  for _, key in ipairs(all) do
    local action = key[3]
    local run = type(action) == 'function' and action
      or function()
        require('shine.command').typed(action --[[@as string[] ]])
      end
    vim.keymap.set(key.mode or 'n', key[1], run, { buffer = buf, nowait = true, desc = key[2] })
  end
end

---Maps keys in the user's own buffer.
---@param buf integer
---@param keys shine.Key[]
---@return fun() unmap Also brings back the buffer's earlier maps.
function M.borrow(buf, keys)
  local earlier = vim.list_extend(vim.api.nvim_buf_get_keymap(buf, 'n'), vim.api.nvim_buf_get_keymap(buf, 'x'))
  M.set(buf, keys)
  return function()
    if not vim.api.nvim_buf_is_loaded(buf) then
      return
    end
    for _, key in ipairs({ { 'g?' }, unpack(keys) }) do
      pcall(vim.keymap.del, key.mode or 'n', key[1], { buffer = buf })
    end
    vim.api.nvim_buf_call(buf, function()
      for _, map in ipairs(earlier) do
        vim.fn.mapset(map)
      end
    end)
  end
end

return M
