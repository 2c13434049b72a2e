-- Questions, through `vim.ui` so that the user's own picker appears.
local M = {}

---Asks outside the host's call, since the default prompts block. Ctrl-C in them counts as cancelling.
---@param done fun(answer: any)
---@param ask fun(answer: fun(value: any))
local function later(done, ask)
  vim.schedule(function()
    vim.cmd.redraw()
    local ok, problem = pcall(ask, function(value)
      -- The default prompts leave their text behind, and the next message would then wait for a key.
      vim.cmd.redraw()
      done(value)
    end)
    if not ok then
      done(nil)
      if not tostring(problem):lower():find('interrupt') then
        require('shine.notify').show(tostring(problem), 'error')
      end
    end
  end)
end

---Cuts a label to the screen's width, less the room that a picker needs for its numbers.
---@param label string
---@return string
local function one_line(label)
  return require('shine.notify').fit(label, vim.o.columns - 6)
end

---Neovim's own picker prints every label, so here it gets a screenful at a time, with the labels in line.
---@param prompt string
---@param labels string[]
---@param first integer
---@return integer? index Counts from 1.
local function select_by_pages(prompt, labels, first)
  local room = math.max(vim.o.lines - 4, 2)
  local more = #labels - first + 1 > room
  local page = vim.list_slice(labels, first, more and first + room - 2 or #labels)
  page[#page + 1] = more and 'more...' or nil
  for number, label in ipairs(page) do
    page[number] = (' '):rep(#tostring(#page) - #tostring(number)) .. one_line(label)
  end
  local chosen
  vim.ui.select(page, { prompt = prompt, kind = 'shine' }, function(_, index)
    chosen = index
  end)
  if more and chosen == #page then
    vim.cmd.redraw()
    return select_by_pages(prompt, labels, first + #page - 1)
  end
  return chosen and first + chosen - 1
end

---@param done fun(index: integer?) Counts from 0.
---@param prompt string
---@param labels string[]
function M.select(done, prompt, labels)
  later(done, function(answer)
    if debug.getinfo(vim.ui.select, 'S').source:find('%f[%w]vim/ui%f[%W]') then
      local index = select_by_pages(prompt, labels, 1)
      return answer(index and index - 1)
    end
    vim.ui.select(labels, { prompt = prompt, kind = 'shine', format_item = one_line }, function(_, index)
      answer(index and index - 1)
    end)
  end)
end

---@param done fun(text: string?)
---@param prompt string
---@param initial? string
function M.input(done, prompt, initial)
  later(done, function(answer)
    vim.ui.input({ prompt = prompt .. ' ', default = initial }, answer)
  end)
end

return M
