import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { Lua, LuaError, multiple, wrap, yielding } from '../../src/index';
import type { CoroutineHandle, TableHandle } from '../../src/index';
import { failure, rejection } from './support';

describe('embedding: states', () => {
  it('share nothing', () => {
    new Lua().run('x = 1 string.rep = nil getmetatable("").__index = nil');
    assert.deepEqual(new Lua().run('return x, ("a"):rep(2)'), [undefined, 'aa']);
  });

  it('open the libraries asked for', () => {
    const lua = new Lua({ libraries: ['math'] });
    assert.deepEqual(Object.keys(lua.globals.toJS()), ['math']);
    assert.throws(() => lua.defineModule('m', {}), /needs the package library/);
  });

  it('refuse bad options', () => {
    for (const options of [{ version: '5.0' }, { libraries: ['sockets'] }, { timeout: 0 }, { maxMemory: '1M' }]) {
      assert.throws(() => new Lua(options as never), RangeError);
    }
    assert.throws(() => new Lua({ sandbox: { read: ['.'] } as never }), /grantFolders/);
  });

  it('capture output as it is written, and supply input', () => {
    const events = [];
    const lua = new Lua({ stdin: 'é\n5', stdout: (text) => events.push(text), stderr: (text) => events.push([text]) });
    lua.globals.set('mark', () => events.push(0));
    lua.run('io.write("\\xc3") io.write("\\xa9") mark() print(io.read("l", "n")) io.stderr:write("!")');
    assert.deepEqual(events, ['é', 0, 'é\t5\n', ['!']]);
  });

  it('supply files and modules', () => {
    let loads = 0;
    const lua = new Lua({ files: { 'a/init.lua': 'return 1', 'data.txt': 'abcdef' }, modules: { b: () => ++loads } });
    assert.deepEqual(lua.run('return require "a", require "b", (require "b")'), [1, 1, 1]);
    assert.deepEqual(lua.run('local f = io.open "data.txt" f:seek("end", -2) return f:read "a"'), ['ef']);
    assert.match(lua.run('return io.open("data.txt", "w")')[1] as string, /Read-only/);
    assert.equal(lua.run('return io.open "constructor"')[0], undefined);
    assert.deepEqual(new Lua({ files: (path) => `return "${path}"` }).run('return dofile "./x.lua"'), ['x.lua']);
  });

  it('run finalizers on closing, and refuse use afterwards', () => {
    let output = '';
    const lua = new Lua({ stdout: (text) => (output += text) });
    const { globals } = lua;
    const kept = lua.table();
    globals.set('close', () => lua.close());
    assert.match(failure(() => lua.run('close()')).message, /while it is running/);
    lua.run('for i = 1, 2 do _G[i] = setmetatable({}, { __gc = function() io.write(i) end }) end');
    lua.close();
    lua.close();
    assert.equal(output, '21');
    for (const use of [() => lua.run(''), () => globals.get('x'), () => kept.rawGet(1)]) assert.throws(use, /closed/);
  });

  it('report metrics', () => {
    const lua = new Lua();
    const before = lua.metrics;
    lua.run('big = ("x"):rep(1e6) collectgarbage()');
    assert.ok(lua.metrics.memory > before.memory + 900_000);
    assert.equal(lua.metrics.collections, before.collections + 1);
    const compiled = (jit) => {
      const state = new Lua({ jit });
      state.run('local function f(n) return n + 1 end local n = 0 for i = 1, 1e5 do n = f(n) end');
      return state.metrics.compiledFunctions;
    };
    assert.equal(compiled('off'), 0);
    assert.ok(compiled('on') > 0);
  });
});

