-- Finds the Node program that runs the host.
local settings = require('shine.settings')

local M = {}

---@param folder string
---@param name string
---@return string?
local function program_in(folder, name)
  -- A relative path would run a program from whichever folder was opened.
  local path = vim.fn.isabsolutepath(folder) == 1 and vim.fn.exepath(vim.fs.joinpath(folder, name)) or ''
  return path ~= '' and path or nil
end

---@param home string A program's name or absolute path, or a folder where Node is installed.
---@return string?
local function at(home)
  if home:find('[/\\]') then
    home = vim.fs.normalize(home)
    return program_in(home .. '/bin', 'node')
      or program_in(home, 'node')
      or program_in(vim.fs.dirname(home), vim.fs.basename(home))
  end
  for folder in vim.gsplit(vim.env.PATH or '', vim.fn.has('win32') == 1 and ';' or ':') do
    local path = program_in(folder, home)
    if path then
      return path
    end
  end
end

---The Node program to use, or nothing and why.
---@return string?, string?
function M.find()
  local set = settings.get('tools.node') or ''
  if set ~= '' then
    return at(set), ('tools.node is %s, but there is no node there. Give an absolute path, or remove it.'):format(set)
  end
  -- An installed copy comes first: asking PATH's for its version would double the wait for the host.
  return at(settings.folder('data') .. '/tools/node') or at('node'),
    'Node 20 or newer is needed, but none was found. Install it from nodejs.org, or set tools.node.'
end

return M
