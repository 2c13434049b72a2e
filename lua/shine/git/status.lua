-- The status buffer. See :help shine-git-status.
local lists = require('shine.list')
local rows = require('shine.git.status-rows')
local run = require('shine.git.run')

local M = {}

local FOLLOW_MS = 60

-- Whether the list shows git's staging area (Faithful) or a selection (Simplified). It lasts for the session.
local faithful = false

---The section that a line of the Faithful approach is in.
---@param line integer
---@return 'Staged'|'Unstaged'
local function section_at(line)
  local heading = vim.fn.match(vim.api.nvim_buf_get_lines(0, 0, line, false), '^Unstaged (')
  return heading < 0 and 'Staged' or 'Unstaged'
end

---The files on the cursor's line or in the visual range, which this ends. A folder or a heading stands for those below it.
---@param list shine.List
---@return string[]
local function names_at_cursor(list)
  local first, last, is_visual = require('shine.keys').take_range()
  local column, names, seen = faithful and rows.SECTIONS[section_at(first)] or 1, {}, {}
  local function add(name)
    names[#names + 1], seen[name] = not seen[name] and name or nil, true
  end
  for at, line in ipairs(vim.api.nvim_buf_get_lines(0, first - 1, last, false)) do
    local name, is_folder = rows.name_on(line)
    local is_heading = faithful and not is_visual and line:find('^%a+ %(%d+%)$')
    -- Within a range, an unfolded folder's files speak for themselves.
    if is_heading or is_folder and (first + at - 1 == last or line:find('\t')) then
      for below, _, letters in rows.files(list, name) do
        if letters:sub(column, column) ~= '.' then
          add(below)
        end
      end
    elseif name and not is_folder then
      add(name)
    end
  end
  return names
end

---@param list shine.List
---@param all? boolean Also those that are not selected.
---@return string[]
local function selection(list, all)
  local names = {}
  for name, note in rows.files(list) do
    if note == '' and (all or not list.state.off[name]) then
      names[#names + 1] = name
    end
  end
  return names
end

---Deselects the rows if all of them are selected, and else selects them.
---@param list shine.List
---@param names string[]
local function toggle(list, names)
  local off = list.state.off
  local any_off = vim.iter(names):any(function(name)
    return off[name]
  end)
  for _, name in ipairs(names) do
    off[name] = not any_off or nil
  end
  lists.draw(list)
end

---@param list shine.List
---@return shine.Key[]
local function keys(list)
  local notify = require('shine.notify').show
  local function selecting(get_names)
    return function()
      if faithful then
        return notify('Here s stages and u unstages. f goes back to selecting')
      end
      toggle(list, get_names(list, true))
    end
  end
  local function on_rows(words, get_names)
    return function()
      local names = get_names(list)
      if list.view.rows == '' then
        return notify('There are no changes' .. rows.unsaved_note(list))
      elseif #names == 0 then
        return notify(faithful and 'Move to a file first' or 'No file is selected. x selects one')
      end
      run(list, words, names)
    end
  end
  local function on_row(action)
    return function()
      local name, is_folder = rows.name_on(vim.fn.getline('.'))
      if not name then
        return notify('Move to a file first')
      end
      action(name, is_folder)
    end
  end
  local function chosen()
    return faithful and names_at_cursor(list) or selection(list)
  end
  local function commit()
    if faithful then
      return run(list, { 'commit', '--staged' })
    end
    on_rows({ 'commit' }, chosen)()
  end
  local function amend()
    run(list, { 'commit', '--amend', faithful and '--staged' or nil }, not faithful and selection(list) or nil)
  end
  local function fold(name, is_folder)
    -- On a file it folds the nearest folder above that holds it.
    for line = vim.fn.line('.'), rows.HEADER_LINES, -1 do
      local above, is_above_folder = rows.name_on(vim.fn.getline(line))
      if
        above
        and is_above_folder
        and (is_folder or vim.startswith((name:gsub('^"', '')), above:match('^"?(.*/)')))
      then
        list.state.folded[above] = not list.state.folded[above]
        vim.fn.cursor(line, 0)
        return lists.draw(list)
      end
    end
  end
  local function open(name, is_folder)
    if is_folder then
      return fold(name, true)
    end
    require('shine.git.names').open(list.root, name)
  end
  local function diff(name, is_folder)
    if is_folder then
      return notify('Move to a file first')
    end
    run(list, { 'diff', faithful and '--' .. section_at(vim.fn.line('.')):lower() or nil }, { name })
  end
  local function ignore(name)
    run(list, { 'ignore', '--choose' }, { name })
  end
  local function switch()
    faithful = not faithful
    lists.draw(list)
  end
  local both = { 'n', 'x' }
  return {
    { 'x', 'Select or deselect the row, or the visual range', selecting(names_at_cursor), mode = both },
    { 'a', 'Select or deselect all', selecting(selection) },
    { 'd', 'Diff the file; the diff then follows the cursor', on_row(diff) },
    { '<CR>', 'Open the file', on_row(open) },
    { '<Tab>', 'Fold or unfold the folder', on_row(fold) },
    { 'c', 'Commit the selected files, or what is staged', commit },
    { 'A', 'Amend the last commit with them', amend },
    { 'R', 'Restore the row, or the visual range', on_rows({ 'restore' }, names_at_cursor), mode = both },
    { 'gR', 'Restore Selected', on_rows({ 'restore' }, chosen) },
    { 'S', 'Stash the selected files', on_rows({ 'stash', 'push' }, chosen), mode = both },
    { 'I', 'Ignore the row, its folder or its extension', on_row(ignore) },
    require('shine.keys').UNDO,
    { 'f', 'Switch between Simplified and Faithful (staging)', switch },
    { 's', 'Stage the row, range or section', on_rows({ 'stage' }, names_at_cursor), mode = both },
    { 'u', 'Unstage the row, range or section', on_rows({ 'unstage' }, names_at_cursor), mode = both },
    { 'L', 'List the commits', { 'git', 'log' } },
    { 'B', 'List the branches', { 'git', 'branch' } },
    { 'C', 'List the conflicts', { 'git', 'resolve' } },
  }
end

---@type shine.ListKind
local KIND = {
  name = 'git/status',
  filetype = 'shine-status',
  event = 'ShineGitChanged',
  keys = keys,
  identity = function(line)
    return (rows.name_on(line))
  end,
  words = function()
    return { 'git', 'refresh' }
  end,
  lines = function(list, pause)
    list.state.off, list.state.folded = list.state.off or {}, list.state.folded or {}
    local lines = (faithful and rows.staged_and_not or rows.simplified)(list, pause)
    lines[2] = list.view.blocked and list.view.blocked .. '. C lists the conflicts' or lines[2]
    return lines
  end,
  title = function(list)
    local hint = faithful and 's stage, u unstage, c commit' or 'x select, c commit, R restore'
    return 'Git: ' .. vim.fs.basename(list.root), hint .. ', d diff, g? keys'
  end,
}

---Lets an open diff follow the cursor, once that rests.
---@param list shine.List
local function follow_soon(list)
  local line = vim.fn.line('.')
  vim.defer_fn(function()
    local name, is_folder = rows.name_on(vim.fn.getline('.'))
    if vim.api.nvim_get_current_buf() == list.buf and vim.fn.line('.') == line and name and not is_folder then
      require('shine.git.diff').follow(list.root, name, faithful and section_at(line):lower() or 'all')
    end
  end, FOLLOW_MS)
end

---@param view {root: string, headline: string, blocked: string?, rows: string}
function M.show(view)
  local _, count = view.rows:gsub('\n', '', vim.o.lines)
  local list = lists.show(KIND, view, rows.HEADER_LINES + count + vim.tbl_count(rows.SECTIONS), rows.HEADER_LINES + 1)
  list.state.follower = list.state.follower
    or vim.api.nvim_create_autocmd('CursorMoved', {
      buffer = list.buf,
      callback = function()
        follow_soon(list)
      end,
    })
end

return M
