local function show(value)
  if type(value) ~= "table" then return ("%q"):format(tostring(value)) end
  local entries = {}
  for key, inner in pairs(value) do entries[#entries + 1] = show(key) .. "=" .. show(inner) end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

local yaml = require "lyaml"
print(show(yaml.load "base: &base {a: 1, b: [x, 2.5, true]}\ncopy: *base\ntext: |\n  two\n  lines\n"))
print(yaml.dump { { list = { 1, "two", { three = 3 } } } })
print(pcall(yaml.load, "a: [unclosed"))
-- The parser points into its argument between calls.
local source = ("- item\n"):rep(20000)
local count = 0
for event in require "yaml".parser(source) do
  count = count + 1
  if count % 5000 == 0 then collectgarbage() end
  assert(event.type ~= "SCALAR" or event.value == "item")
end
print(count, #source)

local zlib = require "zlib"
local text = ("the quick brown fox "):rep(20000)
local deflate = zlib.deflate(9)
local packed = deflate(text:sub(1, 1000)) .. deflate(text:sub(1001), "finish")
print(zlib.version())
print(#packed, zlib.crc32()(packed), zlib.adler32()(text), zlib.inflate()(packed) == text)
print((select(2, pcall(zlib.inflate(), "not deflated")):gsub(" at .*", "")))

local lxp = require "lxp"
local parser = lxp.new({
  StartElement = function(self, name, attributes) print(name, show(attributes), self:pos()) end,
  CharacterData = function(_, data) print(show(data)) end,
  Comment = function() error "no comments" end,
}, "|")
for piece in ("<a xmlns='urn:x' id='1'>one &amp; two<b c=\"d\"/><![CDATA[<raw>]]>"):gmatch "..?.?" do assert(parser:parse(piece)) end
print(pcall(parser.parse, parser, "<!-- x -->"))
print(lxp.new {}:parse "<a></b>")
print(show(require "lxp.lom".parse "<list><item n='1'>x</item></list>"))
