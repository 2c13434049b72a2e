-- Sets a buffer's options and keys from its grammar, and takes them back when the filetype changes.
local M = {}

local group = vim.api.nvim_create_augroup('shine.editing', {})

---@type table<integer, shine.Rules>
local rules_by_buffer = {}

---The current buffer's rules.
---@return shine.Rules?
function M.rules()
  return rules_by_buffer[vim.api.nvim_get_current_buf()]
end

---@param text string
---@return string
local function list_item(text)
  return vim.fn.escape(text, ',\\')
end

---@param editing shine.Editing
---@return string
local function comments(editing)
  local parts = {}
  if vim.deep_equal(editing.block_comment, { '/*', '*/' }) then
    parts = { 's1:/*', 'mb:*', 'ex:*/' }
  end
  parts[#parts + 1] = editing.line_comment and ':' .. list_item(editing.line_comment)
  return table.concat(parts, ',')
end

---@param editing shine.Editing
---@return string
local function indent_keys(editing)
  local keys = { '!^F', 'o', 'O' }
  for _, pair in ipairs(editing.brackets) do
    keys[#keys + 1] = pair[2]:find('^[)%]}]$') and '0' .. pair[2] or nil
  end
  keys[#keys + 1] = editing.indent.hanging and '0{'
  keys[#keys + 1] = editing.indent.label and '<:>'
  keys[#keys + 1] = editing.indent.continuation and '0.'
  keys[#keys + 1] = #editing.blocks > 0 and '<>>,*<Return>' or nil
  return table.concat(keys, ',')
end

---@param rules shine.Rules
---@param own shine.Editing
---@return table<string, string|boolean>
local function options_of(rules, own)
  local function all(option_of)
    return vim.iter(vim.tbl_values(rules.editing)):map(option_of):join(',')
  end
  local matched = {}
  for _, pair in ipairs(own.brackets) do
    if pair[1] ~= pair[2] and not table.concat(pair):find('[,:]') then
      table.insert(matched, table.concat(pair, ':'))
    end
  end
  local options = {
    commentstring = require('shine.syntax.comments').template(own),
    comments = all(function(editing)
      return comments(editing) ~= '' and comments(editing) or nil
    end),
    formatoptions = vim.bo.formatoptions:gsub('[tro]', '') .. (own.block_comment and own.line_comment and 'ro' or ''),
    matchpairs = #own.brackets > 0 and table.concat(matched, ',') or nil,
  }
  if vim.bo.indentexpr == '' and vim.g.did_indent_on then
    options.indentexpr = "v:lua.require'shine.syntax.indent'.get(v:lnum)"
    options.indentkeys = all(indent_keys)
  end
  return options
end

---The blocks, as matchit and vim-matchup read them.
---@param editing shine.Editing
---@return string
local function match_words(editing)
  local words = vim.tbl_map(function(block)
    return vim.fn.escape(block[1], ',:') .. ':' .. vim.fn.escape(block[2], ',:')
  end, editing.blocks)
  return table.concat(words, ',')
end

---@param buf integer
---@param rules shine.Rules
function M.attach(buf, rules)
  rules_by_buffer[buf] = rules
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  vim.api.nvim_buf_call(buf, function()
    local own = rules.editing[vim.bo.filetype]
    local undo = { "call v:lua.require'shine.syntax.editing'.detach()" }
    for name, value in pairs(options_of(rules, own)) do
      -- A value from Neovim's own files, or from the user's, stays.
      if vim.bo[name] == vim.go[name] then
        vim.bo[name] = value
        undo[#undo + 1] = ('setlocal %s<'):format(name)
      end
    end
    local variables = { match_skip = [[s:comment\|string\|regex]], match_words = match_words(own) }
    for name, value in pairs(variables) do
      if not vim.b[name] and value ~= '' then
        vim.b[name] = value
        undo[#undo + 1] = 'unlet! b:' .. name
      end
    end
    undo[#undo + 1] = vim.b.undo_ftplugin
    vim.b.undo_ftplugin = table.concat(undo, ' | ')
    local embeds = vim.tbl_count(rules.editing) > 1
    if embeds then
      require('shine.syntax.comments').attach(rules, group)
    end
    local keys = require('shine.settings').get('keys', require('shine.syntax.catalog').folder_of(buf))
    if (keys or ''):lower() ~= 'false' then
      require('shine.syntax.match').map()
      if embeds then
        require('shine.syntax.comments').map()
      end
    end
  end)
  -- Only now, so that the keys and plugins that the user loads late are seen.
  vim.api.nvim_create_autocmd('InsertEnter', {
    group = group,
    buffer = buf,
    callback = function()
      require('shine.syntax.pairs').update(rules)
    end,
  })
end

---Takes the current buffer's keys back.
function M.detach()
  local buf = vim.api.nvim_get_current_buf()
  rules_by_buffer[buf] = nil
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  require('shine.syntax.pairs').unmap()
  require('shine.syntax.comments').unmap()
  require('shine.syntax.match').unmap()
end

return M
