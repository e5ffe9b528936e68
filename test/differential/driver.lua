-- Runs generated programs: lua driver.lua FILE. In the file and in the output, a line "-- next" follows each.
package.path = arg[0]:gsub("driver%.lua$", "../../conformance/?.lua")
local list = require("support").list
local pcall, print = pcall, print
local isyieldable, yield = coroutine.isyieldable, coroutine.yield

describe = list

function emit(...) print(list(...)) end

-- Like emit, but only into a checksum: cheap enough for every round of a loop.
local checksum = 0
function observe(...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    local kind = math.type(value)
    if kind == "float" then value = value == value and string.unpack("i8", string.pack("d", value)) % 1000003 + 7 or 5 end
    checksum = (checksum * 31 + (kind and value % 1000003 or type(value) == "string" and #value or 3)) % 1000003
  end
end

function try(f, ...) emit(pcall(f, ...)) end

function law(holds)
  if not holds then print("broken law at line " .. debug.getinfo(2, "l").currentline) end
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

local lines = {}
for line in io.lines(arg[1]) do
  if line == "-- next" then
    local source = table.concat(lines, "\n")
    local chunk, problem = load(source, "=program", "t", environmentFor(source))
    if chunk then attempt(chunk) else print("invalid program: " .. problem) end
    print("checksum " .. checksum)
    print(line)
    io.flush()
    lines, checksum = {}, 0
  else
    lines[#lines + 1] = line
  end
end
