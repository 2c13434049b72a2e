-- Fits a pane's title to its window.
local fit = require('shine.notify').fit

-- With less room for a side and its branch, a title leaves out its remark in brackets.
local MIN_NAME_COLUMNS = 20

---The title of the window that is being drawn. A file's name gives way to the count, and a branch's to its commit.
---@return string
return function()
  local title, left = vim.w.shine_side or '', vim.w.shine_left
  local width = vim.fn.winwidth(0) - 1 - (left and #left + 1 or 0)
  if vim.fn.strdisplaywidth(title) <= width then
    return title
  elseif left then
    return fit((title:gsub('^result: ', '')), width)
  end
  local name, rest = title:match('^(.+)( %x%x%x%x%x%x%x%f[%z ].*)')
  if not name then
    return fit(title, width)
  end
  rest = width - #rest < MIN_NAME_COLUMNS and rest:match('^ %x+') or rest
  return fit(name, width - #rest) .. rest
end
