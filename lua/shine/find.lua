-- Offers the results of `find type` and `find file` in the user's picker.
local M = {}

---@class shine.Found
---@field name string
---@field kind string
---@field file string
---@field line integer
---@field column integer

---@param found shine.Found
local function open(found)
  require('shine.buffers').open(found.file, found.kind ~= 'file' and found or nil)
end

---@param results shine.Found[]
function M.show(results)
  if #results == 0 then
    return require('shine.notify').show('Nothing matches. Try fewer letters.', 'info')
  elseif #results == 1 then
    return open(results[1])
  end
  local name_width, kind_width = 0, 0
  for _, found in ipairs(results) do
    name_width = math.max(name_width, vim.fn.strdisplaywidth(found.name))
    kind_width = math.max(kind_width, vim.fn.strdisplaywidth(found.kind))
  end
  local labels = vim.tbl_map(function(found)
    local path = vim.fn.fnamemodify(found.file, ':~:.')
    return found.kind == 'file' and path
      or vim.call('printf', '%-*S  %-*S  %s:%d', name_width, found.name, kind_width, found.kind, path, found.line)
  end, results)
  require('shine.prompts').select(function(index)
    if index then
      open(results[index + 1])
    end
  end, 'Go to:', labels)
end

return M
