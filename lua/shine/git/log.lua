-- The log, which loads more as it is scrolled. See :help shine-git-log.
local command = require('shine.command')
local lists = require('shine.list')
local prompts = require('shine.prompts')
local run = require('shine.git.run')

local M = {}

local PAGE = 1000
-- A refresh reads this many commits at most. If those are as they were, the ones below them stay.
local MAX_REFRESHED = 5000
local FIELDS = '^([^\t]*)\t(%x+)\t([^\t]*)\t([^\t]*)\t([^\t]*)\t([^\t]*)\t(.*)'
local RESETS = {
  { 'mixed', 'Keep the files as they are' },
  { 'soft', 'Keep the files, with their changes staged' },
  { 'keep', 'Change the files too, but keep my edits' },
  { 'hard', 'Change the files too, and discard my edits' },
}

---@param row string
---@return shine.Chunk[]
local function chunks(row)
  local graph, commit, date, author, refs, subject = row:match(FIELDS)
  return {
    { commit:sub(1, 7) .. ' ', 'Identifier' },
    { date .. ' ', 'Comment' },
    { graph .. ' ', 'Special' },
    { refs ~= '' and ('(%s) '):format(refs) or '', 'Type' },
    { subject },
    { '  ' .. author, 'Comment' },
  }
end

---@param list shine.List
---@param count integer
---@param from integer
---@return string[]
local function words(list, count, from)
  return { 'git', 'refresh', 'log', list.view.query, tostring(count), tostring(from) }
end

---@param list shine.List
local function load_more(list)
  local view, state = list.view, list.state
  if not state.more or state.loading or list.drawing then
    return
  end
  state.loading = true
  command.run(words(list, #list.rows + PAGE, #list.rows), { file = list.root }, function(err, page)
    state.loading = false
    if err then
      -- Another request for a log stops this one, and says nothing about how long the history is.
      state.more = err.code == 'stopped'
      command.report(err)
    elseif list.view == view and vim.api.nvim_buf_is_valid(list.buf) then
      list.view = page
      lists.draw(list)
    end
  end)
end

---Puts the view's rows in their place among those that are loaded.
---@param list shine.List
---@param pause fun()
---@return string[], string[], integer
local function lines(list, pause)
  local view, state = list.view, list.state
  local texts, rows, at = state.texts or {}, list.rows, view.from
  state.texts, state.kept = texts, math.min(state.kept or 0, #rows)
  for row in view.rows:gmatch('[^\n]+') do
    at = at + 1
    if rows[at] ~= row then
      rows[at], texts[at], state.kept = row, '', math.min(state.kept, at - 1)
      for _, chunk in ipairs(chunks(row)) do
        texts[at] = texts[at] .. chunk[1]
      end
    end
    pause()
  end
  if not view.more or state.kept < at or at >= #rows then
    for stale = #texts, at + 1, -1 do
      rows[stale], texts[stale] = nil, nil
    end
    state.more, state.kept = view.more, math.min(state.kept, at)
    texts[at + 1] = view.note ~= '' and view.note or nil
  end
  return texts, rows, state.kept
end

---@param list shine.List
---@return shine.Key[]
local function keys(list)
  ---Gives an action the commits at the cursor, the newest first, and the followed path of the first.
  local function on_commits(action)
    return function()
      local first, last = require('shine.keys').take_range()
      local commits, path = {}, nil
      for _, row in ipairs(vim.list_slice(list.rows, first, last)) do
        table.insert(commits, row:match('\t(%x+)'))
        path = path or row:match('\t([^\t]+)$')
      end
      if #commits > 0 then
        action(commits, path)
      end
    end
  end
  local function show(commits, path)
    run(list, { 'show', commits[1], path and '--at=' .. path })
  end
  local function named(question, start)
    return on_commits(function(commits)
      prompts.input(function(name)
        if name and name ~= '' then
          run(list, { start, '--', name, commits[1] })
        end
      end, question)
    end)
  end
  local function reset(commits)
    local labels = vim.tbl_map(function(mode)
      return ('%-5s  %s'):format(unpack(mode))
    end, RESETS)
    prompts.select(function(index)
      if index then
        run(list, { 'reset', '--' .. RESETS[index + 1][1], commits[1] })
      end
    end, 'Move this branch to ' .. commits[1]:sub(1, 7), labels)
  end
  local function rebase(commits)
    run(list, { 'rebase', '--from=' .. commits[1] })
  end
  local function pick(commits)
    run(list, vim.list_extend({ 'cherry-pick' }, vim.fn.reverse(commits)))
  end
  local function revert(commits)
    run(list, vim.list_extend({ 'revert' }, commits))
  end
  local function copy(commits)
    vim.fn.setreg(vim.v.register, commits[1])
    require('shine.notify').show('Copied ' .. commits[1])
  end
  local both = { 'n', 'x' }
  return {
    { '<CR>', "Open the commit's files and diffs", on_commits(show) },
    { 'd', 'Diff: the same', on_commits(show) },
    { 'gi', 'Rebase interactively: edit the commits from this one on', on_commits(rebase) },
    { 'P', 'Cherry-pick it, or the visual range', on_commits(pick), mode = both },
    { 'X', 'Revert it, or the visual range', on_commits(revert), mode = both },
    { 'gr', 'Reset this branch to it', on_commits(reset) },
    { 'gn', 'New branch there', named('New branch:', 'branch') },
    { 'gN', 'New tag there', named('New tag:', 'tag') },
    { 'yy', 'Copy its name', on_commits(copy) },
    require('shine.keys').UNDO,
  }
end

---@type shine.ListKind
local KIND = {
  name = 'git/log',
  filetype = 'shine-log',
  event = 'ShineGitChanged',
  keys = keys,
  more = load_more,
  drawn = function(list)
    list.state.kept = #list.rows
    -- A search should reach further than the first screen.
    if #list.rows < PAGE then
      load_more(list)
    end
  end,
  words = function(list)
    return words(list, math.min(#list.rows + (list.state.more and 0 or PAGE), MAX_REFRESHED), 0)
  end,
  identity = function(line)
    return line:match('^%x+ ')
  end,
  lines = lines,
  chunks = function(_, row)
    return chunks(row)
  end,
  title = function(list)
    local title = list.view.title
    return title == '' and 'Log' or 'Log: ' .. title, 'Enter show, gi rebase, U undo, g? keys'
  end,
}

---@param view {root: string, count: integer, query: string, pending: boolean?}
function M.show(view)
  local open = lists.find(KIND, view.root)
  if open and open.view.query ~= view.query then
    lists.dismiss(open.buf)
  elseif open and view.pending then
    return
  end
  lists.show(KIND, view, view.pending and vim.o.lines or view.count + 1, 1)
end

return M
