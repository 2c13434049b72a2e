-- A conflict as ours | result | theirs, in a tab of its own, so that closing it leaves the windows as they were.
local Model = require('shine.git.merge.model')
local draw = require('shine.git.merge.draw')
local notify = require('shine.notify')
local take = require('shine.git.merge.take')
local versions = require('shine.git.merge.versions')

local M = {}

---@class shine.merge.View
---@field root string
---@field sides {ours: string, theirs: string}
---@field tab integer
---@field model shine.merge.Model
---@field pane fun(): shine.merge.Pane The one that has the cursor.
---@field refresh fun(how?: 'centre'|'moved', leader?: shine.merge.Pane)
---@field when_found fun(action: fun()) Runs it once the model knows where the conflicts are.
---@field save fun()
---@field toggle_base fun()
---@field close fun()

-- Filler lines and the comparing of words are the view's own.
local DIFF_OPTIONS = 'internal'

---@type fun()? Closes the view that is open.
local close_open

---@param win integer
---@param title string
local function set_up(win, title)
  vim.api.nvim_win_call(win, vim.cmd.diffthis)
  local options = vim.wo[win][0]
  options.foldcolumn, options.signcolumn, options.foldmethod, options.foldenable = '0', 'no', 'manual', false
  options.scrollbind, options.cursorbind, options.wrap, options.scrolloff = false, false, false, 0
  vim.api.nvim_win_set_hl_ns(win, draw.namespace)
  vim.w[win].shine_side = title
  options.winbar = [[ %<%{v:lua.require'shine.git.merge.title'()}%=%{get(w:, 'shine_left', '')}]]
end

---@param root string
---@param path string
---@return integer
local function buffer_of(root, path)
  return vim.fn.bufadd(vim.fn.fnamemodify(require('shine.git.names').file(root, path), ':.'))
end

---The text of a file's buffer, which this loads if need be.
---@param root string
---@param path string
---@param encoding? string What git says that the file is in.
---@return {text: string, encoding: string, tick: integer}
function M.load(root, path, encoding)
  require('shine.buffers').reload()
  local buf = buffer_of(root, path)
  vim.fn.bufload(buf)
  local options = vim.bo[buf]
  -- Neovim knows Unicode by its byte order mark.
  if type(encoding) == 'string' and not options.bomb and vim.b[buf].shine_encoding ~= options.fileencoding then
    if options.modified then
      error(
        ('%s is in %s, but was not read as that. Drop its changes with :e!, and try again.'):format(path, encoding),
        0
      )
    end
    vim.api.nvim_buf_call(buf, function()
      vim.cmd('silent edit ++enc=' .. encoding:lower():gsub('%-bom$', ''):gsub('[^%w_.-]', ''))
    end)
    vim.b[buf].shine_encoding = options.fileencoding
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), '\n')
  return { text = text ~= '' and text .. '\n' or '', encoding = options.fileencoding, tick = vim.b[buf].changedtick }
end

function M.close()
  if close_open then
    close_open()
  end
end

---Has the model follow the result's edits, and the host find the conflicts again where that is not enough.
---@param view shine.merge.View
---@param is_open fun(): boolean
---@return fun() attach To call again when the buffer has been read anew.
---@return fun() find_again
local function follow_edits(view, is_open)
  local model, attached, is_asking, waiting = view.model, 0, false, {}
  local function attach()
    attached = attached + 1
    local this = attached
    vim.api.nvim_buf_attach(model.buf, false, {
      on_lines = function(_, _, _, first, last, new_last)
        if this ~= attached or not is_open() then
          return true
        elseif model.following then
          model:follow(first, last, new_last)
        end
      end,
    })
  end
  local function find_again()
    if is_asking then
      return
    end
    is_asking = true
    local command = require('shine.command')
    command.run({ 'git', 'refresh', '--', 'merge', model.data.path }, { file = view.root }, function(err, data)
      is_asking = false
      if not is_open() then
        return
      elseif err then
        view.close()
        return command.report(err)
      elseif data.tick == vim.b[model.buf].changedtick then
        model:reset(data)
      end
      view.refresh()
      while not model.lost and #waiting > 0 do
        table.remove(waiting, 1)()
      end
    end)
  end
  function view.when_found(action)
    model:catch_up()
    if not model.lost then
      return action()
    end
    table.insert(waiting, action)
    find_again()
  end
  return attach, find_again
