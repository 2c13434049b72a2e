-- The menu: the user picks a command, answers for its parameters, and it runs as if typed.
local command = require('shine.command')

local M = {}

---@param menu {labels: string[], commands: string[][]}
function M.show(menu)
  require('shine.prompts').select(function(index)
    if index then
      command.ask(vim.list_extend({ 'menu', 'compose', '--' }, menu.commands[index + 1]), nil, command.typed)
    end
  end, 'Shine', menu.labels)
end

return M
