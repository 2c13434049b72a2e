-- Switches between the user's own colour scheme and Shine's themes.
local M = {}

local THEMES = { light = true, dark = true, monokai = true }

local followed = 'none'
---@type { scheme: string, background: string }? What was in use before a theme.
local own

---@param name string A theme, or `none` for the user's own colours.
function M.apply(name)
  local scheme = vim.g.colors_name or 'default'
  local themed = vim.startswith(scheme, 'shine-')
  if THEMES[name] then
    own = not themed and { scheme = scheme, background = vim.o.background } or own
    vim.cmd.colorscheme('shine-' .. name)
  elseif themed then
    -- A change of background reloads the named scheme, which would change it back.
    vim.g.colors_name = nil
    vim.o.background = own and own.background or vim.o.background
    vim.cmd.colorscheme(own and own.scheme or 'default')
  end
end

---Applies the `theme` setting if it has changed. Until it does, a `:colorscheme` of the user's stands.
function M.follow_setting()
  local name = require('shine.settings').get('theme') or 'none'
  if name == followed then
    return
  end
  followed = name
  M.apply(name)
  if vim.v.vim_did_enter == 0 then
    -- The user's configuration may set its colour scheme after the plugins have loaded.
    vim.api.nvim_create_autocmd('VimEnter', {
      once = true,
      nested = true,
      callback = function()
        if THEMES[followed] and vim.g.colors_name ~= 'shine-' .. followed then
          M.apply(followed)
        end
      end,
    })
  end
end

return M
