-- Reads the few settings that Lua needs before the host runs. The host validates them, and reads all the others.
local M = {}

---@type table?
local given

---@param options? table
function M.setup(options)
  vim.validate('options', options, 'table', true)
  given = options
  vim.api.nvim_exec_autocmds('User', { pattern = 'ShineSettingsChanged', modeline = false })
end

---The table from `setup()`, over `vim.g.shine`.
---@return table
function M.given()
  return vim.tbl_deep_extend('force', type(vim.g.shine) == 'table' and vim.g.shine or {}, given or {})
end

local XDG = { config = '.config', data = '.local/share', state = '.local/state', cache = '.cache' }

---One of Shine's XDG folders.
---@param kind 'config'|'data'|'state'|'cache'
---@return string
function M.folder(kind)
  local base = vim.env['XDG_' .. kind:upper() .. '_HOME']
  if not base or vim.fn.isabsolutepath(base) == 0 then
    base = vim.fs.joinpath(vim.uv.os_homedir() or '', XDG[kind])
  end
  return vim.fs.joinpath(base, 'shine')
end

---@param path string
---@return string?
local function read(path)
  local file = io.open(path, 'rb')
  if not file then
    return nil
  end
  local text = file:read(2 ^ 20) or ''
  file:close()
  local utf16 = ({ ['\255\254'] = 'utf-16le', ['\254\255'] = 'utf-16be' })[text:sub(1, 2)]
  return ((utf16 and vim.iconv(text, utf16, 'utf-8') or text):gsub('^\239\187\191', ''))
end

---The nearest configuration point in or above a folder.
---@param folder string
---@return string?
function M.local_point(folder)
  return vim.fs.find({ '.shine', '.OpenIDE' }, { path = folder, upward = true, type = 'directory' })[1]
end

---@param point string A configuration point.
---@return string[] folders Of the default profile, and then of the active one.
function M.profile_folders(point)
  return { point, point .. '/profile.' .. vim.trim(read(point .. '/active.profile') or 'default') }
end

---@param point string? A configuration point.
---@return table<string, string> Its settings, the active profile's over the default ones.
local function from_point(point)
  local found = {}
  for _, folder in ipairs(point and M.profile_folders(point) or {}) do
    local text = read(folder .. '/oi.config')
      or vim.fs.basename(point) ~= '.OpenIDE' and read(folder .. '/shine.config')
    for line in (text or ''):gmatch('[^\r\n]+') do
      local name, value = line:match('^([^=]*)=(.*)')
      if name then
        found[name:gsub('%s', '')] = vim.trim(value)
      end
    end
  end
  return found
end

---@param options table
---@param prefix string
---@param found table<string, string>
---@return table<string, string> found With the options added under dotted keys.
local function flatten(options, prefix, found)
  for name, value in pairs(options) do
    if type(value) == 'table' and not vim.islist(value) then
      flatten(value, prefix .. name .. '.', found)
    else
      found[prefix .. name] = type(value) == 'table' and table.concat(vim.tbl_map(tostring, value), ',')
        or tostring(value)
    end
  end
  return found
end

---Every setting's text as it was typed: local, else from `setup()`, else global.
---@param folder? string Where to look for local settings. Without it they are left out, as those that name programs must be.
---@return table<string, string>
function M.all(folder)
  local point = folder and M.local_point(folder)
  return vim.tbl_extend('force', from_point(M.folder('config')), flatten(M.given(), '', {}), from_point(point))
end

-- What follows reads a value by the rules of `parseSetting` in src/core/config/settings.ts.

local SYNONYMS = { yes = 'true', on = 'true', no = 'false', off = 'false' }
local WORDS = { keys = true, host = true, pairs = true, theme = true, ['run.focus'] = true }

---@param text string
---@return string
local function unquote(text)
  return text:match('^"([^"]*)"$') or text:match("^'([^']*)'$") or text
end

---@param text string
---@return string
local function without_comment(text)
  local marked = text:gsub('//', '##') .. ' '
  local quoted = marked:match('^(%b"")%s*#') or marked:match("^(%b'')%s*#")
  local plain = (' ' .. text .. ' '):gsub('%s#%s.*', ''):gsub('%s//%s.*', '')
  return quoted and text:sub(1, #quoted) or vim.trim(plain)
end

---A setting's value without quotes and a comment. One that is a choice of words comes in lower case.
---@param key string
---@param folder? string See `all`.
---@return string?
function M.get(key, folder)
  local raw = M.all(folder)[key]
  if raw and WORDS[key] then
    local word = unquote(vim.trim((raw:gsub('#.*', ''):gsub('//.*', '')))):lower()
    return SYNONYMS[word] or word
  end
  local meant = raw and unquote(without_comment(raw))
  return raw and meant ~= raw and vim.uv.fs_stat(vim.fs.normalize(raw, { expand_env = false })) and raw or meant
end

---@param text string? A setting's text from `all`.
---@return string[]
function M.list(text)
  return vim.tbl_map(unquote, vim.tbl_map(vim.trim, vim.split(unquote(without_comment(text or '')), ',')))
end

---Whether a language is in use, by the rules of `src/features/extensions/plugins/enabled.ts`.
---@param language string
---@param is_plugin boolean `enabled.languages` leaves the built-in languages alone.
---@param folder string
---@return boolean
function M.is_enabled(language, is_plugin, folder)
  local all = M.all(folder)
  local function lists(key)
    return vim.list_contains(M.list((all[key] or ''):lower()), language:lower())
  end
  return not lists('disabled.languages')
    and (not is_plugin or not all['enabled.languages'] or lists('enabled.languages'))
end

return M
