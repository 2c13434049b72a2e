-- Auto-closing pairs. Every change is made with keys that Neovim records, so that undo and `.` see one insert.
local place = require('shine.syntax.place')

local M = {}

local DESCRIPTION = 'Shine editing: auto-closing pair'
local PLUGIN_MODULES = { 'nvim-autopairs', 'mini.pairs', 'ultimate-autopair', 'blink.pairs', 'autoclose' }
local PLUGIN_VARIABLES = { 'loaded_delimitMate', 'AutoPairsLoaded', 'loaded_lexima', 'loaded_pear_tree' }

local LEFT, RIGHT = vim.keycode('<C-G>U<Left>'), vim.keycode('<C-G>U<Right>')
local BACKSPACE, DELETE, ENTER = vim.keycode('<BS>'), vim.keycode('<Del>'), vim.keycode('<CR>')
---A key that comes from a mapping expands no abbreviation by itself.
local ABBREVIATION = vim.keycode('<C-]>')
local PUSH_DOWN = vim.keycode("<Cmd>lua require('shine.syntax.pairs').push_down()<CR>")
local CLOSE_INTERPOLATION = vim.keycode("<Cmd>lua require('shine.syntax.pairs').close_interpolation()<CR>")

---Marks the closers that Enter put on a line of their own during this insert.
local pushed = vim.api.nvim_create_namespace('shine.pairs')

---@class shine.Cursor
---@field row integer
---@field before string The line up to the cursor.
---@field after string
---@field editing shine.Editing
---@field next string The context of the character under it.
---@field inside? string The context of the string or comment that it is in.

