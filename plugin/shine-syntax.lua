-- Filetypes, colours and editing. All work waits for the first file.
if vim.g.loaded_shine_syntax or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_shine_syntax = true

-- Unlike other links, those made by this command come back after a colour scheme's `:highlight clear`.
vim.cmd([[
  highlight default link ShineInvalid Error
  highlight default link ShineString String
  highlight default link ShineComment Comment
  highlight default link ShineNumber Number
  highlight default link ShineRegex Special
  highlight default link ShineKeyword Keyword
  highlight default link ShineFieldKeyword StorageClass
  highlight default link ShineMethodKeyword Keyword
  highlight default link ShineTypeKeyword Structure
  highlight default link ShineMetadata PreProc
  highlight default link ShineTag Function
  highlight default link ShineAttribute Type
]])

-- A pattern, not a list of extensions: where it gives nothing, Neovim's own answer still counts.
vim.filetype.add({
  pattern = {
    ['.*%.[%w_+-]+'] = function(path, buf)
      return require('shine.syntax').detect(path, buf)
    end,
  },
})

local group = vim.api.nvim_create_augroup('shine.syntax.start', {})
vim.api.nvim_create_autocmd('FileType', {
  group = group,
  callback = function(event)
    require('shine.syntax').attach(event.buf)
  end,
})

-- For the languages that have no file in syntax/. It must run after Neovim's own handler, which `:syntax on` renews.
local function follow_syntax()
  vim.api.nvim_clear_autocmds({ group = group, event = 'Syntax' })
  vim.api.nvim_create_autocmd('Syntax', {
    group = group,
    callback = function(event)
      require('shine.syntax').colour(event.match == 'ON' and vim.bo.filetype or event.match)
    end,
  })
end
follow_syntax()
vim.api.nvim_create_autocmd('SourcePost', { group = group, pattern = '*/syntax/synload.vim', callback = follow_syntax })

local follow_theme = require('shine.syntax.theme').follow_setting
local on_change = { group = group, pattern = 'ShineSettingsChanged', nested = true, callback = follow_theme }
vim.api.nvim_create_autocmd('User', on_change)
follow_theme()

-- A plugin manager may load Shine after files were opened.
if vim.v.vim_did_enter == 1 then
  require('shine.syntax').refresh()
end
