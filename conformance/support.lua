-- What the conformance files share: printing that tells all values apart and never shows an address.
local support = {}

local function quote(text)
  return '"' .. text:gsub('[%c"\\\128-\255]', function(c) return ("\\%d"):format(c:byte()) end) .. '"'
end

local function describeFloat(x)
  if x ~= x then return "nan" end
  local text = ("%.17g"):format(x)
  if tonumber(("%.14g"):format(x)) == x then text = ("%.14g"):format(x) end
  return text:find("^-?%d+$") and text .. ".0" or text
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
    if math.type(key) ~= "integer" or key < 1 or key > length then
      local name = type(key) == "string" and key:match("^[%a_][%w_]*$") or "[" .. describe(key, depth + 1) .. "]"
      fields[#fields + 1] = name .. "=" .. describe(value, depth + 1)
    end
  end
  table.sort(fields)
  return "{" .. table.concat(table.move(fields, 1, #fields, length + 1, items), ", ") .. "}"
end

function describe(value, depth)
  local kind = type(value)
  if kind == "string" then return quote(value) end
  if kind == "table" then return describeTable(value, depth or 1) end
  if math.type(value) == "float" then return describeFloat(value) end
  if kind == "function" or kind == "thread" or kind == "userdata" then return "<" .. kind .. ">" end
  return tostring(value)
end

-- The values as one line of text.
function support.list(...)
  local values = table.pack(...)
  for i = 1, values.n do values[i] = describe(values[i]) end
  return table.concat(values, " ")
end

function support.show(...) print(support.list(...)) end

local function outcome(ok, ...)
  return (ok and "" or "error ") .. support.list(...)
end

-- Calls f and prints its results or its error.
function support.try(f, ...) print(outcome(pcall(f, ...))) end

-- Runs each line as an expression or else as a chunk, and prints it with its outcome. Indented lines continue
-- the one before. Cases share the globals, and what they pass to `note` is printed ahead of their results.
function support.cases(text)
  local notes
  function note(...)
    notes[#notes + 1] = "[" .. support.list(...) .. "] "
    return ...
  end
  for line in text:gsub("\n  ", "\r"):gmatch("[^\n]+") do
    local source = line:gsub("\r", "\n")
    local chunk, problem = load("return " .. source, "=case")
    if not chunk then chunk, problem = load(source, "=case") end
    notes = {}
    local result = chunk and outcome(pcall(chunk)) or "syntax " .. describe(problem)
    print(source:gsub("\n.*", " ...") .. " --> " .. table.concat(notes) .. result)
  end
end

-- Prints the value of an expression of a and b for every pair of values; a failure is shown as "!".
function support.grid(expression, values, seconds)
  local f = assert(load("local a, b = ...; return " .. expression))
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
  local thread = coroutine.create(f)
  local steps = { outcome(coroutine.resume(thread, ...)) }
  while coroutine.status(thread) ~= "dead" do steps[#steps + 1] = outcome(coroutine.resume(thread, #steps)) end
  return (table.concat(steps, " | "):gsub('"', "'"))
end

support.integers = {
  0, 1, -1, 7, -3, 0x7fffffff, 0x80000000, -0x80000000, 0xffffffff, (1 << 53) - 1, 1 << 53, -(1 << 53) - 1,
  math.maxinteger, math.mininteger,
}
support.floats = { 0.0, -0.0, 1.0, -2.5, 0.1, 2.0 ^ 31, 2.0 ^ 53, 2.0 ^ 63, -2.0 ^ 63, 1e308, 5e-324, 1 / 0, -1 / 0, 0 / 0 }

return support
