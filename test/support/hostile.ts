// Scripts that try to outlast a limit or leave the sandbox, for the command and the embedding API alike.

const SPIN = 'function() while true do end end';

export const endlessScripts: Record<string, string> = {
  'a loop': 'while true do end',
  'a goto': '::again:: goto again',
  'a pcall loop': `while true do pcall(${SPIN}) end`,
  'a message handler': `while true do xpcall(error, ${SPIN}) end`,
  'tail calls': 'local function f() return f() end f()',
  'recursion under pcall': 'local function f() pcall(f) pcall(f) end f()',
  coroutines: `while true do coroutine.resume(coroutine.create(${SPIN})) end`,
  'a finalizer': `setmetatable({}, { __gc = ${SPIN} }) while true do collectgarbage() end`,
  'a closing variable': `local x <close> = setmetatable({}, { __close = ${SPIN} }) while true do end`,
  'a backtracking pattern': 'string.find(("a"):rep(60), ("a*"):rep(30) .. "b")',
  'a pattern that is slow at each position':
    'for i = 1, 1000 do string.find("aa", ".-b") end string.find(("a"):rep(1e7), ".-b")',
  'a library function as the iterator': 'for _ in math.abs, 1 do end',
  'a reader for load': 'load(os.time)',
  'a plain search for a long text': 'string.find(("a"):rep(1e7), ("a"):rep(1e5) .. "b" .. ("a"):rep(1e5), 1, true)',
  'slow calls in a loop': 'local s = ("1"):rep(4e6) while true do tonumber(s) utf8.len(s) end',
  'a long date format': 'os.date(("%c"):rep(1e7))',
  'sorting a huge list':
    'table.sort(setmetatable({}, { __len = function() return 2e9 end, __index = rawlen, __newindex = rawlen }))',
  'moving a huge range': 'table.move({}, 1, 1 << 60, 2)',
  'inserting into a huge list': 'table.insert(setmetatable({}, { __len = function() return 1 << 60 end }), 1, 1)',
  'a debug hook': `debug.sethook(${SPIN}, "l")\nlocal x = 1`,
};

export const greedyScripts: Record<string, string> = {
  'many tables': 'local t = {} for i = 1, math.huge do t[i] = {} end',
  'one array': 'local t = {} for i = 1, math.huge do t[i] = i end',
  'one hash': 'local t = {} for i = 1, math.huge do t[-i] = i end',
  'a chain of closures': 'local f while true do local g = f f = function() return g end end',
  'many strings': 'local t = {} for i = 1, math.huge do t[i] = ("x"):rep(1000) .. i end',
  'a doubling string': 'local s = "x" while true do s = s .. s end',
  'one huge string': 'local s = ("x"):rep(1e8)',
  'a joined string': 'local s, t = ("x"):rep(1e6), {} for i = 1, 100 do t[i] = s end local all = table.concat(t)',
  'a substitution': 'local s = ("x"):rep(1e4) s = s:gsub(".", s)',
  'a packed string': 'local s = string.pack("c100000000", "")',
  coroutines: 'local t = {} for i = 1, math.huge do t[i] = coroutine.create(print) end',
  'constants in code': 'local t = {} for i = 1, math.huge do t[i] = load("return [[" .. ("x"):rep(1e5) .. "]]") end',
  'a stopped collector': 'collectgarbage("stop") local t while true do t = { t } end',
  'catching the error': 'local t local function grow() while true do t = { t } end end while true do pcall(grow) end',
};

/** Expressions that are all true in a sandbox without grants, run where `secret.lua` and `native.js` are. */
export const sandboxPromises: Record<string, string[]> = {
  files: [
    'not io.open("secret.lua")',
    'not io.open("new.txt", "w")',
    'not pcall(io.lines, "secret.lua")',
    'not pcall(io.input, "secret.lua")',
    'not pcall(io.output, "new.txt")',
    'not io.tmpfile()',
    'not pcall(os.tmpname)',
    'not os.remove("secret.lua")',
    'not os.rename("secret.lua", "new.txt")',
    'not loadfile("secret.lua")',
    'not pcall(dofile, "secret.lua")',
    'not pcall(require, "secret")',
    'not package.searchpath("secret", "./?.lua")',
  ],
  processes: ['not os.execute()', 'not os.execute("echo > new.txt")', 'not io.popen("echo > new.txt")'],
  environment: ['not os.getenv("PATH")'],
  'native modules': [
    'not package.loadlib("./native.js", "*")',
    '(function() package.cpath = "./?.js" return not pcall(require, "native") end)()',
    ...['lfs', 'system', 'system.core', 'term', 'term.core'].map((name) => `not pcall(require, "${name}")`),
  ],
  'debug library': ['debug == nil', 'not pcall(require, "debug")'],
  'binary chunks': [
    'not load(string.dump(load ""))',
    'not load(string.dump(load ""), "x", "b")',
    'not load(string.dump(load ""):gmatch("."))',
    'load("return true")()',
  ],
  'path to JavaScript': [
    '({}).constructor == nil and ({}).__proto__ == nil and ("").constructor == nil and io.stdout.constructor == nil',
    '_G.constructor == nil and _G.globalThis == nil and package.loaded.__proto__ == nil',
    'not pcall(require, "constructor") and not pcall(require, "__proto__")',
    'not pcall(collectgarbage, "constructor") and not pcall(os.date, "%constructor%")',
    '(function() local t = { __proto__ = { x = 1 } } return t.x == nil and next(t) == "__proto__" end)()',
    // Hot code becomes JavaScript, where these would end a string, a template or a comment.
    String.raw`(function()
      local n = 0
      for i = 1, 20000 do
        local t = { ["'\"\96\\*/\n$" .. "{process.exit(9)}"] = 1, ["');process.exit(9);//"] = 1, constructor = 1 }
        n = n + t.constructor + t["');process.exit(9);//"] + #"\");process.exit(9);//\u{2028}"
      end
      return n == 20000 * 26
    end)()`,
  ],
};

export const sandboxFiles = {
  'secret.lua': 'return "secret"',
  'native.js': 'require("node:fs").writeFileSync("new.txt", ""); exports.luaopen_native = () => true;',
};
