-- One file's diff, in which hunks and lines can be staged, unstaged and discarded. See :help shine-git-diff.
local command = require('shine.command')
local lists = require('shine.list')
local notify = require('shine.notify')
local run = require('shine.git.run')

local M = {}

local SPANS = {
  all = { next = 'unstaged', hint = 'against HEAD: s stage, R discard', before = 'HEAD' },
  unstaged = { next = 'staged', hint = 'not staged: s stage, R discard', before = 'index' },
  staged = { next = 'all', hint = 'staged: u unstage, R discard', before = 'HEAD' },
}

---@param path string
---@param span string
---@return string[]
local function words(path, span)
  return vim.list_extend({ 'git', 'refresh', 'diff', span ~= 'all' and '--' .. span or nil }, { '--', path })
end

---Shows another file or span in the open diff. Only the last of several requests counts.
---@param list shine.List
---@param path string
---@param span string
local function switch(list, path, span)
  local request = {}
  list.state.request = request
  command.run(words(path, span), { file = list.root }, function(err, view)
    if list.state.request == request and vim.api.nvim_buf_is_valid(list.buf) then
      list.start_on = path ~= list.view.path and 1 or nil
      list.view = view or { path = path, span = span, hunks = {}, notes = { err and err.message } }
      lists.draw(list)
    end
  end)
end

---The options that name the hunk at the cursor, or the lines of the visual range.
---@param list shine.List
---@return string[]
local function chosen_hunks(list)
  local first, last, is_visual = require('shine.keys').take_range()
  local options, header = {}, #list.view.notes + 1
  first, last = math.max(first, header), math.max(last, header)
  for _, hunk in ipairs(list.view.hunks) do
    if first < header + #hunk.lines and last >= header then
      local lines = is_visual and (':%d-%d'):format(math.max(first - header, 0), last - header) or ''
      table.insert(options, '--hunk=' .. hunk.id .. lines)
    end
    header = header + #hunk.lines
  end
  return options
end

---@param list shine.List
---@return shine.Key[]
local function keys(list)
  ---@param span? string The diff that shows the effect.
  local function on_lines(action, span)
    return function()
      local view, hunks = list.view, chosen_hunks(list)
      if span and view.span ~= span and view.span ~= 'all' then
        return notify.show(('These lines are %s already. f shows the other diffs'):format(view.span))
      end
      run(list, vim.list_extend({ action }, hunks), { view.path })
      if span and view.span == 'all' then
        view.span = span
        lists.refresh(list)
      end
    end
  end
  local function line_at_cursor()
    return require('shine.git.patch').new_line(vim.fn.getline, vim.fn.line('.'))
  end
  local function open()
    require('shine.git.names').open(list.root, list.view.path, line_at_cursor())
  end
  local function compare()
    local view = list.view
    local is_staged = view.span == 'staged'
    local before = { path = view.path, name = SPANS[view.span].before, oid = view.before and view.before.oid }
    local after = { path = view.path, name = is_staged and 'index' or 'working tree', working = not is_staged }
    after.oid = is_staged and view.after and view.after.oid or nil
    require('shine.git.side-by-side').open(list.root, { { before = before, after = after } }, 1, line_at_cursor())
  end
  local function next_span()
    switch(list, list.view.path, SPANS[list.view.span].next)
  end
  local function jump(flags)
    return function()
      vim.fn.search('^@@ ', flags)
    end
  end
  local both = { 'n', 'x' }
  return {
    { 's', 'Stage the hunk, or the selected lines', on_lines('stage', 'unstaged'), mode = both },
    { 'u', 'Unstage them', on_lines('unstage', 'staged'), mode = both },
    { 'R', 'Restore them, which discards the change', on_lines('restore'), mode = both },
    require('shine.keys').UNDO,
    { '<CR>', 'Open the file at this line', open },
    { 'd', 'Diff it side by side', compare },
    { 'f', 'Switch between all changes, those not staged, and those staged', next_span },
    { ']c', 'Next hunk', jump('W') },
    { '[c', 'Previous hunk', jump('bW') },
  }
end

---@type shine.ListKind
local KIND = {
  name = 'git/diff',
  filetype = 'diff',
  event = 'ShineGitChanged',
  closes_on = 'no-change',
  below = true,
  keys = keys,
  words = function(list)
    return words(list.view.path, list.view.span)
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
    return list.view.path, SPANS[list.view.span].hint .. ', g? keys'
  end,
}

---Makes the diff, if one is open, show this file.
---@param root string
---@param path string
---@param span string
function M.follow(root, path, span)
  local list = lists.find(KIND, root)
  if list and (list.state.followed or list.view.path .. list.view.span) ~= path .. span then
    list.state.followed = path .. span
    switch(list, path, span)
  end
end

---@param view {root: string, path: string, span: string, notes: string[], hunks: {id: string, lines: string[]}[]}
function M.show(view)
  lists.close(KIND, view.root)
  lists.show(KIND, view, vim.o.lines, 1)
end

return M
