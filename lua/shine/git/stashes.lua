-- The list of stashes.
local lists = require('shine.list')
local run = require('shine.git.run')

local M = {}

---@type shine.ListKind
local KIND = {
  name = 'git/stashes',
  filetype = 'shine-stashes',
  event = 'ShineGitChanged',
  keys = function(list)
    local function on_stash(verb)
      return function()
        local number = vim.fn.getline('.'):match('^%d+')
        if number then
          run(list, { 'stash', verb, number })
        end
      end
    end
    return {
      { '<CR>', "Open the stash's files and diffs", on_stash('show') },
      { 'd', 'Diff: the same', on_stash('show') },
      { 'p', 'Pop: bring its changes back, and drop it', on_stash('pop') },
      { 'gp', 'Apply: bring its changes back, and keep it', on_stash('apply') },
      { 'D', 'Delete it: git stash drop', on_stash('drop') },
      require('shine.keys').UNDO,
    }
  end,
  words = function()
    return { 'git', 'refresh', 'stashes' }
  end,
  lines = function(list)
    return list.view.lines
  end,
  title = function()
    return 'Stashes', 'Enter show, p pop, D drop, g? keys'
  end,
}

---@param view {root: string, lines: string[]}
function M.show(view)
  lists.show(KIND, view, #view.lines + 1, 1)
end

return M
