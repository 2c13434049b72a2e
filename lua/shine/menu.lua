-- The menu: the user picks a command, answers for its parameters, and it runs as if typed.
local command = require('shine.command')

local M = {}

---@param menu {labels: string[], commands: string[][]}
function M.show(menu)
  require('shine.prompts').select(function(index)
    if not index then
      return
    end
    command.run(vim.list_extend({ 'menu', 'compose', '--' }, menu.commands[index + 1]), {}, function(err, words)
      if err then
        command.report(err)
      elseif words then
        command.typed(words)
      end
    end)
  end, 'Shine', menu.labels)
end

return M
