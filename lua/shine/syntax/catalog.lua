-- Finds the filetype and the compiled grammar for a file, among the built-in languages and the plugins.
local plugins = require('shine.syntax.plugins')
local settings = require('shine.settings')

local M = {}

---@class shine.Editing How one language is edited. Patterns are Vim's.
---@field plain string The context of text that is no token.
---@field brackets string[][]
---@field pairs string[][]
---@field line_comment? string
---@field block_comment? string[]
---@field blocks string[][]
---@field indent { after?: string, hanging?: string, unfinished?: string, continuation?: string, label?: string }

---@class shine.Rules
---@field commands string[]
---@field contexts table<string, string> What each syntax group holds.
---@field embeds table<string, string> The groups that hold another language.
---@field editing table<string, shine.Editing> By language: the filetype's own, and those that it embeds.

---@class shine.Catalog
---@field suffixes table<string, { filetype: string, language: string }>
---@field grammars table<string, { language: string, rules?: shine.Rules }>

---@param kind 'suffixes'|'grammars'
---@param key string
---@param folder string
---@return table? entry, string? problem
local function find(kind, key, folder)
  local catalog = plugins.catalog(folder)
  local of_plugin = catalog[kind][key]
  local entry = of_plugin or require('shine.generated.filetypes')[kind][key]
  return entry and settings.is_enabled(entry.language, of_plugin ~= nil, folder) and entry or nil, catalog.problems[key]
end

---The folder whose settings apply to a buffer.
---@param buf integer
---@return string
function M.folder_of(buf)
  local file = require('shine.buffers').file_of(buf)
  return file and vim.fs.dirname(file) or vim.uv.cwd() or '/'
end

---@param path string
---@return string? filetype
---@return string? problem Why a plugin's grammar for it is missing.
function M.filetype_of(path)
  local entry, problem = find('suffixes', path:lower():match('%.[^./]+$') or '', vim.fs.dirname(path))
  return entry and entry.filetype, problem
end

---@param filetype string
---@param buf integer
---@return shine.Rules?
function M.rules_of(filetype, buf)
  local entry = find('grammars', filetype, M.folder_of(buf))
  return entry and (entry.rules or require('shine.generated.syntax.' .. filetype))
end

return M
