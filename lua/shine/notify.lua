-- Messages. They go through `vim.notify`, and never leave Neovim waiting at "Press ENTER".
local M = {}

local LEVELS = { info = vim.log.levels.INFO, warning = vim.log.levels.WARN, error = vim.log.levels.ERROR }
local GROUPS = { info = 'NormalFloat', warning = 'WarningMsg', error = 'ErrorMsg' }
local READING_MS = 4000
local RETRY_MS = 500

local namespace = vim.api.nvim_create_namespace('shine.notify')
---@type integer?
local float
-- When the last message was shown.
local shown_at = -math.huge

local function dismiss()
  vim.on_key(nil, namespace)
  if float then
    pcall(vim.api.nvim_win_close, float, true)
  end
  float = nil
end

---Shows a long message above the command line, until a key is pressed after there was time to read it.
---@param text string
---@param level string
local function show_float(text, level)
  local buf = vim.api.nvim_create_buf(false, true)
  local before, next_step = text:match('^([^\n]*) (:Shine [^\n]*)$')
  -- Wrapping would split the command that the user is to type, even right after its colon.
  if before and vim.fn.strdisplaywidth(before) < vim.o.columns and vim.fn.strdisplaywidth(text) > vim.o.columns then
    text = before .. '\n' .. next_step
  end
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, vim.split(text, '\n'))
  vim.bo[buf].bufhidden = 'wipe'
  float = vim.api.nvim_open_win(buf, false, {
    relative = 'editor',
    anchor = 'SW',
    row = vim.o.lines - vim.o.cmdheight,
    col = 0,
    width = vim.o.columns,
    height = 1,
    style = 'minimal',
    border = { '', '─', '', '', '', '', '', '' },
    focusable = false,
    noautocmd = true,
  })
  local options = vim.wo[float]
  options.wrap, options.linebreak, options.winbar = true, true, ''
  options.winhighlight = 'NormalFloat:' .. GROUPS[level]
  local height = vim.api.nvim_win_text_height(float, {}).all
  vim.api.nvim_win_set_height(float, math.min(height, math.floor(vim.o.lines / 2)))
  local this = float
  vim.on_key(function(_, typed)
    if typed == '\27' or typed == ':' or (typed ~= '' and M.age() > READING_MS) then
      vim.schedule(function()
        if float == this then
          dismiss()
        end
      end)
    end
  end, namespace)
end

---Makes a text one line of at most this many cells.
---@param text string
---@param width integer
---@return string
function M.fit(text, width)
  local line = text:gsub('%c', ' ')
  return vim.fn.strdisplaywidth(line) <= width and line or vim.call('printf', '%.*S…', math.max(width - 1, 1), line)
end

---@param text string
---@param level 'info'|'warning'|'error'
local function notify(text, level)
  if level ~= 'info' then
    dismiss()
  end
  vim.cmd.redraw()
  vim.api.nvim_echo({ { '' } }, false, {})
  local options, more = vim.o.messagesopt, vim.o.more
  vim.o.messagesopt, vim.o.more, vim.v.scrollstart = 'wait:0,' .. options:match('history:%d+'), false, ''
  local ok, problem = pcall(vim.notify, text, LEVELS[level], { title = 'Shine' })
  if vim.v.errmsg == text and vim.fn.mode() ~= 'n' then
    -- Neovim would stall for a second before it draws "-- INSERT --" over an error, but not over one that scrolled.
    vim.api.nvim_echo({ { '\n' } }, false, {})
  end
  vim.o.messagesopt, vim.o.more = options, more
  assert(ok, problem)
  -- The message scrolled the screen. With no prompt to hold it there, the next redraw takes it away.
  if vim.v.scrollstart ~= '' then
    vim.cmd.redraw()
    dismiss()
    pcall(show_float, text, level)
  end
end

---@param text string
---@param level? 'info'|'warning'|'error'
function M.show(text, level)
  shown_at = vim.uv.now()
  -- Called directly, the default `vim.notify` would turn an error into an exception for whoever called Shine.
  vim.schedule(function()
    notify('Shine: ' .. text, level or 'info')
  end)
end

---Whether a message would hide the line being typed, or a question.
---@return boolean
function M.is_prompting()
  return vim.api.nvim_get_mode().mode:find('^[cr]') ~= nil
end

---Shows a text that the user did not ask for, once it would hide nothing that they are reading or typing.
---@param text string
function M.aside(text)
  if float or M.age() < READING_MS or M.is_prompting() then
    vim.defer_fn(function()
      M.aside(text)
    end, RETRY_MS)
  else
    M.show(text)
  end
end

---Milliseconds since the last message.
---@return number
function M.age()
  return vim.uv.now() - shown_at
end

---The user has moved on, so the last message need not stay.
function M.forget()
  shown_at = -math.huge
  dismiss()
end

return M
