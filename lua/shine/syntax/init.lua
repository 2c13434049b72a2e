-- Gives a buffer the colours and the editing of its grammar. See :help shine-editing.
local catalog = require('shine.syntax.catalog')

local M = {}

---@type table<integer, shine.Rules> What each buffer was set up with.
local attached = {}
---@type table<string, boolean>
local told = {}

---@param problem? string
local function tell_once(problem)
  if problem and not told[problem] then
    told[problem] = true
    require('shine.notify').show(problem, 'warning')
  end
end

---The current buffer's rules.
---@return shine.Rules?
function M.rules()
  return attached[vim.api.nvim_get_current_buf()]
end

---Colours the current buffer, in place of any other syntax file.
---@param filetype string
function M.colour(filetype)
  if vim.b.current_syntax == 'shine' or vim.b.ts_highlight then
    return
  end
  local rules = catalog.rules_of(filetype, vim.api.nvim_get_current_buf())
  if not rules then
    return
  end
  vim.cmd('syntax clear')
  for _, command in ipairs(rules.commands) do
    local ok, err = pcall(vim.api.nvim_command, command)
    if not ok then
      tell_once(('Neovim refuses a rule of the %s grammar (%s). Simplify it: %s'):format(filetype, err, command))
    end
  end
  vim.b.current_syntax = 'shine'
end

---Sets up editing in a buffer whose filetype was just set.
---@param buf integer
function M.attach(buf)
  attached[buf] = catalog.rules_of(vim.bo[buf].filetype, buf)
  if attached[buf] then
    require('shine.syntax.editing').attach(buf, attached[buf])
  end
end

---The filetype of one of Shine's languages, for `vim.filetype`.
---@param path string
---@param buf? integer The buffer that holds the file, if it is being opened.
---@return string?
function M.detect(path, buf)
  local filetype, problem = catalog.filetype_of(path)
  if buf and buf > 0 then
    tell_once(problem)
    vim.b[buf].shine_detected = filetype
  end
  return filetype
end

---Sets up again the buffers whose grammar came, went or changed.
function M.refresh()
  for buf, file in pairs(require('shine.buffers').files()) do
    local old, before = vim.bo[buf].filetype, vim.b[buf].shine_detected
    local detected = M.detect(file, buf)
    -- A filetype that the user set stays, unless the file's language has changed.
    local filetype = detected ~= before and (detected or vim.filetype.match({ buf = buf }) or '') or old
    if filetype ~= old or not vim.deep_equal(attached[buf], catalog.rules_of(filetype, buf)) then
      vim.bo[buf].filetype = filetype
    end
  end
end

local group = vim.api.nvim_create_augroup('shine.syntax', {})
local refresh, changes = vim.schedule_wrap(M.refresh), { 'ShineSettingsChanged', 'ShineTrustChanged' }
vim.api.nvim_create_autocmd('User', { group = group, pattern = changes, callback = refresh })
vim.api.nvim_create_autocmd('BufWritePost', { group = group, pattern = 'syntax.json', callback = refresh })
vim.api.nvim_create_autocmd('BufUnload', {
  group = group,
  callback = function(event)
    attached[event.buf] = nil
  end,
})

return M
