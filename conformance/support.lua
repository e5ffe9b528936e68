-- What the conformance files share: printing that tells all values apart and never shows an address.
-- It runs in every version, so it keeps to the syntax of 5.1 and adds nothing to the libraries.
local support = {}

local version = _VERSION:sub(-3)
local numberType = math.type
support.load, support.unpack = loadstring or load, table.unpack or unpack
support.pack = table.pack or function(...) return { n = select("#", ...), ... } end

local function quote(text)
  return '"' .. text:gsub('[%c"\\\128-\255]', function(c) return ("\\%d"):format(c:byte()) end) .. '"'
end

local function describeFloat(x)
  if x ~= x then return "nan" end
  local text = ("%.17g"):format(x)
  if tonumber(("%.14g"):format(x)) == x then text = ("%.14g"):format(x) end
  return numberType and text:find("^-?%d+$") and text .. ".0" or text
end

local describe

local function describeTable(t, depth)
  if depth > 3 then return "{...}" end
  local items, fields, length = {}, {}, 0
  while rawget(t, length + 1) ~= nil do
    length = length + 1
    items[length] = describe(rawget(t, length), depth + 1)
  end
  for key, value in next, t do
    if type(key) ~= "number" or key < 1 or key > length or key % 1 ~= 0 then
      local name = type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. describe(key, depth + 1) .. "]"
      fields[#fields + 1] = name .. "=" .. describe(value, depth + 1)
    end
  end
  table.sort(fields)
  for i, field in ipairs(fields) do items[length + i] = field end
  return "{" .. table.concat(items, ", ") .. "}"
end

function describe(value, depth)
  local kind = type(value)
  if kind == "string" then return quote(value) end
  if kind == "table" then return describeTable(value, depth or 1) end
  if kind == "number" and not (numberType and numberType(value) == "integer") then return describeFloat(value) end
  if kind == "function" or kind == "thread" or kind == "userdata" then return "<" .. kind .. ">" end
  return tostring(value)
end

-- The values as one line of text.
function support.list(...)
  local values = support.pack(...)
  for i = 1, values.n do values[i] = describe(values[i]) end
  return table.concat(values, " ")
end

function support.show(...) print(support.list(...)) end

local function outcome(ok, ...)
  return (ok and "" or "error ") .. support.list(...)
end

-- Calls f and prints its results or its error.
function support.try(f, ...) print(outcome(pcall(f, ...))) end

-- Whether this version is in a list such as "5.1, 5.3-5.4" or "5.2+".
local function isListed(list)
  for first, sign, last in list:gmatch("(5%.%d)([-+]?)([.%d]*)") do
    if version == first or version > first and (sign == "+" or version <= last) then return true end
  end
  return false
end

-- 5.1 has other names for two functions that many cases use on the way to something else.
local function compile(source)
  if version ~= "5.1" then return load(source, "=case") end
  local function loader(word) return (word == "function" and "load(" or "loadstring(") .. word end
  return loadstring(source:gsub("table%.unpack", "unpack"):gsub("%f[%w]load%((%a*)", loader), "=case")
end

-- Runs each line as an expression or else as a chunk, and prints it with its outcome. Indented lines continue
-- the one before. Cases share the globals, and what they pass to `note` is printed ahead of their results.
-- A case that starts with a list of versions in brackets is for those alone.
function support.cases(text)
  local notes
  function note(...)
    notes[#notes + 1] = "[" .. support.list(...) .. "] "
    return ...
  end
  for line in text:gsub("\n  ", "\r"):gmatch("[^\n]+") do
    local versions, rest = line:match("^%[(5.-)%] (.*)")
    if not versions or isListed(versions) then
      local source = (rest or line):gsub("\r", "\n")
      local chunk, problem = compile("return " .. source)
      if not chunk then chunk, problem = compile(source) end
      notes = {}
      local result = chunk and outcome(pcall(chunk)) or "syntax " .. describe(problem)
      print(source:gsub("\n.*", " ...") .. " --> " .. table.concat(notes) .. result)
    end
  end
end

-- Prints the value of an expression of a and b for every pair of values; a failure is shown as "!".
function support.grid(expression, values, seconds)
  local f = assert(support.load("local a, b = ...; return " .. expression))
  print(expression)
  for _, a in ipairs(values) do
    local row = {}
    for i, b in ipairs(seconds or values) do
      local ok, result = pcall(f, a, b)
      row[i] = not ok and "!" or result == true and "T" or result == false and "F" or describe(result)
    end
    print("  " .. describe(a) .. ": " .. table.concat(row, " "))
  end
end

-- Calls f(i) until it is hot, and prints its outcome each time that changes.
function support.changes(title, f, count)
  local last
  print(title)
  for i = 1, count or 600 do
    local result = outcome(pcall(f, i))
    if result ~= last then print("  " .. i .. ": " .. result) end
    last = result
  end
end

-- Resumes a coroutine until it ends, passing it the number of each step, and returns all that it produced.
function support.drive(f, ...)
  local needsLua = version == "5.1" and debug.getinfo(f, "S").what == "C"
  local thread = coroutine.create(needsLua and function(...) return f(...) end or f)
  local steps = { outcome(coroutine.resume(thread, ...)) }
  while coroutine.status(thread) ~= "dead" do steps[#steps + 1] = outcome(coroutine.resume(thread, #steps)) end
  return (table.concat(steps, " | "):gsub('"', "'"))
end

-- The first two lists are for the versions with integers, and the last for those without.
support.integers = {
  0, 1, -1, 7, -3, 0x7fffffff, 0x80000000, -0x80000000, 0xffffffff, 0x1fffffffffffff, 0x20000000000000, -0x20000000000001,
  math.maxinteger, math.mininteger,
}
support.floats = { 0.0, -0.0, 1.0, -2.5, 0.1, 2.0 ^ 31, 2.0 ^ 53, 2.0 ^ 63, -2.0 ^ 63, 1e308, 5e-324, 1 / 0, -1 / 0, 0 / 0 }

-- In 5.1 the constants 0 and -0 of a function are one constant, so this one is computed.
support.negativeZero = -1 / math.huge
support.numbers = {
  0, support.negativeZero, 1, -1, 7, -3, 0.5, -2.5, 2 ^ 31 - 1, 2 ^ 31, -2 ^ 31, 2 ^ 53 - 1, 2 ^ 53, -2 ^ 53, 2 ^ 63, 1e308,
  1 / 0, -1 / 0, 0 / 0,
}

return support
