-- Notices that a buffer's file belongs to a language plugin. Such a file needs no project.
local settings = require('shine.settings')

local M = {}

local CACHE_VERSION = 1
---The suffixes that src/features/extensions/files.ts passes over.
local IGNORED_SUFFIXES = { 'swo', 'swp', 'bak', 'orig', 'md', 'txt', 'pyc', 'oipkg', 'oicfgoptions' }

---Each plugin's suffixes as the host last cached them, by the plugin's path.
---@return table<string, {seen: string, extensions: string[], builds: boolean}>
local function read_cache()
  local ok, cache = pcall(function()
    return vim.json.decode(table.concat(vim.fn.readfile(settings.folder('cache') .. '/plugins.json')))
  end)
  local plugins = ok and type(cache) == 'table' and cache.version == CACHE_VERSION and cache.plugins
  local is_sound = type(plugins) == 'table'
    and vim.iter(pairs(plugins)):all(function(_, plugin)
      return type(plugin) == 'table' and vim.islist(plugin.extensions)
    end)
  return is_sound and plugins or {}
end

---The files of the enabled plugins. Of two with one name, only the stronger counts.
---@param folder string
---@return string[]
local function plugins_at(folder)
  local point = settings.local_point(folder)
  local found = {}
  for _, base in ipairs({ settings.folder('config'), point }) do
    for _, profile in ipairs(settings.profile_folders(base)) do
      for name, kind in vim.fs.dir(profile .. '/languages') do
        local is_ignored = name:find('^[.#]')
          or name:find('~$')
          or vim.list_contains(IGNORED_SUFFIXES, name:lower():match('%.(%w+)$'))
        if kind ~= 'directory' and not is_ignored then
          found[vim.fn.fnamemodify(name, ':r')] = profile .. '/languages/' .. name
        end
      end
    end
  end
  return vim.tbl_filter(function(path)
    return settings.is_enabled(vim.fn.fnamemodify(path, ':t:r'), true, folder)
  end, vim.tbl_values(found))
end

---@param buf integer
local function map_keys(buf)
  require('shine.attach').map_keys(buf)
  vim.b[buf].shine_keys = true
end

---Asks the host about a file if a plugin claims it, or if a plugin is new or has changed.
---@param buf integer
---@param file string
function M.attach(buf, file)
  local plugins = plugins_at(vim.fs.dirname(file))
  local known = #plugins > 0 and read_cache() or {}
  local worth_asking = false
  for _, path in ipairs(plugins) do
    local plugin, stat = known[path], vim.uv.fs_stat(path)
    local current = plugin and stat and plugin.seen == ('%d:%d'):format(stat.size, stat.ctime.sec)
    local claims = current
      and vim.iter(plugin.extensions):any(function(suffix)
        return vim.endswith(file:lower(), suffix)
      end)
    if claims and plugin.builds then
      map_keys(buf)
    end
    worth_asking = worth_asking or claims or not current or require('shine.host').pid() ~= nil
  end
  if not worth_asking then
    return
  end
  require('shine.command').ask({ 'language', 'attach' }, file, function(language)
    if vim.api.nvim_buf_is_loaded(buf) then
      if language.builds then
        map_keys(buf)
      end
      require('shine.lsp').attach(buf)
    end
  end)
end

vim.api.nvim_create_autocmd('User', {
  group = vim.api.nvim_create_augroup('shine.plugins', {}),
  pattern = { 'ShineSettingsChanged', 'ShineTrustChanged' },
  callback = function()
    for buf, file in pairs(require('shine.buffers').files()) do
      M.attach(buf, file)
    end
  end,
})

return M
