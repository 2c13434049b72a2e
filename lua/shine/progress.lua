-- Long work, shown in the message area and in the statusline text.
local notify = require('shine.notify')

local M = {}

---@class shine.Activity
---@field title string
---@field text string
---@field drawn? string What the message area last showed of it.
---@field message? integer|string

---@type table<integer, shine.Activity>
local running = {}
---@type string? The text of the last work that ended with one.
M.outcome = nil

local HAS_PROGRESS = vim.fn.has('nvim-0.12') == 1
-- Quick work shows nothing, and other work is drawn no more often than this.
local TICK_MS = 200
-- Progress leaves a message on screen for this long.
local READING_MS = 2500

local timer = assert(vim.uv.new_timer())

---@param activity shine.Activity
---@param status 'running'|'success'|'failed'
---@param text string
local function echo(activity, status, text)
  local chunks = { { notify.fit(text, vim.v.echospace - 1) } }
  if HAS_PROGRESS then
    local options = { kind = 'progress', id = activity.message, source = 'shine', status = status }
    activity.message = vim.api.nvim_echo(chunks, false, options)
  else
    vim.api.nvim_echo(chunks, false, {})
  end
  activity.drawn = text
end

local function tick()
  local activity = M.newest()
  if not activity then
    timer:stop()
  elseif #vim.api.nvim_list_uis() > 0 and not notify.is_prompting() and notify.age() > READING_MS then
    if activity.drawn ~= 'Shine: ' .. activity.text then
      echo(activity, 'running', 'Shine: ' .. activity.text)
    end
  end
end

---Takes finished work off the screen. Neovim's statusline counts it as running until then, so during a
---prompt this is tried again.
---@param activity shine.Activity
---@param ok boolean
local function erase(activity, ok)
  if not notify.is_prompting() then
    -- A message that has taken its place in the message area stays there.
    local replaced, options = notify.age() < READING_MS, vim.o.messagesopt
    if replaced then
      vim.o.messagesopt = options:gsub('progress:c', 'progress:')
    end
    if HAS_PROGRESS or not replaced then
      echo(activity, ok and 'success' or 'failed', '')
    end
    vim.o.messagesopt = options
    vim.cmd.redrawstatus({ bang = true })
  elseif activity.message then
    vim.defer_fn(function()
      erase(activity, ok)
    end, TICK_MS)
  end
end

---@param id integer
---@param title string
function M.begin(id, title)
  running[id] = { title = title, text = title .. '…' }
  vim.cmd.redrawstatus({ bang = true })
  if not timer:is_active() then
    timer:start(TICK_MS, TICK_MS, vim.schedule_wrap(tick))
  end
end

---@param id integer
---@param text string
function M.report(id, text)
  local activity = running[id]
  if activity then
    activity.text = activity.title .. ': ' .. text
    vim.cmd.redrawstatus({ bang = true })
  end
end

---@param id integer
---@param text string? Stays in the statusline.
---@param ok boolean
function M.finish(id, text, ok)
  local activity = running[id]
  running[id] = nil
  if not activity then
    return
  end
  M.outcome = text or M.outcome
  vim.cmd.redrawstatus({ bang = true })
  if activity.drawn then
    erase(activity, ok)
  end
end

---Ends all work, when the host has gone.
function M.abandon()
  for id in pairs(running) do
    M.finish(id, nil, false)
  end
end

---The newest work that still runs.
---@return shine.Activity?
function M.newest()
  return running[math.max(0, unpack(vim.tbl_keys(running)))]
end

return M
