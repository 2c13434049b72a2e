-- A settings buffer: edit it, and :write saves what changed.
local command = require('shine.command')

local M = {}

---@class shine.Form
---@field file string
---@field lines string[]
---@field line integer
---@field save string[]
---@field reload string[]

local namespace = vim.api.nvim_create_namespace('shine.form')

---@param buf integer
---@return string
local function text_of(buf)
  return table.concat(vim.api.nvim_buf_get_lines(buf, 0, -1, false), '\n')
end

---Moves to the form. It gets a split where there is room for one, and else a tab page.
---@param buf integer
local function reveal(buf)
  local win = vim.fn.win_findbuf(buf)[1]
  local wide, tall = vim.api.nvim_win_get_width(0) >= 160, vim.api.nvim_win_get_height(0) >= 40
  if win then
    vim.api.nvim_set_current_win(win)
  elseif wide or tall then
    vim.api.nvim_open_win(buf, true, { split = wide and 'right' or 'above' })
  else
    vim.cmd.sbuffer({ args = { tostring(buf) }, mods = { tab = vim.fn.tabpagenr() } })
  end
end

---@param buf integer
---@param form shine.Form
local function fill(buf, form)
  vim.api.nvim_buf_set_lines(buf, 0, -1, false, form.lines)
  vim.b[buf].shine_shown = text_of(buf)
  vim.bo[buf].modified = false
  vim.diagnostic.reset(namespace, buf)
end

---Marks the buffer saved at once, so that :wq can close it without waiting. A refusal brings it back, unsaved.
---@param buf integer
---@param form shine.Form
local function save(buf, form)
  local text = text_of(buf)
  vim.bo[buf].modified = false
  local words = vim.list_extend(vim.list_slice(form.save), { '--', vim.b[buf].shine_shown, text })
  command.run(words, { file = vim.b[buf].shine_root }, function(err, result)
    local problem = result and result.problems[1]
    if not err and not problem then
      require('shine.notify').show('Saved ' .. vim.fn.fnamemodify(form.file, ':~:.'))
    else
      command.report(err or { code = 'bad-setting', message = problem.message })
    end
    if not vim.api.nvim_buf_is_loaded(buf) then
      return
    end
    local diagnostics = vim.tbl_map(function(each)
      return { lnum = each.line - 1, col = 0, message = each.message, source = 'shine' }
    end, result and result.problems or {})
    vim.diagnostic.set(namespace, buf, diagnostics)
    if err or problem then
      vim.bo[buf].modified = true
      reveal(buf)
      vim.fn.cursor(problem and problem.line or 0, 0)
    else
      vim.b[buf].shine_shown = text
    end
  end)
end

---@param name string
---@param form shine.Form
---@return integer
local function create(name, form)
  local buf = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buf, name)
  vim.bo[buf].buftype, vim.bo[buf].commentstring = 'acwrite', '# %s'
  vim.b[buf].shine_root = form.reload[1] == 'project' and form.file or vim.b.shine_root or vim.fn.getcwd()
  local function reload()
    command.ask(form.reload, vim.b[buf].shine_root, function(fresh)
      if vim.api.nvim_buf_is_loaded(buf) and not vim.bo[buf].modified then
        fill(buf, fresh)
        vim.bo[buf].filetype = 'shine-settings'
      end
    end)
  end
  local function write()
    save(buf, form)
  end
  vim.api.nvim_create_autocmd('BufReadCmd', { buffer = buf, callback = reload })
  vim.api.nvim_create_autocmd('BufWriteCmd', { buffer = buf, callback = write })
  local function close()
    if vim.bo[buf].modified then
      return require('shine.notify').show('There are unsaved changes. :w saves them, and :e! drops them', 'warning')
    end
    require('shine.keys').close()
  end
  local function open_file()
    require('shine.buffers').open(form.file)
  end
  require('shine.keys').set(buf, { { 'gf', 'Open the file behind this form', open_file } }, close)
  return buf
end

---@param form shine.Form
function M.show(form)
  local name = 'shine://settings/' .. form.file:gsub('^/', '')
  local buf = vim.iter(vim.api.nvim_list_bufs()):find(function(each)
    return vim.api.nvim_buf_get_name(each) == name
  end)
  if buf and not vim.api.nvim_buf_is_loaded(buf) then
    vim.api.nvim_buf_delete(buf, { force = true })
    buf = nil
  end
  buf = buf or create(name, form)
  if not vim.bo[buf].modified then
    local levels = vim.bo[buf].undolevels
    vim.bo[buf].undolevels = -1
    fill(buf, form)
    vim.bo[buf].undolevels = levels
  end
  reveal(buf)
  vim.fn.cursor(form.line, 1)
  vim.cmd('normal! $zz')
  vim.bo[buf].filetype = 'shine-settings'
end

return M