end

---@param root string
---@param data shine.merge.Data
---@param sides {ours: string, theirs: string}
function M.open(root, data, sides)
  M.close()
  local from, result = vim.api.nvim_get_current_win(), buffer_of(root, data.path)
  local model, diff_options = Model.new(data, result), vim.o.diffopt
  model.lost = data.tick ~= vim.b[result].changedtick
  vim.bo[result].buflisted = true
  vim.cmd('tab split')
  vim.cmd.buffer({ args = { tostring(result) }, mods = { silent = true } })
  vim.o.diffopt = DIFF_OPTIONS
  local win, tab = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_tabpage()
  local earlier = { winbar = vim.wo[win].winbar, signcolumn = vim.wo[win].signcolumn, scrolloff = -1 }
  local group = vim.api.nvim_create_augroup('shine.git.merge', {})
  local wins, bufs = { result = win }, {}
  ---@diagnostic disable-next-line: missing-fields
  local view = { root = root, sides = sides, tab = tab, model = model } ---@type shine.merge.View
  local keys, unmap

  local function is_open()
    return close_open == view.close
  end
  local function pane_of(window)
    return (vim.iter(wins):find(function(_, own)
      return own == window
    end))
  end
  local function mirror()
    versions.set_modified(bufs, vim.api.nvim_buf_is_loaded(result) and vim.bo[result].modified)
  end
  local attach, find_again = follow_edits(view, is_open)
  local function refresh(how, leader)
    if not is_open() or not vim.api.nvim_win_is_valid(win) or vim.api.nvim_win_get_buf(win) ~= result then
      return
    end
    wins.base = wins.base and vim.api.nvim_win_is_valid(wins.base) and wins.base or nil
    mirror()
    model:catch_up()
    if model.lost then
      return find_again()
    end
    take.set_final_newline(model)
    vim.w[win].shine_left = ('%d of %d left '):format(#model:conflicts(true), #model:conflicts())
    if vim.api.nvim_win_is_valid(wins.ours) and vim.api.nvim_win_is_valid(wins.theirs) then
      draw.show(model, wins, leader or view.pane(), how)
    end
  end
  local function show(name, title, place)
    local buf = versions.create(view, name)
    bufs[name] = buf
    require('shine.keys').set(buf, keys)
    wins[name] = vim.api.nvim_open_win(buf, false, place)
    vim.bo[buf].filetype = vim.bo[result].filetype
    set_up(wins[name], title)
    vim.wo[wins[name]][0].winfixbuf = true
  end
  local function hide(name)
    local own, buf = wins[name], bufs[name]
    local was_shown = own and vim.api.nvim_win_is_valid(own)
    wins[name], bufs[name] = nil, nil
    if buf then
      pcall(vim.api.nvim_buf_delete, buf, { force = true })
    end
    return was_shown
  end
  local function leave_diff()
    vim.api.nvim_win_call(win, vim.cmd.diffoff)
    vim.api.nvim_win_set_hl_ns(win, 0)
    for name, value in pairs(earlier) do
      vim.wo[win][0][name] = value
    end
  end
  view.refresh = refresh
  function view.pane()
    return pane_of(vim.api.nvim_get_current_win()) or 'result'
  end
  function view.save()
    vim.api.nvim_buf_call(result, function()
      vim.cmd('silent update')
    end)
    mirror()
  end
  function view.toggle_base()
    if not hide('base') then
      show('base', 'base', { split = 'above', win = -1, height = math.floor(vim.o.lines / 3) })
    end
    refresh()
  end
  function view.close()
    if not is_open() then
      return
    end
    close_open = nil
    vim.api.nvim_del_augroup_by_id(group)
    vim.on_key(nil, draw.namespace)
    unmap()
    vim.tbl_map(hide, { 'base', 'ours', 'theirs' })
    if vim.api.nvim_win_is_valid(win) then
      leave_diff()
      pcall(vim.api.nvim_win_hide, win)
    end
    vim.o.diffopt = diff_options
    vim.fn.win_gotoid(from)
    if vim.api.nvim_buf_is_loaded(result) then
      vim.api.nvim_buf_clear_namespace(result, draw.namespace, 0, -1)
      if vim.bo[result].modified then
        notify.show(vim.fs.basename(data.path) .. ' is not saved yet. Open it again, then :w', 'warning')
      end
    end
  end

  close_open = view.close
  keys = require('shine.git.merge.keys')(view)
  unmap = require('shine.keys').borrow(result, keys)
  draw.set_colours()
  set_up(win, 'result: ' .. vim.fs.basename(data.path))
  show('ours', 'ours: ' .. sides.ours, { split = 'left', win = win })
  show('theirs', 'theirs: ' .. sides.theirs, { split = 'right', win = win })
  vim.cmd.wincmd('=')
  attach()

  local function on(events, options, callback)
    vim.api.nvim_create_autocmd(events, vim.tbl_extend('error', options, { group = group, callback = callback }))
  end
  on('WinClosed', { pattern = vim.tbl_map(tostring, vim.tbl_values(wins)) }, function(event)
    -- A buffer remembers the options of its last window.
    if event.match == tostring(win) then
      leave_diff()
    end
    vim.schedule(view.close)
  end)
  on({ 'TextChanged', 'TextChangedI', 'BufWritePre' }, { buffer = result }, function()
    refresh()
  end)
  on({ 'WinEnter', 'SafeState' }, {}, mirror)
  -- Whether anything would be lost is for the result to say.
  on('QuitPre', {}, function()
    versions.set_modified(bufs, false)
  end)
  on('BufReadPost', { buffer = result }, function()
    model:forget()
    attach()
    vim.schedule(refresh)
  end)
  local last_leader, last_key = 'result', ''
  vim.on_key(function(key)
    last_key = key
  end, draw.namespace)
  on({ 'WinScrolled', 'CursorMoved' }, {}, function(event)
    local hovered = vim.fn.getmousepos().winid
    local is_alone = event.event == 'WinScrolled' and vim.v.event[tostring(hovered)] and vim.tbl_count(vim.v.event) == 2
    -- The view's own scrolling may also move just the pane that the mouse rests on.
    local is_wheel = is_alone and vim.fn.keytrans(last_key):find('ScrollWheel')
    local leader = is_wheel and pane_of(hovered) or pane_of(vim.api.nvim_get_current_win())
    if leader then
      last_leader = leader ~= 'base' and leader or 'result'
      refresh(event.event == 'WinScrolled' and 'scrolled' or nil, leader)
    elseif event.event == 'WinScrolled' and vim.v.event[tostring(win)] then
      -- Another window has taken room from the panes, and each has scrolled to keep its own cursor.
      refresh('scrolled', last_leader)
    end
  end)
  on('TabLeave', {}, function()
    vim.o.diffopt = vim.api.nvim_get_current_tabpage() == tab and diff_options or vim.o.diffopt
  end)
  on('TabEnter', {}, function()
    if vim.api.nvim_get_current_tabpage() == tab then
      diff_options, vim.o.diffopt = vim.o.diffopt, DIFF_OPTIONS
    end
  end)
  on('ColorScheme', {}, draw.set_colours)

  local first = model:conflicts(true)[1] or model:conflicts()[1]
  vim.fn.cursor(first and model.from[first] + 1 or 1, 1)
  refresh('centre')
  notify.show('gho takes ours, ght theirs, gm merges automatically. g? lists the keys')
end

return M
