-- Outside a project, only a server that the user declared is a reason to start the host.
local M = {}

---@param buf integer
---@param file string
function M.attach(buf, file)
  -- A project's server also serves the source folders that the project has elsewhere.
  if package.loaded['shine.lsp.clients'] and require('shine.lsp.clients').any() then
    return require('shine.lsp').attach(buf)
  end
  local suffix = file:lower():match('%.([^./]+)$')
  local settings = suffix and require('shine.settings').all(vim.fs.dirname(file)) or {}
  for key in pairs(settings) do
    local name = key:match('^server%.command%.(.+)')
    local listed = require('shine.settings').list(name and (settings['server.extensions.' .. name] or name))
    for served in table.concat(listed, ','):gmatch('[^,%s*.]+') do
      if served:lower() == suffix then
        return require('shine.lsp').attach(buf)
      end
    end
  end
end

return M
