-- Starts the Node host on first use, and carries messages to it.
local M = {}

---Shine's own folder.
M.root = vim.fs.dirname(vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, 'S').source:sub(2)))))

local KEPT_BYTES = 4000

---@type integer?
local channel

---@return integer? channel, string? problem
local function start()
  local node, problem = require('shine.node').find()
  if not node then
    return nil, problem
  end
  local said, partial, explained = '', '', false
  -- Detached, so that quitting never waits for the host. It ends by itself when its input closes.
  local ok, job = pcall(vim.fn.jobstart, { node, M.root .. '/rplugin/node/shine/index.js' }, {
    rpc = true,
    detach = true,
    cwd = M.root,
    on_stderr = function(_, lines)
      said = (said .. table.concat(lines, '\n')):sub(-KEPT_BYTES)
      lines[1] = partial .. lines[1]
      partial = table.remove(lines):sub(1, KEPT_BYTES)
      for _, line in ipairs(lines) do
        local news = vim.json.decode(line:match('^shine%-boot (%[.*%])') or '[]')
        if news[1] then
          require('shine.boot').tell(unpack(news))
        end
        if news[1] == 'failed' then
          channel, explained = nil, true
        end
      end
    end,
    on_exit = function(_, status)
      if explained then
        return
      end
      channel = nil
      if vim.v.exiting == vim.NIL then
        local cause = said:match('%w*Error: [^\n]*')
          or (status > 128 and 'signal ' .. status - 128 or 'status ' .. status)
        require('shine.rpc').host_ended(('The host ended (%s). The next command starts a new one.'):format(cause))
      end
    end,
  })
  if not ok or job <= 0 then
    return nil, ('Cannot start %s: %s. See :checkhealth shine'):format(node, job)
  end
  return job
end

---@param text string
---@return string? problem
local function send_to_provider(text)
  if pcall(vim.fn.ShineHost, text) then
    return nil
  end
  local known, started = pcall(vim.fn['remote#host#IsRunning'], 'node')
  return known and started == 1 and "Neovim's Node provider has ended. Restart Neovim, or remove the host setting."
    or "Neovim's Node provider has not loaded Shine. Run :UpdateRemotePlugins and restart."
end

---Sends a message, starting the host if need be. Gives the reason if it cannot.
---@param message table
---@return string? problem
function M.send(message)
  local text = vim.json.encode(message)
  if not channel and require('shine.settings').get('host') == 'provider' then
    return send_to_provider(text)
  end
  local problem
  if not channel then
    channel, problem = start()
  end
  -- A host that has just died is reported by `on_exit`, which also fails this message.
  if channel then
    pcall(vim.rpcnotify, channel, 'shine', text)
  end
  return problem
end

---The host's process id, while it runs as Shine's own job.
---@return integer?
function M.pid()
  return channel and vim.fn.jobpid(channel)
end

return M
