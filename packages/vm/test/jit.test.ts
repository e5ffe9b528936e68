import assert from 'node:assert/strict';
import { createMachine } from '../src/api/machine';
import { createMinimalHost } from '../src/host/minimal';
import { apply } from '../src/runtime/calls/calls';
import { execute } from '../src/runtime/control/host-calls';
import { loadChunk } from '../src/runtime/control/loading';
import { openLibraries } from '../src/stdlib';

/** Runs a program with the JIT and without, checks that the results agree, and gives what the JIT said. */
function compiled(source, options = {}) {
  const log = [];
  const code = [];
  const [interpreted, result] = ['off', 'on'].map((mode) => {
    const vm = createMachine({
      jit: { ...options, mode, log: (line) => log.push(line), dump: (text) => code.push(text) },
    });
    openLibraries(vm, createMinimalHost());
    return execute(vm, () => apply(vm, loadChunk(vm, source, '=test', 't', vm.globals), []));
  });
  assert.equal(result.kind, 'results');
  assert.deepEqual(result, interpreted);
  assert.deepEqual(
    log.filter((line) => line.startsWith('cannot')),
    [],
  );
  return { log: log.join('\n'), code: code.join('\n'), values: result.values };
}

describe('the JIT', () => {
  it('compiles hot functions, loops and resumptions, and nothing cold', () => {
    const { log } = compiled(`local function cold() return 1 end
      local function hot(x) return x + 1 end
      local numbers = coroutine.wrap(function() while true do coroutine.yield(1) hot(1) end end)
      local sum = cold()
      for i = 1, 20000 do sum = hot(sum) + numbers() end
      return sum`);
    assert.match(log, /compiled function test:2/);
    assert.match(log, /compiled continuation test:3/);
    assert.match(log, /compiled loop test:5/);
    assert.doesNotMatch(log, /test:1\b/);
  });

  it('compiles a function that is hot only through its own recursion', () => {
    const { log } = compiled(
      'local function fib(n) return n < 2 and n or fib(n - 1) + fib(n - 2) end return (fib(15))',
    );
    assert.match(log, /compiled function test:1/);
  });

  it('leaves for the interpreter when a type changes, and compiles again', () => {
    const { log, values } = compiled(`local function twice(x) return x * 2 end
      local last
      for i = 1, 20000 do last = twice(i < 10000 and i or i + 0.25) end
      return last`);
    assert.deepEqual(values, [40000.5]);
    assert.match(log, /compiled function test:1[^]*left at test:1[^]*discarded[^]*compiled function test:1/);
  });

  it('compiles a bounded number of times, however often its assumptions fail', () => {
    const { log } = compiled(`local Class = {} Class.__index = Class
      local object, sum = setmetatable({}, Class), 0
      local function read() return object.missing or 1 end
      for i = 1, 100000 do
        if i % 500 == 0 then Class = {} Class.__index = Class setmetatable(object, Class) end
        sum = sum + read()
      end
      return sum`);
    assert.ok(log.match(/compiled function test:3/g).length <= 13);
  });

  it('keeps 64-bit arithmetic out of the generic operators', () => {
    const { code } = compiled(`local hash = 0xcbf29ce484222325
      for i = 1, 5000 do hash = (hash ~ i) * 0x100000001b3 hash = hash ~ (hash >> 29) end
      return hash`);
    assert.match(code, /imul/);
    assert.doesNotMatch(code, /arithmetic\(/);
  });

  it('compiles a jump into the middle of a loop', () => {
    const { code } = compiled(`local function count(n, skip)
        local sum = 0
        if skip then goto middle end
        ::top:: sum = sum + 1
        ::middle:: sum = sum + 2
        if sum < n then goto top end
        return sum
      end
      local total = 0
      for i = 1, 3000 do total = total + count(9, i % 2 == 0) end
      return total`);
    assert.match(code, /switch/);
  });

  it('cuts a very long function into pieces that V8 will optimise', () => {
    const lines = Array.from(
      { length: 260 },
      (_, k) => `if i % 7 > ${k % 5} then sum = sum + math.max(i, f(${k})) end`,
    );
    const { log } = compiled(`local function f(x) return x / 2 end
      local function long(i) local sum = 0 ${lines.join('\n')} return sum end
      local total = 0
      for i = 1, 2500 do total = total + long(i) end
      return total`);
    assert.ok(log.match(/compiled continuation/g).length >= 5);
  });

  it('keeps code that is left only now and then', () => {
    const { log } = compiled(`local function half(x) return x // 2 end
      local sum = 0
      for i = 1, 3000000 do half(i % 50000 == 0 and 0.5 or i) end
      return sum`);
    assert.match(log, /left at test:1/);
    assert.doesNotMatch(log, /discarded code at test:1/);
  });

  it('compiles once for objects that each have a metatable of their own', () => {
    const { log } = compiled(`local Class = { size = function() return 1 end }
      local function measure(object) return object:size() + 1 end
      for _ = 1, 5 do
        local object = setmetatable({}, { __index = Class })
        for _ = 1, 5000 do measure(object) end
      end`);
    assert.equal(log.match(/compiled function test:2/g).length, 1);
  });

  it('inlines a small function, with no call and no box left', () => {
    const source = `local function square(x) return x * x end
      local function length(x, y) return square(x + 0.5) + square(y / 2) end
      local total = 0
      for i = 1, 300 do total = length(i, 2) end
      return total`;
    const { code, values } = compiled(source, { stress: true });
    const [length] = /function lua_test_2_\d+\([^]*?\n\}\)\}\)/.exec(
      code.slice(code.lastIndexOf('function lua_test_2_')),
    );
    assert.deepEqual(values, [90301.25]);
    assert.doesNotMatch(length, /\.code\(|vm\.depth/);
    assert.equal(length.match(/new LuaFloat/g).length, 1);
  });

  it('runs hooks in compiled code', () => {
    const { code, values } = compiled(`local lines, ticks = 0, 0
      debug.sethook(function(event) if event == "line" then lines = lines + 1 else ticks = ticks + 1 end end, "l", 500)
      for i = 1, 5000 do
        local x = i
      end
      debug.sethook()
      return lines, ticks`);
    assert.equal(values[0], 10002);
    assert.match(code, /hook\.remaining[^]*runLineHook/);
  });

  it('writes Lua text into code only as text', () => {
    const key = '"];throw 1;//\\n\\\\`${1}\\u{2028}*/';
    const { values } = compiled(`local f = load([[local t, text = {}
        for i = 1, 5000 do t['${key.replace(']', '\\93')}'] = i text = '${key.replace(']', '\\93')}' .. i end
        return t[text:sub(1, -5)] ]], '=*/ throw 1 /*\\n(){')
      return f()`);
    assert.deepEqual(values, [5000]);
  });

  it('sees the debug library change an upvalue that it took for a constant', () => {
    const { values } = compiled(`local factor = 2
      local function scale(x) return x * factor end
      local sum = 0
      for i = 1, 10000 do
        if i == 9001 then debug.setupvalue(scale, 1, 3) end
        sum = sum + scale(1)
      end
      return sum`);
    assert.deepEqual(values, [21000]);
  });
});
