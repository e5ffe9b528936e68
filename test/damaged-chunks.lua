-- lua damaged-chunks.lua FIRST LAST
-- Alters a binary chunk for each seed, and runs it if it loads. Prints the seeds that show JavaScript to Lua.
local sources = {
  [[local t, s = { 1, 2, f(3) }, 0
    for i = 1, 9 do s = s + i * 2.5; t[i] = s end
    for k, v in next, t do s = s + v end
    return s, f(f(1, 2)), { ... }]],
  [[local n = 0
    local function g(a, ...) n = n + 1; local u = { a, ... }; return #u, ... end
    for i = 1, 8 do local c = i; f(function() c = c + n; return c end, g(i, g(1, 2))) end
    return g(n, "a" .. n .. "b")]],
  [[local o, i = { x = 1, y = "s" }, 0
    function o:m(d) self.x = self.x + d; return self end
    while i < 8 do i = i + 1; if i % 2 == 0 and o.x > 1 or not o.y then o:m(i):m(-1) end end
    for a, b in f, 1, nil do break end
    return o.x ]] .. (_VERSION < "Lua 5.3" and "%" or "<<") .. [[ 1, o]],
  _VERSION >= "Lua 5.4" and [[for i = 1, 6 do
      local a <close>, b = closable, i
      f(function() return b end)
      if i == 5 then return f(a, b) end
    end]] or nil,
  _VERSION == "Lua 5.5" and [[global f; global x = 1
    local function hidden(...t) return t[1], t.n, ... end
    local function made(a, ...t) t[2] = a; return ... end
    return hidden(made(x, ...))]] or nil,
}

local HEADER_SIZE = ({ ["Lua 5.1"] = 13, ["Lua 5.2"] = 19, ["Lua 5.5"] = 42 })[_VERSION] or 34
local kinds = { ["nil"] = true, boolean = true, number = true, string = true, table = true, ["function"] = true }
local seed, state

local function random(count)
  state = state * 48271 % 2147483647
  return math.floor(state / 256) % count
end

local function flipped(byte, bit)
  local value = math.floor(2 ^ bit)
  return byte % (2 * value) < value and byte + value or byte - value
end

local function loadIn(chunk, name, globals)
  if _VERSION ~= "Lua 5.1" then return load(chunk, name, "bt", globals) end
  local f = loadstring(chunk, name)
  return f and setfenv(f, globals)
end

local function inspect(value, depth)
  if not kinds[type(value)] then print(seed, "a value that is not Lua's") end
  if type(value) ~= "table" or depth == 2 then return end
  for key, field in next, value do
    inspect(key, depth + 1)
    inspect(field, depth + 1)
  end
end

local function inspectAll(...)
  for i = 1, select("#", ...) do inspect(select(i, ...), 0) end
  return ...
end

local function inspectOutcome(ok, problem, ...)
  inspectAll(problem, ...)
  for _, text in ipairs { "Cannot ", " is not ", "undefined", "Invalid " } do
    if not ok and tostring(problem):find(text) then print(seed, problem) end
  end
end

local function damaged(chunk)
  for _ = 0, random(2) do
    local at = HEADER_SIZE + random(math.min(#chunk - HEADER_SIZE, 330))
    local byte = chunk:byte(at)
    local choices = { flipped(byte, random(8)), (byte + random(3) - 1) % 256, random(256) }
    chunk = chunk:sub(1, at - 1) .. string.char(choices[random(3) + 1]) .. chunk:sub(at + 1)
  end
  return chunk
end

local function exercise(f)
  local thread, ends = coroutine.create(f), true
  debug.sethook(thread, function() ends = false; error "too long" end, "", 2000)
  inspectOutcome(coroutine.resume(thread, 1, 2))
  debug.traceback(thread)
  if debug.getinfo(thread, 0, "nSlL") then
    for i = 1, 20 do inspectAll(debug.getlocal(thread, 0, i)) end
  end
  -- A hook keeps code in the interpreter, so what is known to end runs again without one.
  for _ = 1, ends and 5 or 0 do inspectOutcome(pcall(f, 1, 2)) end
end

local ran = 0
for number = tonumber(arg[1]), tonumber(arg[2]) do
  seed, state = number, number * 7919
  local chunk = string.dump(assert(loadIn(sources[random(#sources) + 1], "=source", {})), random(2) == 0)
  local globals = { next = next, f = inspectAll, closable = setmetatable({}, { __close = function() end }) }
  local f = loadIn(damaged(chunk), "=damaged", globals)
  if f then
    ran = ran + 1
    exercise(f)
  end
end
print(ran .. " chunks ran")
