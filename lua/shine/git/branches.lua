-- The list of branches.
local lists = require('shine.list')
local run = require('shine.git.run')

local M = {}

---@param line string
---@return string?
local function name_on(line)
  return line:match('^[* ] (%S+)')
end

---@type shine.ListKind
local KIND = {
  name = 'git/branches',
  filetype = 'shine-branches',
  event = 'ShineGitChanged',
  identity = name_on,
  keys = function(list)
    local function on_branch(...)
      local words = { ... }
      return function()
        local name = name_on(vim.fn.getline('.'))
        if name then
          run(list, vim.list_extend(vim.list_slice(words), { '--', name }))
        end
      end
    end
    local function log()
      local name = name_on(vim.fn.getline('.'))
      run(list, { 'log', name, name and '--' })
    end
    local function review()
      local name = name_on(vim.fn.getline('.'))
      if name then
        run(list, { 'diff', '--against=' .. name })
      end
    end
    local function create()
      require('shine.prompts').input(function(name)
        if name and name ~= '' then
          run(list, { 'switch', '--create', '--', name })
        end
      end, 'New branch:')
    end
    return {
      { '<CR>', 'Open the branch: switch to it', on_branch('switch') },
      { 'gn', 'New branch, and switch to it', create },
      { 'm', 'Merge the branch into the current one', on_branch('merge') },
      { 'D', 'Delete the branch', on_branch('branch', '--delete') },
      { 'gi', 'Rebase the current branch onto it, interactively', on_branch('rebase', '--interactive') },
      { 'd', 'Diff the current branch against it, file by file', review },
      { 'L', 'List its commits', log },
      require('shine.keys').UNDO,
    }
  end,
  words = function()
    return { 'git', 'refresh', 'branches' }
  end,
  lines = function(list)
    return list.view.lines
  end,
  title = function()
    return 'Branches', 'Enter switch, gn new, m merge, D delete, g? keys'
  end,
}

---@param view {root: string, lines: string[]}
function M.show(view)
  lists.show(KIND, view, #view.lines + 1, 1)
end

return M
