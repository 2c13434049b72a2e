-- The list of conflicts. See :help shine-git-conflicts.
local lists = require('shine.list')
local run = require('shine.git.run')
local names = require('shine.git.names')
local notify = require('shine.notify')

local M = {}

---@class shine.git.Conflicts
---@field root string
---@field header string[]
---@field rows {line: string, path: string}[]
---@field sides? {ours: string, theirs: string} Present during an operation or a conflict.
---@field summary? string What the command did.

---@param list shine.List
---@return shine.Key[]
local function keys(list)
  local function on_row(action)
    return function()
      local row = list.view.rows[vim.fn.line('.') - #list.view.header]
      if not row then
        return notify.show('Move to a file first')
      end
      action(row.path)
    end
  end
  local function resolve(choice)
    return on_row(function(path)
      run(list, { 'resolve' }, { path, choice })
    end)
  end
  local function edit(path)
    names.open(list.root, path)
  end
  local function outside(path)
    local _, problem = vim.ui.open(names.file(list.root, path))
    notify.show(problem and 'This system has no default editor. Press e to edit it here' or 'Press r when you are back')
  end
  local function abort()
    require('shine.prompts').select(function(index)
      if index == 0 then
        run(list, { 'abort' })
      end
    end, 'Abort, and go back to where it began?', { 'Yes', 'No' })
  end
  return {
    { '<CR>', 'Open ours | result | theirs, or offer the choices', resolve() },
    { 'o', 'Keep ours, the whole file', resolve('ours') },
    { 't', 'Keep theirs, the whole file', resolve('theirs') },
    { 'd', 'Delete', resolve('delete') },
    { 'K', 'Keep the file as it is, even with markers', resolve('keep') },
    { 'O', 'Reopen the conflict', resolve('reopen') },
    { 'U', 'Undo the last choice', { 'git', 'undo' } },
    { 'e', 'Edit the file', on_row(edit) },
    { 'gx', "Open it in the system's default editor", on_row(outside) },
    { 'c', 'Continue', { 'git', 'continue' } },
    { 'A', 'Abort', abort },
  }
end

---@type shine.ListKind
local KIND = {
  name = 'git/conflicts',
  filetype = 'shine-conflicts',
  event = 'ShineGitChanged',
  wraps = true,
  keys = keys,
  words = function()
    return { 'git', 'refresh', 'conflicts' }
  end,
  lines = function(list)
    local lines = vim.list_slice(list.view.header)
    for _, row in ipairs(list.view.rows) do
      table.insert(lines, row.line)
    end
    return lines
  end,
  title = function()
    return 'Conflicts', 'Enter resolve, c continue, A abort, g? keys'
  end,
}

---Also presents every command that may stop at conflicts.
---@param view shine.git.Conflicts
function M.show(view)
  require('shine.git.merge').close()
  local list = lists.find(KIND, view.root)
  if view.sides then
    local height = vim.iter(view.rows):fold(#view.header, function(sum, row)
      return sum + math.ceil(#row.line / vim.o.columns)
    end)
    lists.show(KIND, view, height, #view.header + 1)
  elseif list then
    lists.dismiss(list.buf)
  end
  if view.summary or not view.sides then
    notify.show(view.summary or view.header[1])
  end
end

return M
