-- Runs generated programs: lua driver.lua FILE. In the file and in the output, a line "-- next" follows each.
package.path = arg[0]:gsub("driver%.lua$", "../../conformance/?.lua")
local list = require("support").list
local pcall, print = pcall, print
local isyieldable, yield = coroutine.isyieldable, coroutine.yield

describe = list

function emit(...) print(list(...)) end

-- Like emit, but only into a checksum: cheap enough for every round of a loop.
local checksum = 0
local function digest(number)
  if number ~= number then return 5 end
  if math.type then
    return math.type(number) == "float" and string.unpack("i8", string.pack("d", number)) % 1000003 + 7 or number % 1000003
  end
  if number == 0 or number * 0 ~= 0 then return (number + 1 / number > 0 and 11 or 13) + (number == 0 and 0 or 6) end
  local fraction, exponent = math.frexp(number)
  return math.fmod(fraction * 2 ^ 53, 1000003) + exponent
end
function observe(...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    checksum = (checksum * 31 + (type(value) == "number" and digest(value) or type(value) == "string" and #value or 3)) % 1000003
  end
end

function try(f, ...) emit(pcall(f, ...)) end

function law(holds)
  if not holds then print("broken law at line " .. debug.getinfo(2, "l").currentline) end
end

if _VERSION == "Lua 5.2" then
  function isyieldable() return not select(2, coroutine.running()) end
  function yield(value)
    local ok, answer = pcall(coroutine.yield, value)
    if ok then return answer end
    return value
  end
elseif _VERSION == "Lua 5.1" then
  -- Programs for this version do not pause in metamethods, so only a library function can be in the way.
  function isyieldable()
    if not coroutine.running() then return false end
    for level = 2, math.huge do
      local info = debug.getinfo(level, "S")
      if not info or info.what == "C" then return not info end
    end
  end
end

-- Returns its argument, by way of a yield where that is possible.
function pause(value)
  if isyieldable() then return (yield(value)) end
  return value
end

function attempt(f, ...)
  local ok, problem = pcall(f, ...)
  if not ok then emit("error", problem) end
end

-- Like attempt, but in a coroutine.
function drive(f, ...)
  local thread, yields = coroutine.create(f), 0
  local ok, value = coroutine.resume(thread, ...)
  while coroutine.status(thread) == "suspended" do
    yields = yields + 1
    ok, value = coroutine.resume(thread, value)
  end
  emit(ok or "error", value, yields)
end

local function copy(t)
  local result = {}
  for key, value in pairs(t) do result[key] = value end
  return result
end

local function environmentFor(source)
  if not source:find("^%-%- own libraries") then return _G end
  local globals = copy(_G)
  globals.math, globals.string, globals.table = copy(math), copy(string), copy(table)
  return globals
end

local function compile(source)
  if not setfenv then return load(source, "=program", "t", environmentFor(source)) end
  local chunk, problem = loadstring(source, "=program")
  return chunk and setfenv(chunk, environmentFor(source)), problem
end

local lines = {}
for line in io.lines(arg[1]) do
  if line == "-- next" then
    local chunk, problem = compile(table.concat(lines, "\n"))
    if chunk then attempt(chunk) else print("invalid program: " .. problem) end
    print("checksum " .. checksum)
    print(line)
    io.flush()
    lines, checksum = {}, 0
  else
    lines[#lines + 1] = line
  end
end
