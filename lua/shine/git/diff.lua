-- One file's diff, in which hunks can be staged and unstaged.
local lists = require('shine.list')
local run = require('shine.git.run')

local M = {}

local HINTS = { all = 'against HEAD', staged = 'staged: u unstages a hunk', unstaged = 'not staged: s stages a hunk' }

---@param list shine.List
---@param action 'stage'|'unstage'
---@param span 'staged'|'unstaged' The diff in which that makes sense.
---@return function
local function hunk_command(list, action, span)
  return function()
    if list.view.span ~= span then
      return require('shine.notify').show(('That needs the %s diff: in the status, press f, then d'):format(span))
    end
    local last, id = #list.view.notes, nil
    for _, hunk in ipairs(list.view.hunks) do
      id = (not id or last < vim.fn.line('.')) and hunk.id or id
      last = last + #hunk.lines
    end
    run(list, { action, id and '--hunk=' .. id }, { list.view.path })
  end
end

---@param flags string
---@return function
local function jump(flags)
  return function()
    vim.fn.search('^@@ ', flags)
  end
end

---@type shine.ListKind
local KIND = {
  name = 'git/diff',
  filetype = 'diff',
  event = 'ShineGitChanged',
  closes_on = 'no-change',
  below = true,
  keys = function(list)
    return {
      { 's', 'Stage the hunk', hunk_command(list, 'stage', 'unstaged') },
      { 'u', 'Unstage the hunk', hunk_command(list, 'unstage', 'staged') },
      { ']c', 'Next hunk', jump('W') },
      { '[c', 'Previous hunk', jump('bW') },
    }
  end,
  words = function(list)
    local words = { 'git', 'refresh', 'diff', list.view.span ~= 'all' and '--' .. list.view.span or nil }
    return vim.list_extend(words, { '--', list.view.path })
  end,
  lines = function(list, pause)
    local lines = vim.list_slice(list.view.notes)
    for _, hunk in ipairs(list.view.hunks) do
      vim.list_extend(lines, hunk.lines)
      pause()
    end
    return lines
  end,
  title = function(list)
    return list.view.path, HINTS[list.view.span] .. ', q closes'
  end,
}

---@param view {root: string, path: string, span: string, notes: string[], hunks: {id: string, lines: string[]}[]}
function M.show(view)
  local other = lists.find(KIND, view.root)
  if other then
    lists.dismiss(other.buf)
  end
  lists.show(KIND, view, vim.o.lines, 1)
end

return M
