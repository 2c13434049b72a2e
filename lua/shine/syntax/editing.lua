-- Sets a buffer's options and keys from its grammar, and takes them back when the filetype changes.
local comments = require('shine.syntax.comments')

local M = {}

local group = vim.api.nvim_create_augroup('shine.editing', {})

---@param editing shine.Editing
---@return string?
local function comment_leaders(editing)
  local parts = vim.deep_equal(editing.block_comment, { '/*', '*/' }) and { 's1:/*', 'mb:*', 'ex:*/' } or {}
  parts[#parts + 1] = editing.line_comment and ':' .. vim.fn.escape(editing.line_comment, ',\\')
  return #parts > 0 and table.concat(parts, ',') or nil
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
    commentstring = comments.template(own),
    comments = all(comment_leaders),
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

---Removes the current buffer's editing keys, which are known by their descriptions.
---@param modes string
local function unmap(modes)
  for mode in modes:gmatch('.') do
    for _, mapped in ipairs(vim.api.nvim_buf_get_keymap(0, mode)) do
      if vim.startswith(mapped.desc or '', 'Shine editing: ') then
        vim.keymap.del(mode, mapped.lhs, { buffer = true })
      end
    end
  end
end

---@param buf integer
---@param rules shine.Rules
function M.attach(buf, rules)
  local function follow_cursor()
    comments.follow(rules, vim.fn.line('.'))
  end
  local function map_pairs()
    unmap('i')
    require('shine.syntax.pairs').map(rules)
  end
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
      -- For comment plugins, which read 'commentstring'.
      vim.api.nvim_create_autocmd('CursorMoved', { group = group, buffer = buf, callback = follow_cursor })
    end
    if require('shine.settings').get('keys', require('shine.syntax.catalog').folder_of(buf)) ~= 'false' then
      require('shine.syntax.match').map()
      if embeds then
        comments.map()
      end
    end
  end)
  -- Only then, so that the keys and plugins that the user loads late are seen.
  vim.api.nvim_create_autocmd('InsertEnter', { group = group, buffer = buf, callback = map_pairs })
end

---Takes the current buffer's keys back.
function M.detach()
  vim.api.nvim_clear_autocmds({ group = group, buffer = vim.api.nvim_get_current_buf() })
  unmap('nxoi')
end

return M