describe('embedding: errors', () => {
  it('have a position and a traceback', () => {
    const source = 'local function check() error("bad é", 2) end\ncheck()';
    const { kind, message, value, chunk, line, traceback } = failure(() => new Lua().run(source, { name: 'é.lua' }));
    assert.deepEqual([kind, message, value, chunk, line], ['runtime', 'é.lua:2: bad é', message, 'é.lua', 2]);
    const levels = ["[C]: in function 'error'", "é.lua:1: in local 'check'", 'é.lua:2: in main chunk'];
    assert.equal(traceback, ['stack traceback:', ...levels].join('\n\t'));
  });

  it('tell their kinds apart', () => {
    const lua = new Lua();
    const syntax = failure(() => lua.load('\nx = = 1', { name: '=input' }));
    assert.deepEqual([syntax.kind, syntax.chunk, syntax.line], ['syntax', 'input', 2]);
    const exit = failure(() => lua.run('pcall(os.exit, 3) reached = true'));
    assert.deepEqual([exit.kind, exit.status, lua.globals.get('reached')], ['exit', 3, undefined]);
    assert.match(failure(() => lua.run('local function f() return 1 + f() end f()')).message, /stack overflow/);
  });

  it('carry any value', () => {
    const lua = new Lua();
    const plain = failure(() => lua.run('error { code = 7 }'));
    assert.deepEqual([plain.message, (plain.value as TableHandle).get('code')], ['(error object is a table value)', 7]);
    assert.equal(
      failure(() => lua.run('error(setmetatable({}, { __tostring = function() return "x" end }))')).message,
      'x',
    );
    assert.match(failure(() => lua.run('error(setmetatable({}, { __tostring = error }))')).message, /error object/);
    assert.equal(failure(() => lua.run('error()')).value, undefined);
  });

  it('cross host functions in both directions', () => {
    const lua = new Lua();
    const cause = new RangeError('too big: é');
    const raise = (thrown) => () => {
      throw thrown;
    };
    lua.globals.set('fail', raise(cause)).set('reject', raise(new LuaError({ code: 4 })));
    lua.globals.set('through', (callback) => multiple(...callback.call()));
    const error = failure(() => lua.run('through(function() fail() end)', { name: 'x' }));
    assert.deepEqual([error.message, error.cause], ['x:1: too big: é', cause]);
    assert.deepEqual(lua.run('return select(2, pcall(reject)).code'), [4]);
    assert.deepEqual(lua.run('local t = {} return select(2, pcall(through, function() error(t) end)) == t'), [true]);
    assert.equal(failure(() => lua.run('pcall(through, os.exit)')).kind, 'exit');
    assert.match(failure(() => lua.run('local function f() through(f) end f()')).message, /stack overflow/);
  });
});

