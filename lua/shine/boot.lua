-- Shows what the host says before it can answer: that it is building itself, or why it cannot start.
local progress = require('shine.progress')

local M = {}

-- The host's own progress ids start at 1.
local ID = 0
local building = false

---@param event 'step'|'ready'|'failed'
---@param text? string
function M.tell(event, text)
  if event == 'step' then
    if not building then
      progress.begin(ID, 'Building Shine')
    end
    progress.report(ID, text .. '…')
  elseif event == 'ready' then
    progress.finish(ID, nil, true)
  else
    require('shine.rpc').host_ended(text --[[@as string]])
  end
  building = event == 'step'
end

return M
