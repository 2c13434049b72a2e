-- Matches the host's answers to their requests, and runs the calls that the host makes into Lua.
local DECLARED = require('shine.generated.api')
local host = require('shine.host')

local M = {}

---@class shine.Error
---@field code string
---@field message string
---@field setting? string The key of a setting that would fix it.

---@alias shine.OnAnswer fun(err: shine.Error?, json: string)

---@type table<integer, shine.OnAnswer>
local waiting = {}
local last_id = 0
---@type integer? The request that `M.block` is waiting for.
local blocking
---@type [table, string][] Messages that arrived meanwhile, when windows and text may not change.
local deferred = {}

---Decodes JSON, with null as nil.
---@param text string
---@return any
function M.decode(text)
  local value = vim.json.decode(text, { luanil = { object = true, array = true } })
  if value ~= vim.NIL then
    return value
  end
end

---@param id integer
---@param err shine.Error?
---@param json string
local function answer(id, err, json)
  local callback = waiting[id]
  waiting[id] = nil
  if callback then
    callback(err, json)
  end
end

---@param message table
---@param callback shine.OnAnswer
---@return integer id
function M.request(message, callback)
  last_id = last_id + 1
  message.id, waiting[last_id] = last_id, callback
  local problem = host.send(message)
  if problem then
    vim.schedule_wrap(answer)(message.id, { code = 'no-host', message = problem }, 'null')
  end
  return message.id
end

---@param call {id?: integer, name: string, args: any[], wait?: boolean}
local function serve(call)
  local asker = host.pid()
  local function reply(result, problem)
    if call.id and asker == host.pid() then
      host.send({ type = 'reply', id = call.id, result = result, error = problem })
    elseif problem then
      require('shine.notify').show(problem, 'error')
    end
  end
  local ok, result = pcall(function()
    if not DECLARED[call.name] then
      error(call.name .. ' is in no lua-api.ts. Declare it, and run: npm run generate', 0)
    end
    local module, name = call.name:match('(.*)%.(.*)')
    local handler = require('shine.' .. module)[name]
    if call.wait then
      return handler(reply, unpack(call.args, 1, table.maxn(call.args)))
    end
    return handler(unpack(call.args, 1, table.maxn(call.args)))
  end)
  if not ok then
    reply(nil, tostring(result))
  elseif not call.wait then
    reply(result)
  end
end

---@param message table
---@param payload string
local function dispatch(message, payload)
  if message.type == 'call' then
    return serve(message)
  end
  answer(message.id, message.error, payload)
end

local function drain()
  while not blocking and #deferred > 0 do
    local ok, problem = pcall(dispatch, unpack(table.remove(deferred, 1)))
    if not ok then
      require('shine.notify').show(tostring(problem), 'error')
    end
  end
end

---Takes each message from the host.
---@param text string
---@param payload string
function M.receive(text, payload)
  local message = M.decode(text)
  if message.type == 'done' and message.id == blocking then
    return dispatch(message, payload)
  end
  table.insert(deferred, { message, payload })
  drain()
end

---Waits a short while for an answer. Only command-line completion may do so.
---@param message table
---@param timeout integer
---@return any
function M.block(message, timeout)
  local result
  local id = M.request(message, function(_, payload)
    result = M.decode(payload)
  end)
  blocking = id
  vim.wait(timeout, function()
    return not waiting[id]
  end, 1)
  blocking = nil
  vim.schedule(drain)
  return result
end

---Fails every open request, and tells the user why.
---@param message string
function M.host_ended(message)
  require('shine.progress').abandon()
  require('shine.notify').show(message, 'error')
  for id in pairs(waiting) do
    vim.schedule_wrap(answer)(id, { code = 'host-ended', message = message }, 'null')
  end
  require('shine.events').fire('HostEnded', 'null')
end

return M
