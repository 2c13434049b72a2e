-- Runs a program in a terminal buffer in the panel.
local panel = require('shine.panel')

local M = {}

local TAIL_BYTES = 32768

---@class shine.Program
---@field tail string
---@field announce? string The text to look for, until it was seen.
---@field status? integer
---@field on_finished? fun(result: {status: integer, tail: string})

---@type table<integer, shine.Program> By job.
local programs = {}
---@type table<string, integer> The last buffer of each project.
local buffers = {}

---@param job integer
local function settle(job)
  local program = programs[job]
  if program.on_finished and program.status then
    program.on_finished({ status = program.status, tail = program.tail })
    programs[job] = nil
  end
end

---@param job integer
---@param lines string[]
local function on_output(job, lines)
  local program = programs[job]
  local text = program.tail .. table.concat(lines, '\n')
  program.tail = text:sub(-TAIL_BYTES)
  local at = program.announce and text:find(program.announce, 1, true)
  local line = at and text:match('^([^\n]*)\n', at)
  if line then
    program.announce = nil
    require('shine.notify').show(vim.trim((line:gsub('\27%[[0-?]*[ -/]*[@-~]', ''))))
  end
end

---@param buf integer
---@param title string
---@param status integer
local function show_end(buf, title, status)
  if vim.api.nvim_buf_is_valid(buf) then
    vim.b[buf].shine_running = false
    panel.set_title(buf, ('%s: %s'):format(title, status == 0 and 'finished' or 'ended with status ' .. status))
    -- Otherwise the next key would delete the buffer, with the output in it.
    if vim.api.nvim_get_current_buf() == buf then
      vim.cmd.stopinsert()
    end
  end
end

---@param request {argv: string[], cwd?: string, env?: table<string, string>, title: string, caption?: string, root: string, announce?: string, focus?: boolean}
---@return {job: integer, pid: integer, buf: integer}
function M.start(request)
  local buf = vim.api.nvim_create_buf(false, true)
  local win = panel.show(buf)
  vim.api.nvim_win_set_height(win, math.max(vim.api.nvim_win_get_height(win), panel.height()))
  local old = buffers[request.root]
  buffers[request.root] = buf
  if old and vim.api.nvim_buf_is_valid(old) and not vim.b[old].shine_running then
    vim.api.nvim_buf_delete(old, { force = true })
  end
  local focus = request.focus or require('shine.settings').get('run.focus', request.root) == 'true'
  panel.set_title(buf, request.title, focus and 'to leave: CTRL-\\ CTRL-N' or 'to type: CTRL-W b, then i')
  local job = vim.api.nvim_win_call(win, function()
    return vim.fn.jobstart(request.argv, {
      term = true,
      cwd = request.cwd,
      env = request.env and next(request.env) and request.env or nil,
      on_stdout = on_output,
      on_exit = function(id, status)
        programs[id].status = status
        show_end(buf, request.title, status)
        settle(id)
      end,
    })
  end)
  programs[job] = { tail = '', announce = request.announce }
  vim.b[buf].shine_root, vim.b[buf].shine_running = request.root, true
  vim.bo[buf].bufhidden, vim.bo[buf].buflisted = 'hide', false
  vim.wo[win][0].statusline = ' ' .. panel.escape(request.caption or table.concat(request.argv, ' '))
  require('shine.keys').set(buf, { { '<C-c>', 'Stop the program', { 'stop' } } })
  require('shine.attach').map_keys(buf)
  -- A terminal follows its output only while its cursor is on the last line.
  vim.api.nvim_win_set_cursor(win, { vim.api.nvim_buf_line_count(buf), 0 })
  if focus then
    vim.api.nvim_set_current_win(win)
    vim.cmd.startinsert()
  end
  return { job = job, pid = vim.fn.jobpid(job), buf = buf }
end

---@param done fun(result: {status: integer, tail: string})
---@param job integer
function M.finished(done, job)
  programs[job].on_finished = done
  settle(job)
end

return M
