-- A failed test's expected and actual values, side by side in a tab of their own.

---@param details {title: string, expected?: string, actual?: string}
return function(details)
  if not (details.expected and details.actual) then
    return require('shine.notify').show('This test gave no expected and actual values')
  end
  local back, sides = vim.api.nvim_get_current_win(), {}
  local function close()
    for _, buf in ipairs(sides) do
      pcall(vim.api.nvim_buf_delete, buf, { force = true })
    end
    vim.fn.win_gotoid(back)
  end
  for index, side in ipairs({ 'Expected', 'Actual' }) do
    local buf = vim.api.nvim_create_buf(false, true)
    sides[index] = buf
    vim.api.nvim_buf_set_lines(buf, 0, -1, false, vim.split(details[side:lower()], '\n'))
    vim.api.nvim_buf_set_name(buf, ('shine://tests/%d/%s'):format(buf, side:lower()))
    vim.bo[buf].modifiable, vim.bo[buf].bufhidden, vim.bo[buf].modeline = false, 'wipe', false
    vim.cmd((index == 1 and 'tab' or 'vertical rightbelow') .. ' sbuffer ' .. buf)
    require('shine.keys').set(buf, {}, close)
    require('shine.panel').set_title(buf, side, index == 2 and 'q closes' or '')
    vim.cmd.diffthis()
    -- Values often differ only in white space, or at the end of one long line.
    vim.wo[0][0].wrap, vim.wo[0][0].list = true, true
  end
end