---The context that goes on after a character. After a token inside a string, such as "$name", it is the string's.
---@param rules shine.Rules
---@param row integer
---@param column integer
---@return string context
---@return integer depth
---@return boolean after_token
local function context_after(rules, row, column)
  local context, _, nesting = place.at(rules, row, column)
  if context ~= 'code' and nesting[#nesting - 1] == 'string' then
    return 'string', #nesting - 1, true
  end
  return context, #nesting, false
end

---@param rules shine.Rules
---@return shine.Cursor
local function cursor_in(rules)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = vim.api.nvim_get_current_line()
  local before, after = line:sub(1, column), line:sub(column + 1)
  local previous = column > 0 and { row, column } or row > 1 and { row - 1, #vim.fn.getline(row - 1) + 1 } or { 1, 0 }
  local left, depth, after_token = context_after(rules, unpack(previous))
  local right, editing, nesting = place.at(rules, row, column + 1)
  local inside = left == right or left == nesting[depth]
  if after == '' and not inside then
    -- A one-line token reaches to the end of its line, and goes on there unless it was just closed.
    local block = editing.block_comment
    inside = column > 0 and left == 'comment' and not (block and vim.endswith(before, block[2]))
      or left == 'string'
        and (after_token or not before:find('[^\\]%p$') or context_after(rules, row, column - 1) ~= 'string')
  end
  local literal = inside and place.is_literal(left) and left or nil
  return { row = row, before = before, after = after, editing = editing, next = right, inside = literal }
end

---@param cursor shine.Cursor
---@return string[]? pair The empty pair that the cursor is in.
local function pair_around(cursor)
  return vim.iter(cursor.editing.pairs):find(function(pair)
    return vim.endswith(cursor.before, pair[1]) and vim.startswith(cursor.after, pair[2])
  end)
end

---Undoes `push_down` when the closer is typed after all, and tells whether it did.
---@param cursor shine.Cursor
---@param closer string
---@return boolean
local function pull_up(cursor, closer)
  local row = cursor.row
  local mark = vim.api.nvim_buf_get_extmarks(0, pushed, { row, 0 }, { row, -1 }, {})[1]
  local below = vim.trim(vim.fn.getline(row + 1))
  if not mark or cursor.after ~= '' or cursor.before:find('%S') or not vim.startswith(below, closer) then
    return false
  end
  vim.api.nvim_buf_del_extmark(0, pushed, mark[1])
  local indent = vim.fn.getline(row + 1):match('^%s*')
  vim.api.nvim_buf_set_lines(0, row - 1, row + 1, true, { indent .. below })
  vim.api.nvim_win_set_cursor(0, { row, #indent })
  return true
end

---@param width integer
---@return string
local function white_space(width)
  local tabs = vim.bo.expandtab and 0 or math.floor(width / vim.bo.tabstop)
  return ('\t'):rep(tabs) .. (' '):rep(width - tabs * vim.bo.tabstop)
end

---Moves the rest of the line down, and leaves the cursor on an indented line of its own.
function M.push_down()
  local row, step = vim.fn.line('.'), vim.fn.shiftwidth()
  -- Shine's 'indentexpr' has indented the line for the body, any other for the closer.
  local outer = math.max(vim.fn.indent(row) - (vim.bo.indentexpr:find('shine.syntax', 1, true) and step or 0), 0)
  local indent, rest = white_space(outer + step), vim.api.nvim_get_current_line():match('^%s*(.*)')
  vim.api.nvim_buf_set_lines(0, row - 1, row, true, { indent, white_space(outer) .. rest })
  vim.api.nvim_buf_set_extmark(0, pushed, row, 0, {})
  vim.api.nvim_win_set_cursor(0, { row, #indent })
end

---Closes the bracket just typed in a string if it started code there, as the one in "${" does.
function M.close_interpolation()
  local rules = require('shine.syntax').rules()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  if not rules or place.is_literal(place.at(rules, row, column)) then
    return
  end
  local cursor = cursor_in(rules)
  for _, pair in ipairs(cursor.editing.pairs) do
    if vim.endswith(cursor.before, pair[1]) then
      vim.api.nvim_feedkeys(pair[2] .. LEFT, 'in', false)
    end
  end
end

---@param cursor shine.Cursor
---@param key string
---@return string keys
local function character(cursor, key)
  local is_escaped = #cursor.before:sub(-100):match('\\*$') % 2 == 1
  if is_escaped then
    return key
  end
  for _, pair in ipairs(cursor.editing.pairs) do
    local open, close = pair[1], pair[2]
    local is_quote = open == close
    if key == close then
      -- A quote may also stand in a token that knows no strings, such as <?xml version="1.0"?>.
      local closes = is_quote and cursor.inside == 'string'
        or not cursor.inside and not (is_quote and cursor.next == 'string')
      if closes and (vim.startswith(cursor.after, close) or pull_up(cursor, close)) then
        -- Typed anew at the start of a line, where a closer also sets the indent.
        return cursor.before:find('%S') and RIGHT or DELETE .. key
      end
    end
    if key == open and not is_quote and cursor.inside == 'string' and not cursor.after:find('^[%w_\128-\255]') then
      return key .. CLOSE_INTERPOLATION
    elseif key == open and not cursor.inside and not cursor.after:find('^[%w_$"\'\128-\255]') then
      -- A quote after a word is an apostrophe, and after two others it starts a long string.
      local stays_single = is_quote
        and (cursor.before:sub(-1):find('[%w_\\\128-\255]') or vim.endswith(cursor.before, key))
      return stays_single and key or open .. close .. LEFT
    end
  end
  return key
end

---@param cursor shine.Cursor
---@return string keys
local function backspace(cursor)
  local pair = pair_around(cursor)
  if not pair then
    return BACKSPACE
  end
  -- In "a\"|" the quote on the left is text, not the opener.
  local is_empty_string = pair[1] == pair[2] and cursor.inside == 'string' and not cursor.before:sub(-2):find('^\\')
  return (is_empty_string or pair[1] ~= pair[2] and not cursor.inside) and BACKSPACE .. DELETE or BACKSPACE
end

---@param cursor shine.Cursor
---@return string keys
local function enter(cursor)
  local pair = pair_around(cursor)
  -- A brace also opens a block when something follows it, such as a closure's parameters.
  local opens = pair and pair[1] ~= pair[2] or cursor.after:find('^}') and cursor.before:find('{[^{}]*[^{};%s]%s*$')
  return opens and not cursor.inside and vim.fn.pumvisible() == 0 and ENTER .. PUSH_DOWN or ENTER
end

---@param key string
---@return boolean
local function is_mapped(key)
  return vim.fn.maparg(key, 'i', false, true).lhs ~= nil
end

---@return boolean
local function is_wanted()
  local has_plugin = vim.iter({ PLUGIN_MODULES, PLUGIN_VARIABLES }):flatten():any(function(name)
    return package.loaded[name] ~= nil or vim.g[name] ~= nil
  end)
  local setting = require('shine.settings').get('pairs', require('shine.syntax.catalog').folder_of(0))
  return setting ~= 'false' and not is_mapped('(') and not has_plugin
end

---@return boolean
function M.handles_enter()
  return vim.fn.maparg('<CR>', 'i', false, true).desc == DESCRIPTION
end

---Maps the keys in the current buffer, but none that the user has mapped.
---@param rules shine.Rules
function M.map(rules)
  vim.api.nvim_buf_clear_namespace(0, pushed, 0, -1)
  if not is_wanted() then
    return
  end
  ---@type table<string, fun(cursor: shine.Cursor, key: string): string>
  local handlers = { [BACKSPACE] = backspace, [ENTER] = enter }
  for _, editing in pairs(rules.editing) do
    for _, pair in ipairs(editing.pairs) do
      handlers[pair[1]], handlers[pair[2]] = character, character
    end
  end
  for key, handler in pairs(handlers) do
    local name = vim.fn.keytrans(key)
    if not is_mapped(name) then
      vim.keymap.set('i', name, function()
        local known = place.is_known(vim.fn.col('.'))
        local keys = known and vim.fn.mode() == 'i' and handler(cursor_in(rules), key) or key
        vim.api.nvim_feedkeys(key == BACKSPACE and keys or ABBREVIATION .. keys, 'in', false)
      end, { buffer = true, desc = DESCRIPTION })
    end
  end
end

return M