describe('embedding: host objects', () => {
  function counterType(events: string[]) {
    return {
      name: 'Counter',
      methods: { add: (self, amount) => (self.count += amount) },
      __index: (self, key) => (key === 'count' ? self.count : undefined),
      __newindex: (self, _, value) => (self.count = value),
      __add: (left, right) => `${typeof left} ${right.type}`,
      __close: (_, error) => events.push(`close ${error}`),
      __gc: () => events.push('gc'),
    };
  }

  it('show what their type defines, and nothing else', () => {
    const lua = new Lua();
    const counter = { count: 0, secret: 1 };
    const type = counterType([]);
    lua.globals.set('c', wrap(counter, type)).set('same', wrap(counter, type));
    lua.globals.set('other', wrap({}, { name: 'Other' }));
    assert.deepEqual(lua.run('c.count = 5 return c:add(2), c.count, c == same, 1 + c'), [
      7,
      7,
      true,
      'number userdata',
    ]);
    const hidden = 'return c.secret, c.constructor, c.__proto__, other.toString, getmetatable(c)';
    assert.deepEqual(lua.run(hidden), [undefined, undefined, undefined, undefined, 'Counter']);
    assert.match(failure(() => lua.run('c.add(other, 1)')).message, /#1 to 'add' \(Counter expected, got Other\)/);
    assert.equal(lua.globals.get('other').unwrap(type), undefined);
  });

  it('are closed, and finalized once by each state', () => {
    const events = [];
    const shared = wrap({ count: 0 }, counterType(events));
    const [first, second] = [new Lua(), new Lua()];
    first.run('pcall(function(c) local held <close> = c error("x", 0) end, ...)', { args: [shared] });
    second.globals.set('c', shared);
    first.collect();
    first.close();
    assert.deepEqual(events, ['close x', 'gc']);
    second.close();
    assert.deepEqual(events, ['close x', 'gc', 'gc']);
  });
});

describe('embedding: coroutines', () => {
  it('are resumed by the host, and yielded by it', () => {
    const lua = new Lua();
    lua.globals.set('ask', (question) => yielding(question, 0));
    const coroutine = lua.coroutine(lua.load('return select(2, pcall(ask, ...))'));
    assert.deepEqual([coroutine.resume('why'), coroutine.status], [{ done: false, values: ['why', 0] }, 'suspended']);
    assert.deepEqual([coroutine.resume(1, 2), coroutine.status], [{ done: true, values: [1, 2] }, 'dead']);
    assert.match(failure(() => coroutine.resume()).message, /cannot resume dead/);
    assert.match(failure(() => lua.run('ask()')).message, /outside a coroutine/);
  });

  it('fail with their own traceback, and can be closed', () => {
    const lua = new Lua();
    const source = `return coroutine.create(function()
      local x <close> = setmetatable({}, { __close = function() closed = true end })
      error("no")
    end)`;
    const [coroutine] = lua.run(source, { name: 'co' }) as [CoroutineHandle];
    const error = failure(() => coroutine.resume());
    assert.deepEqual([error.line, error.traceback?.split('\n\t')[2]], [3, 'co:3: in function <co:1>']);
    coroutine.close();
    assert.equal(lua.globals.get('closed'), true);
  });
});

describe('embedding: promises', () => {
  function withLater(options = {}) {
    const lua = new Lua(options);
    lua.globals.set('later', (value) => Promise.resolve(value)).set('never', () => new Promise(() => {}));
    return lua;
  }

  for (const jit of ['off', 'always'] as const) {
    it(`are awaited anywhere, with the JIT ${jit}`, async () => {
      const lua = withLater({ jit, modules: { slow: async () => 'module' } });
      const results = await lua.runAsync(`
        local list = { 3, 1, 2 }
        table.sort(list, function(a, b) return later(a) < later(b) end)
        local object = setmetatable({}, { __index = function(_, k) return later(k) end, __lt = later, __tostring = function() return later("s") end })
        setmetatable({}, { __gc = function() finalized = later(true) end })
        collectgarbage()
        return table.concat(list), object.key, object < object, tostring(object), (("ab"):gsub(".", later)),
          coroutine.wrap(function() coroutine.yield(later(1)) end)(), (require "slow"), finalized,
          select(2, xpcall(error, later, "handled"))`);
      assert.deepEqual(results, ['123', 'key', true, 's', 'ab', 1, 'module', true, 'handled']);
    });
  }

  it('become errors when they are rejected, or cannot be awaited', async () => {
    const lua = withLater();
    const cause = new Error('offline');
    lua.globals.set('fetch', () => Promise.reject(cause));
    assert.deepEqual(await lua.runAsync('return pcall(fetch)'), [false, 'offline']);
    assert.equal((await rejection(lua.runAsync('fetch()'))).cause, cause);
    assert.match(failure(() => lua.run('fetch()')).message, /promise in a synchronous call/);
    assert.equal((await rejection(lua.runAsync('x ='))).kind, 'syntax');
  });

  it('let runs of one state overlap and nest', async () => {
    const lua = withLater();
    lua.globals.set('nested', async (callback) => multiple(...(await callback.callAsync(2))));
    const run = (name) => lua.runAsync('for i = 1, 2 do log = (log or "") .. ... later() end', { args: [name] });
    await Promise.all([run('a'), run('b')]);
    assert.equal(lua.globals.get('log'), 'abab');
    assert.deepEqual(await lua.runAsync('return nested(function(n) return later(n), 3 end)'), [2, 3]);
    const coroutine = lua.coroutine(lua.load('coroutine.yield(later(...))'));
    assert.deepEqual(await coroutine.resumeAsync(8), { done: false, values: [8] });
  });

  for (const source of ['while true do end', 'pcall(never)', 'while true do later() end', 'coroutine.wrap(never)()']) {
    it(`give way to a signal in: ${source}`, async () => {
      const lua = withLater();
      const controller = new AbortController();
      void setTimeout(10).then(() => controller.abort('enough'));
      const error = await rejection(lua.runAsync(source, { signal: controller.signal }));
      assert.deepEqual([error.kind, error.cause], ['abort', 'enough']);
      assert.match(error.traceback as string, /^stack traceback:\n/);
      assert.deepEqual(await lua.runAsync('return later(1)'), [1]);
    });
  }

  it('do not start under a signal that has fired, nor outlive the state', async () => {
    const lua = withLater();
    assert.equal((await rejection(lua.runAsync('started = true', { signal: AbortSignal.abort() }))).kind, 'abort');
    assert.equal(lua.globals.get('started'), undefined);
    const waiting = [lua.runAsync('never()'), lua.runAsync('while true do later() end')].map(rejection);
    lua.close();
    for (const error of await Promise.all(waiting)) assert.match(String(error.cause), /closed/);
  });
});
