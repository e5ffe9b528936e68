local json, safe = require 'cjson', require 'cjson.safe'
local check = require 'check'
local same, fails = check.same, check.fails

same({ { 1.0, -2.5, 1e300, 0.0, 'a', true, false, json.null, {} } }, json.decode ' [1,-2.5,1e300,0,"a",true,false,null,{}]\n')
same({ { __proto__ = { constructor = 1.0 } } }, json.decode '{"__proto__":{"constructor":1}}')
same({ '\195\169\240\159\140\153\0/\n\255' }, json.decode '"\\u00E9\\ud83c\\udf19\\u0000\\/\\n\255"')
same({ { 31.0, 1.0, 10.0, -math.huge, 1.2345678901234568e17 } }, json.decode '[0x1F,+1,010,-Infinity,123456789012345678]')
same({ 'userdata: (nil)', true }, tostring(json.null), json.null == safe.null)

for text, message in pairs {
  [''] = 'value but found T_END at character 1',
  ['[1,]'] = 'value but found T_ARR_END at character 4',
  ['[1 2]'] = 'comma or array end but found T_NUMBER at character 4',
  ['{1}'] = 'object key string but found T_NUMBER at character 2',
  ['{"a" null}'] = 'colon but found T_NULL at character 6',
  ['{"a":1]'] = 'comma or object end but found T_ARR_END at character 7',
  ['1 true'] = 'the end but found T_BOOLEAN at character 3',
  ['"a'] = 'value but found unexpected end of string at character 3',
  ['"a\\q"'] = 'value but found invalid escape code at character 3',
  ['"\\udc00"'] = 'value but found invalid unicode escape code at character 2',
  ['-'] = 'value but found invalid number at character 1',
  ['+x'] = 'value but found invalid number at character 1',
  ['nul'] = 'value but found invalid token at character 1',
} do
  fails('Expected ' .. message, json.decode, text)
  same({ nil, 'Expected ' .. message }, safe.decode(text))
end
fails('too many nested data structures (1001) at character 1001', json.decode, ('['):rep(100000))
same({ nil, "bad argument #1 to '?' (string expected, got nil)" }, safe.decode(nil))

same({ '[1,0.33333333333333,9.007199254741e+15,-0,"\\/\\u0001\\u007f\\"\255",null,{}]' },
  json.encode { 1, 1 / 3, 9007199254740992, -1 / math.huge, '/\1\127"\255', json.null, {} })
same({ '[null,null,3]', '{"1.5":true}', '{"0":1}' }, json.encode { [3] = 3 }, json.encode { [1.5] = true }, json.encode { [0] = 1 })
fails('table: excessively sparse array', json.encode, { [100] = 1 })
fails('function: type not supported', json.encode, { print })
fails('boolean: table key must be a number or string', json.encode, { [true] = 1 })
fails('number: must not be NaN or Inf', json.encode, 1 / 0)
fails('expected 1 argument', safe.encode)
local cycle = {}
cycle[1] = cycle
same({ nil, 'Cannot serialise, excessive nesting (1001)' }, safe.encode(cycle))

local own = json.new()
same({ true, 2, 10 }, own.encode_sparse_array 'on')
same({ 3, 'null', false }, own.encode_number_precision(3), own.encode_invalid_numbers 'null', own.decode_invalid_numbers(false))
same({ '{"100":[1.23e+03,null]}' }, own.encode { [100] = { 1234, 0 / 0 } })
fails('invalid number at character 1', own.decode, '01')
fails('expected integer between 1 and 14', own.encode_number_precision, 0)
fails('found too many arguments', own.encode_max_depth, 1, 2)
same({ 14 }, json.encode_number_precision())

if json.empty_array then
  local marked = { json.empty_array, setmetatable({}, json.empty_array_mt), setmetatable({ 1, x = 2 }, json.array_mt) }
  same({ '[[],[],[1]]' }, json.encode(marked))
  own.decode_array_with_array_mt(true)
  own.encode_escape_forward_slash(false)
  same({ '[[],{},"/"]' }, own.encode(own.decode '[[],{},"/"]'))
  own.encode_empty_table_as_object(false)
  same({ '[]' }, own.encode {})
end
print 'ok'
