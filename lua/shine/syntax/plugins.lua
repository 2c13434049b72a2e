-- The grammars of language plugins. The host compiles them into a cache, and is asked again only when they change.
local entries = require('shine.folders').entries
local settings = require('shine.settings')

local M = {}

local VERSION = 1
local EMPTY = { suffixes = {}, grammars = {}, problems = {} }

---@class shine.PluginCatalog: shine.Catalog
---@field problems table<string, string> Why a suffix has no grammar.
---@field stamp? string

---@type table<string, shine.PluginCatalog> By cache file.
local loaded = {}
---@type table<string, string> By cache file, the last stamp that the host was asked about.
local asked = {}

---@param path string
---@return string?
local function read_version(path)
  local stat = vim.uv.fs_stat(path)
  return stat and ('%s %d %d.%d'):format(path, stat.size, stat.mtime.sec, stat.mtime.nsec)
end

---Adds the versions of the files in each plugin's folder that holds a grammar.
---@param profile string
---@param versions string[]
local function add_plugins(profile, versions)
  for name in entries(profile .. '/languages') do
    local plugin = profile .. '/languages/' .. name
    if vim.uv.fs_stat(plugin .. '/syntax.json') then
      for file in entries(plugin) do
        versions[#versions + 1] = file:find('%.json$') and read_version(plugin .. '/' .. file) or nil
      end
    end
  end
end

---Sums up all that decides which plugin grammars apply. Nothing means that there are none.
---@param points string[]
---@param folder string
---@return string?
local function read_stamp(points, folder)
  local versions = {}
  for _, point in ipairs(points) do
    for _, profile in ipairs(settings.profile_folders(point)) do
      add_plugins(profile, versions)
    end
  end
  if #versions == 0 then
    return nil
  end
  for _, point in ipairs(points) do
    versions[#versions + 1] = read_version(point .. '/active.profile')
  end
  versions[#versions + 1] = #points > 1 and read_version(settings.folder('state') .. '/trust') or nil
  versions[#versions + 1] = settings.get('enabled.languages', folder) or ''
  versions[#versions + 1] = settings.get('disabled.languages', folder) or ''
  return vim.fn.sha256(table.concat(versions, '\n'))
end

---@param file string
---@return shine.PluginCatalog
local function read(file)
  local ok, catalog = pcall(function()
    local value = vim.json.decode(table.concat(vim.fn.readfile(file)))
    return value.version == VERSION and value.suffixes and value.grammars and value.problems and value
  end)
  return ok and catalog or EMPTY
end

---The plugins' grammars in a folder. If they changed, gives the old ones, and updates the buffers once the host answers.
---@param folder string
---@return shine.PluginCatalog
function M.catalog(folder)
  local point = settings.local_point(folder)
  local stamp = read_stamp({ settings.folder('config'), point }, folder)
  if not stamp then
    return EMPTY
  end
  local name = vim.fn.sha256(point or '')
  local file = ('%s/syntax/%s.json'):format(settings.folder('cache'), name)
  if (loaded[file] or EMPTY).stamp ~= stamp then
    loaded[file] = read(file)
  end
  if loaded[file].stamp ~= stamp and asked[file] ~= stamp then
    asked[file] = stamp
    local place = point and vim.fs.dirname(point) or folder
    require('shine.command').ask({ 'syntax-cache', name, stamp }, place, function(catalog)
      loaded[file] = catalog
      require('shine.syntax').refresh()
    end)
  end
  return loaded[file]
end

return M
