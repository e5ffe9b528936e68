// What the API promises, in the versions whose tables, numbers and environments differ most.
import assert from 'node:assert/strict';
import { LUA_VERSIONS } from '../../src/bytecode/versions';
import { float, Lua, wrap, yielding } from '../../src/node/index';
import type { TableHandle } from '../../src/node/index';
import { createNodeHost } from '../../src/node';
import { failure } from './support';

for (const version of LUA_VERSIONS) {
  describe(`embedding: Lua ${version}`, () => {
    const hasIntegers = version > '5.2';

    it('has its own numbers', () => {
      const lua = new Lua({ version });
      const texts = lua.run('local a, b, c = ... return a .. "", b .. "", c == 2^60', {
        args: [3, float(3), 2n ** 60n],
      });
      assert.deepEqual(texts, ['3', hasIntegers ? '3.0' : '3', true]);
      assert.deepEqual(lua.run('return 6 / 2, 2^53, ...', { args: [2n ** 60n] }), [
        3,
        2 ** 53,
        hasIntegers ? 2n ** 60n : 2 ** 60,
      ]);
      assert.deepEqual(new Lua({ version, integers: 'bigint' }).run('return 3, 6 / 2'), [hasIntegers ? 3n : 3, 3]);
    });

    it('loads, waits, yields, fails and stops', async () => {
      const lua = new Lua({ version, modules: { m: { n: 1 } }, maxMemory: 4 << 20 });
      lua.globals.set('later', async (value) => value).set('ask', () => yielding('why'));
      const environment = lua.table();
      lua.run(lua.load('x = 1').dump(), { environment });
      assert.deepEqual([environment.get('x'), lua.globals.get('x')], [1, undefined]);
      const shared = wrap({}, { name: 'Shared', __index: (_, key) => key });
      assert.deepEqual(lua.run('return anything', { environment: shared }), ['anything']);
      assert.deepEqual(await lua.runAsync('return select(2, pcall(later, require "m".n))'), [1]);
      const coroutine = lua.coroutine(lua.load('local answer = ask() return answer'));
      assert.deepEqual([coroutine.resume().values, coroutine.resume(2).values], [['why'], [2]]);
      const { kind, chunk, line } = failure(() => lua.run('\nerror "x"', { name: 'a.lua' }));
      assert.deepEqual([kind, chunk, line], ['runtime', 'a.lua', 2]);
      const syntax = failure(() => lua.run(`--${'-'.repeat(100)}\nx = = 1`));
      assert.deepEqual([syntax.kind, syntax.line], ['syntax', 2]);
      const late = failure(() => lua.run('while true do end', { name: 'a.lua', timeout: 10 }));
      assert.deepEqual([late.kind, late.chunk, late.line], ['timeout', 'a.lua', 1]);
      assert.equal(failure(() => lua.run('local t = {} for i = 1, 1e9 do t[i] = {} end')).kind, 'memory');
      lua.close();
    });

    for (const jit of ['off', 'on', 'always'] as const) {
      it(`reads a read-only table and cannot change it, with the JIT ${jit}`, () => {
        const lua = new Lua({ version, jit, sandbox: true });
        const [list] = lua.run('return ...', { args: [lua.readOnly([3, 1, 2])] }) as [TableHandle];
        const source = `local list = ...
          local function read(t)
            local sum = #t
            for _, n in ipairs(t) do sum = sum + n end
            for _, n in pairs(t) do sum = sum + n end
            return sum .. table.concat(t) .. (table.unpack or unpack)(t, 3)
          end
          local changes = {
            function(t) t[1] = 0 end, function(t) rawset(t, 1, 0) end, function(t) setmetatable(t, nil) end,
            function(t) table.insert(t, 0) end, function(t) table.insert(t, 1, 0) end, function(t) table.remove(t) end,
            function(t) table.sort(t) end, function(t) select(2, pairs(t))[1] = 0 end,
            function(t) select(2, ipairs(t))[1] = 0 end, package.seeall,
          }
          for i = 1, 600 do
            assert(read({ 3, 1, 2 }) == "153122")
            for _, change in ipairs(changes) do change({ 3, 1, 2 }) end
          end
          for place, change in ipairs(changes) do assert(not pcall(change, list), place) end
          return read(list), next(list), list.print`;
        assert.deepEqual(lua.run(source, { args: [list] }), ['153122', undefined, undefined]);
        assert.deepEqual([list.toJS(), list.length()], [[3, 1, 2], 3]);
      });
    }

    it('has a sandbox', () => {
      const lua = new Lua({ version, sandbox: true, host: createNodeHost() });
      const binary = new Lua({ version }).load('return 1').dump();
      lua.globals
        .set('binary', binary)
        .set('path', __filename)
        .set('object', wrap({}, { name: 'Object' }));
      lua.globals.set('frozen', lua.readOnly({}));
      const claims = [
        'debug == nil and package.loaded.debug == nil and not pcall(require, "debug")',
        'not io.open(path) and not loadfile(path) and not os.getenv "PATH" and not package.loadlib(path, "*")',
        'not (loadstring or load)(binary)',
        'not load(coroutine.wrap(function() coroutine.yield(binary) end))',
        'getmetatable(object) == "Object"',
      ];
      if (!hasIntegers) {
        claims.push(
          'pcall(loadstring "module[[debug]]") and package.loaded.debug.getregistry == nil',
          'not pcall(loadstring "package.loaded.frozen = frozen module[[frozen]]") and not frozen._NAME',
        );
      }
      if (version === '5.1') {
        claims.push(
          'not pcall(newproxy, object) and not pcall(newproxy, io.stdout) and not pcall(newproxy, frozen)',
          'not pcall(setfenv, print, {}) and not pcall(setfenv, object, {})',
          'getfenv(print) == _G and getfenv(0) == _G and getfenv(require) == _G',
          'not pcall(setfenv(function() x = 1 end, frozen))',
        );
      }
      for (const claim of claims) assert.equal(lua.run(`return ${claim}`)[0], true, claim);
    });
  });
}
