-- Runaway recursion and absurd sizes end in errors that can be caught.
local support = require "support"

function overflows(f, ...)
  local ok, message = pcall(f, ...)
  return not ok and (message:find("stack overflow") ~= nil or message)
end

support.cases [=[
local function f() return 1 + f() end; return overflows(f)
local function f() return 1 + f() end; return overflows(coroutine.wrap(f))
local function f() return 1 + f() end; return xpcall(f, function(e) return e:match("stack overflow") end)
local t = setmetatable({}, { __index = function(t, k) return t[k] .. "" end }); return overflows(function() return t.x end)
local t = setmetatable({}, { __tostring = function(t) return tostring(t) .. "" end }); return overflows(tostring, t)
[5.2+] local function f(...) return 1 + f(1, ...) end; return (select(2, pcall(f)):find("C stack"))
local function f() string.gsub("x", ".", f) end; return overflows(f)
local function f() table.sort({ 1, 2 }, f) end; return overflows(f)
local function f() coroutine.wrap(f)() end; return overflows(f)
local function f() local _, e = pcall(f); error(e, 0) end; return overflows(f)
(load("return " .. ("("):rep(10000) .. "1" .. (")"):rep(10000))), (load(("do "):rep(10000))), (load("x = " .. ("{"):rep(10000)))
[5.3+] (pcall(string.rep, "x", 1 << 62)), (pcall(string.rep, "abc", 1 << 62, "def"))
"still running", select("#", pcall(type, 1))
]=]
