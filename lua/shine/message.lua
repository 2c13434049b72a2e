-- Shows a result that is one line of text.
local M = {}

---@param message {text: string, level: 'info'|'warning'|'error'}
function M.show(message)
  require('shine.notify').show(message.text, message.level)
end

return M
