-- The one window at the bottom that the console, programs and the error list take turns in.
local M = {}

local MIN_HEIGHT, MAX_HEIGHT = 3, 12

---@return integer
function M.height()
  return math.max(math.min(MAX_HEIGHT, math.floor(vim.o.lines / 3)), MIN_HEIGHT)
end

---This tab's panel, unless the user has since put a file in it.
---@return integer?
function M.window()
  return vim.iter(vim.api.nvim_tabpage_list_wins(0)):find(function(win)
    return vim.w[win].shine_panel == vim.api.nvim_win_get_buf(win)
  end)
end

local function close()
  local win = M.window()
  if win then
    pcall(vim.api.nvim_win_close, win, false)
  end
end

---Whether a program that still runs is on show.
---@return boolean
function M.is_busy()
  local win = M.window()
  return win ~= nil and vim.b[vim.api.nvim_win_get_buf(win)].shine_running == true
end

---Makes a text safe in 'statusline' and 'winbar'.
---@param text string
---@return string
function M.escape(text)
  return (text:gsub('%c', ' '):gsub('%%', '%%%%'))
end

---@param buf integer
---@param title string
---@param hint? string
function M.set_title(buf, title, hint)
  local bar = (' %s%%<%%=%%#Comment#%s '):format(M.escape(title), M.escape(hint or 'q closes, g? lists keys'))
  for _, win in ipairs(vim.fn.win_findbuf(buf)) do
    vim.wo[win][0].winbar = bar
  end
end

---Shows a buffer in the panel. The cursor stays where it is.
---@param buf integer
---@return integer win
function M.show(buf)
  local win = M.window()
  if win and vim.bo[vim.api.nvim_win_get_buf(win)].buftype == 'quickfix' then
    close()
    win = M.window()
  end
  if win then
    vim.api.nvim_win_set_buf(win, buf)
  else
    win = vim.api.nvim_open_win(buf, false, { split = 'below', win = -1, height = M.height() })
  end
  vim.w[win].shine_panel = buf
  local options = vim.wo[win][0]
  options.number, options.relativenumber, options.list, options.spell = false, false, false, false
  options.signcolumn, options.foldcolumn, options.colorcolumn = 'no', '0', ''
  options.winfixheight, options.diff, options.scrollbind, options.cursorbind = true, false, false, false
  return win
end

---Shows the quickfix list in the panel's place. The cursor stays where it is.
function M.show_quickfix()
  local list = vim.fn.getqflist({ winid = 0, size = 0 })
  local height = math.min(M.height(), math.max(list.size, MIN_HEIGHT))
  if list.winid ~= 0 then
    if vim.w[list.winid].shine_panel and vim.api.nvim_win_get_height(list.winid) < height then
      vim.api.nvim_win_set_height(list.winid, height)
    end
    return
  end
  local was_inside = M.window() == vim.api.nvim_get_current_win()
  if not M.is_busy() then
    close()
  end
  local function open()
    vim.cmd('botright copen ' .. height)
    vim.w.shine_panel = vim.api.nvim_get_current_buf()
  end
  if was_inside then
    open()
  else
    vim.api.nvim_win_call(0, open)
  end
end

---Closes the quickfix window, if Shine opened it.
function M.close_quickfix()
  local win = vim.fn.getqflist({ winid = 0 }).winid
  if win ~= 0 and vim.w[win].shine_panel then
    pcall(vim.api.nvim_win_close, win, false)
  end
end

return M
