-- Runs a git command on rows of one of git's lists, as if it were typed.

---@param list shine.List
---@param words string[]
---@param paths? string[] As the rows show them.
return function(list, words, paths)
  local line = vim.list_extend({ 'git' }, words)
  if paths then
    vim.list_extend(vim.list_extend(line, { '--listed', '--' }), paths)
  end
  require('shine.command').typed(line, { file = list.root })
end
