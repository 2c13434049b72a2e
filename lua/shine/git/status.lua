-- The status buffer. See :help shine-git-status.
local lists = require('shine.list')
local run = require('shine.git.run')

local M = {}

local WORDS = { a = 'ADDED        ', m = 'MODIFIED     ', d = 'DELETED      ', s = 'STAGED ONLY  ' }
local HEADER_LINES = 2
-- A row is a mark, a word and a name.
local NAME_COLUMN = #'[x] ' + #WORDS.a + 1
local SECTIONS = { { 'Staged', 2 }, { 'Unstaged', 3 } }

-- Whether the list shows git's staging area (Faithful) or a selection (Simplified). It lasts for the session.
local faithful = false

---@param line string
---@return string?
local function name_on(line)
  return line:find('^[%[ ]..%s%u') and line:match('^[^\t]+', NAME_COLUMN) or nil
end

---@param list shine.List
---@return fun(): string?, string, string Each row's three letters, its name and its note.
local function rows_of(list)
  return list.view.rows:gmatch('(...)([^\t\n]+)([^\n]*)\n')
end

---Git sees only what is on disk, so the status says when the editor holds more.
---@param list shine.List
---@return string
local function unsaved_note(list)
  local buffers = require('shine.buffers')
  local count = #vim.tbl_filter(function(file)
    return buffers.is_within(list.root, file)
  end, buffers.unsaved())
  return count == 0 and ''
    or ('. %d unsaved %s not counted: :wall saves'):format(count, count == 1 and 'buffer is' or 'buffers are')
end

---@param list shine.List
---@param pause fun()
---@return string[]
local function simplified(list, pause)
  local lines, off, selected = { list.view.headline, '' }, list.state.off, 0
  for letters, name, note in rows_of(list) do
    local mark = note ~= '' and '[-] ' or off[name] and '[ ] ' or '[x] '
    selected = selected + (mark == '[x] ' and 1 or 0)
    lines[#lines + 1] = mark .. WORDS[letters:sub(1, 1)] .. name .. note
    pause()
  end
  local count = #lines - HEADER_LINES
  lines[2] = (count == 0 and 'No changes' or ('%d of %d selected'):format(selected, count)) .. unsaved_note(list)
  return lines
end

---@param list shine.List
---@param pause fun()
---@return string[]
local function staged_and_not(list, pause)
  local lines = { list.view.headline, '' }
  for _, section in ipairs(SECTIONS) do
    local heading = #lines + 1
    lines[heading] = ''
    for letters, name, note in rows_of(list) do
      local word = WORDS[letters:sub(section[2], section[2])]
      lines[#lines + 1] = word and '    ' .. word .. name .. note
      pause()
    end
    lines[heading] = ('%s (%d)'):format(section[1], #lines - heading)
  end
  return lines
end

---The names on the cursor's line or in the visual range, which this ends. A heading stands for its section.
---@return string[]
local function names_at_cursor()
  local first, last = vim.fn.line('v'), vim.fn.line('.')
  if vim.fn.mode() ~= 'n' then
    vim.cmd('normal! \27')
  elseif faithful and vim.fn.getline(first):find('^%a+ %(%d+%)$') then
    last = first + tonumber(vim.fn.getline(first):match('%d+'))
  end
  return vim
    .iter(vim.api.nvim_buf_get_lines(0, math.min(first, last) - 1, math.max(first, last), false))
    :map(name_on)
    :totable()
end

---@param list shine.List
---@param all? boolean Also those that are not selected.
---@return string[]
local function selection(list, all)
  local names = {}
  for _, name, note in rows_of(list) do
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
      local names = get_names()
      if list.view.rows == '' then
        return notify('There are no changes' .. unsaved_note(list))
      elseif #names == 0 then
        return notify(faithful and 'Move to a file first' or 'No file is selected. x selects one')
      end
      run(list, words, names)
    end
  end
  local function on_row(action)
    return function()
      local name = name_on(vim.fn.getline('.'))
      if not name then
        return notify('Move to a file first')
      end
      action(name)
    end
  end
  local function chosen()
    return faithful and names_at_cursor() or selection(list)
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
  local function diff(name)
    local span = vim.fn.search('^Unstaged (', 'bnW') > 0 and '--unstaged' or '--staged'
    run(list, { 'diff', faithful and span or nil }, { name })
  end
  local function switch()
    faithful = not faithful
    lists.draw(list)
  end
  local both = { 'n', 'x' }
  return {
    { 'x', 'Select or deselect the row, or the visual range', selecting(names_at_cursor), mode = both },
    { 'a', 'Select or deselect all', selecting(selection) },
    { 'd', 'Show the diff', on_row(diff) },
    { '<CR>', 'Open the file', on_row(function(name)
      require('shine.git.names').open(list.root, name)
    end) },
    { 'c', 'Commit the selected files, or what is staged', commit },
    { 'A', 'Amend the last commit with them', amend },
    { 'R', 'Restore Selected', on_rows({ 'restore' }, chosen), mode = both },
    { 'U', 'Undo the last restore', { 'git', 'undo' } },
    { 'f', 'Switch between Simplified and Faithful (staging)', switch },
    { 's', 'Stage the row, range or section', on_rows({ 'stage' }, names_at_cursor), mode = both },
    { 'u', 'Unstage the row, range or section', on_rows({ 'unstage' }, names_at_cursor), mode = both },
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
  identity = name_on,
  words = function()
    return { 'git', 'refresh' }
  end,
  lines = function(list, pause)
    list.state.off = list.state.off or {}
    local lines = (faithful and staged_and_not or simplified)(list, pause)
    lines[2] = list.view.blocked and list.view.blocked .. '. C lists the conflicts' or lines[2]
    return lines
  end,
  title = function(list)
    local hint = faithful and 's stage, u unstage, c commit' or 'x select, c commit, R restore'
    return 'Git: ' .. vim.fs.basename(list.root), hint .. ', d diff, g? keys'
  end,
}

---@param view {root: string, headline: string, blocked: string?, rows: string}
function M.show(view)
  local _, count = view.rows:gsub('\n', '', vim.o.lines)
  lists.show(KIND, view, HEADER_LINES + count + #SECTIONS, HEADER_LINES + 1)
end

return M
