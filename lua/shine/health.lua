-- :checkhealth shine. The report is that of `shine doctor`, after what only the editor can tell.
local M = {}

local TIMEOUT_MS = 60000
local WRITERS = { ok = 'ok', info = 'info', warning = 'warn', error = 'error' }

---@return table? report, string? problem
local function ask_host()
  -- The report's own buffer is the current one by now.
  local last = vim.fn.bufnr('#')
  local file = last > 0 and require('shine.buffers').file_of(last) or nil
  local done, report, problem = false, nil, nil
  require('shine.command').run({ 'doctor' }, { file = file }, function(err, result)
    done, report, problem = true, result, err and err.message
  end)
  -- A health check has no way to answer later.
  vim.wait(TIMEOUT_MS, function()
    return done
  end, 10)
  return report, problem or 'The host has not answered yet. Try again, or run "shine doctor" in a terminal.'
end

function M.check()
  vim.health.start('Editor')
  local version = vim.version()
  local name = ('Neovim %d.%d.%d'):format(version.major, version.minor, version.patch)
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error(name .. ' is too old. Install Neovim 0.11 or newer from neovim.io.')
  end
  vim.health.ok(name)
  local report, problem = ask_host()
  if not report then
    vim.health.error(problem or '')
    return vim.health.info('Log: ' .. require('shine.settings').folder('state') .. '/shine.log')
  end
  vim.health.ok('The host answers')
  for _, section in ipairs(report.sections) do
    vim.health.start(section.title)
    for _, check in ipairs(section.checks) do
      vim.health[WRITERS[check.level]](check.text)
    end
  end
end

return M
