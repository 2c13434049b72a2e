-- The keys of the three-way view. Each works from any pane.
local command = require('shine.command')
local notify = require('shine.notify')
local take = require('shine.git.merge.take')

local CHOICES = {
  { 'o', 'ours', 'Take ours' },
  { 't', 'theirs', 'Take theirs' },
  { 'b', 'both', 'Take both, ours first' },
  { 'r', 'reversed', 'Take both, theirs first' },
  { 'a', 'base', 'Take the base' },
  { 'x', 'reopen', 'Reopen' },
}
local NONE_LEFT = 'No conflict is left. ghn saves and goes on'
local NOT_IN_ONE = 'The cursor is in no conflict. ]x goes to the next'

---The conflicts on some lines. One that has no line in this pane is on the lines beside its gap.
---@param model shine.merge.Model
---@param pane shine.merge.Pane
---@param first integer From 0.
---@param last integer Past the last.
---@return integer[]
local function conflicts_on(model, pane, first, last)
  local on, beside = {}, {}
  for _, index in ipairs(model:conflicts()) do
    local from, to = model:range(index, pane)
    if from < last and first < to then
      table.insert(on, index)
    elseif from == to and first <= from and from <= last then
      beside = { index }
    end
  end
  return #on > 0 and on or beside
end

---@param view shine.merge.View
---@return shine.Key[]
return function(view)
  local model, root, path = view.model, view.root, view.model.data.path

  ---@param action fun(pane: shine.merge.Pane, first: integer, last: integer, is_visual: boolean)
  local function on_lines(action)
    return function()
      local first, last, is_visual = require('shine.keys').take_range()
      view.when_found(function()
        local row = vim.fn.line('.')
        action(view.pane(), (is_visual and first or row) - 1, is_visual and last or row, is_visual)
      end)
    end
  end
  local function go_to(index, pane, how)
    vim.api.nvim_win_set_cursor(0, { math.min(model:range(index, pane) + 1, vim.fn.line('$')), 0 })
    view.refresh(how or 'moved')
  end
  local function jump(step, only_open)
    return on_lines(function(pane, row)
      local indices = model:conflicts(only_open)
      local order = step == 1 and indices or vim.fn.reverse(indices)
      local target = vim.iter(order):find(function(index)
        return (math.min(model:range(index, pane), vim.fn.line('$') - 1) - row) * step > 0
      end) or order[1]
      if not target then
        return notify.show(NONE_LEFT)
      end
      vim.cmd("normal! m'")
      go_to(target, pane, 'centre')
    end)
  end
  local function report()
    local left = #model:conflicts(true)
    notify.show(left == 0 and NONE_LEFT or left .. ' left. ]x goes to the next')
  end
  local function take_lines(pane, first, last)
    local taken = false
    for _, index in ipairs(vim.fn.reverse(conflicts_on(model, pane, first, last))) do
      taken = take.take_lines(model, index, pane, first, last) or taken
    end
    view.refresh()
    if not taken then
      return notify.show('Move to a line of ours or theirs, in a conflict')
    end
    report()
  end
  local function choose(choice, everywhere)
    return on_lines(function(pane, first, last, is_visual)
      if is_visual and pane == choice then
        return take_lines(pane, first, last)
      end
      local indices = everywhere and take.all(model, choice) or conflicts_on(model, pane, first, last)
      if #indices == 0 then
        return notify.show((everywhere or #model:conflicts(true) == 0) and NONE_LEFT or NOT_IN_ONE)
      end
      take.choose(model, indices, choice)
      go_to(indices[1], pane)
      report()
    end)
  end
  local function show_commits(pane, first, last)
    local hunk = model.hunks[conflicts_on(model, pane, first, last)[1]]
    if not hunk then
      return notify.show(NOT_IN_ONE)
    end
    require('shine.git.merge.commits')(root, path, hunk, view.sides)
  end
  local function merge_automatically()
    view.save()
    command.ask({ 'git', 'resolve', '--auto', '--listed', '--', path }, root, function(result)
      local skipped = result.skipped[1]
      local done = #result.decisions > 0 and ']X goes to what was merged, and ghx reopens it'
      notify.show(skipped and ('%s is left as it is: %s'):format(path, skipped.reason) or done or result.summary)
      view.when_found(function()
        local first = model:conflicts(true)[1] or model:conflicts()[1]
        if done and first and vim.api.nvim_get_current_tabpage() == view.tab then
          go_to(first, view.pane(), 'centre')
        end
      end)
    end)
  end
  local function next_file()
    view.save()
    command.ask({ 'git', 'refresh', 'conflicts' }, root, function(list)
      local before, after, is_past = nil, nil, false
      for _, row in ipairs(list.rows) do
        if row.path == path then
          is_past = true
        elseif row.editable then
          before, after = before or row.path, after or (is_past and row.path or nil)
        end
      end
      command.typed({ 'git', 'resolve', '--listed', '--', after or before }, { file = root })
    end)
  end
  local function close_if_saved()
    if vim.bo[model.buf].modified then
      return notify.show('There are unsaved changes. :w saves them, and :e! drops them', 'warning')
    end
    view.close()
  end

  local keys = {
    { ']x', 'Next open conflict', jump(1, true) },
    { '[x', 'Previous open conflict', jump(-1, true) },
    { ']X', 'Next conflict, open or settled', jump(1) },
    { '[X', 'Previous conflict, open or settled', jump(-1) },
    { 'gm', 'Merge automatically, after saving', merge_automatically },
    { 'ghl', 'Take this line, or the selection', on_lines(take_lines), mode = { 'n', 'x' } },
  }
  for _, named in ipairs(CHOICES) do
    local key, choice, text = unpack(named)
    table.insert(keys, { 'gh' .. key, text, choose(choice), mode = { 'n', 'x' } })
    table.insert(keys, { 'gh' .. key:upper(), text .. ', everywhere', choose(choice, true) })
  end
  return vim.list_extend(keys, {
    { 'ghc', 'Show the commits behind each side', on_lines(show_commits) },
    { 'ghs', 'Show or hide the base', view.toggle_base },
    { 'ghn', 'Save, and go to the next file', next_file },
    { 'q', 'Close', close_if_saved },
  })
end
