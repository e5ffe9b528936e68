import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import { bytes, float, Lua, multiple, wrap } from '../../src/index';
import type { FunctionHandle, TableHandle } from '../../src/index';
import { failure } from './support';

const table = (lua: Lua, source: string) => lua.run(`return ${source}`)[0] as TableHandle;

describe('embedding: values', () => {
  it('tells integers from floats', () => {
    const lua = new Lua();
    const show = (value) => lua.run('return math.type(...) .. " " .. ...', { args: [value] })[0];
    assert.deepEqual([3, 3.5, float(3), -0, 2 ** 53, 5n, -(2n ** 63n)].map(show), [
      'integer 3',
      'float 3.5',
      'float 3.0',
      'float -0.0',
      'float 9.007199254741e+15',
      'integer 5',
      'integer -9223372036854775808',
    ]);
    assert.deepEqual(lua.run('return 1, 2.0, 1 << 60, 1/0, nil, false'), [1, 2, 2n ** 60n, Infinity, undefined, false]);
    assert.throws(() => show(2n ** 63n), /does not fit/);
  });

  it('keeps them apart exactly when integers are bigints', () => {
    const lua = new Lua({ integers: 'bigint' });
    assert.deepEqual(lua.run('return 1, 1.0, math.type(...)', { args: [1] }), [1n, 1, 'float']);
    assert.deepEqual(table(lua, '{ 1, 2.0 }').toJS(), [1n, 2]);
  });

  it('loses nothing of text or bytes', () => {
    const lua = new Lua();
    assert.deepEqual(lua.run('return #..., ...', { args: ['\ufeffé😀'] }), [9, '\ufeffé😀']);
    const binary = Uint8Array.from({ length: 100_000 }, (_, index) => index);
    assert.deepEqual(lua.run('return ...', { args: [binary] }), [binary]);
    assert.deepEqual(bytes(lua.run('return "\\xc3\\xa9"')[0] as string), Uint8Array.of(0xc3, 0xa9));
    assert.deepEqual(lua.run('return ...', { args: [Buffer.from('abc')] }), ['abc']);
  });

  it('copies data in and out', () => {
    const lua = new Lua();
    const data = { list: [1, 'two', [true]], empty: {}, map: new Map([[2, 'b']]) };
    assert.deepEqual(lua.table(data).toJS(), data);
    assert.deepEqual(lua.table([1, null, 3]).toJS(), new Map([1, 3].map((n) => [n, n])));
    assert.deepEqual(table(lua, '{ [3] = "c", [1] = "a", [2] = "b" }').toJS(), ['a', 'b', 'c']);
    assert.deepEqual(lua.table(runInNewContext('({ a: [new Map([["b", 1]])] })')).toJS(), { a: [{ b: 1 }] });
  });

  it('keeps cycles, shared parts and any depth', () => {
    const lua = new Lua();
    const ring: Record<string, unknown> = { left: [1] };
    Object.assign(ring, { self: ring, right: ring.left });
    const back = lua.table(ring).toJS<typeof ring>();
    assert.ok(back.self === back && back.left === back.right);
    let deep: unknown[] = [0];
    for (let level = 0; level < 30_000; level++) deep = [deep];
    let levels = 0;
    for (let at = new Lua().copy(lua.table(deep)).toJS(); Array.isArray(at); at = at[0]) levels++;
    assert.equal(levels, 30_001);
  });

  it('takes the names of JavaScript internals for plain keys', () => {
    const lua = new Lua();
    const data = table(lua, '{ __proto__ = { polluted = true }, constructor = 1 }').toJS<object>();
    assert.deepEqual(Object.keys(data).sort(), ['__proto__', 'constructor']);
    assert.equal(Object.getPrototypeOf(data), Object.prototype);
    assert.deepEqual(lua.run('return (...).__proto__.polluted, (...).toString', { args: [data] }), [true, undefined]);
  });

  it('names what it cannot convert', () => {
    const lua = new Lua();
    assert.throws(() => lua.table({ when: new Date() }), /instance of Date .* wrap/);
    assert.throws(() => lua.table([Symbol()]), /a symbol cannot/);
    assert.throws(() => lua.table(new Map([[NaN, 1]])), /index is NaN/);
    assert.throws(() => lua.globals.set('t', new Lua().table()), /another Lua state/);
  });
});

describe('embedding: handles', () => {
  it('follows metamethods, or goes past them', () => {
    const lua = new Lua();
    const object = lua.table([10]).setMetatable({
      __index: (_, key) => `no ${key}`,
      __newindex: (self, key, value) => void self.rawSet(key, value * 2),
      __len: () => 7,
      __tostring: () => 'é',
    });
    object.set('x', 4);
    assert.deepEqual(
      [object.get('y'), object.rawGet('y'), object.length(), object.rawLength()],
      ['no y', undefined, 7, 1],
    );
    assert.deepEqual([...object].flat(), [1, 10, 'x', 8]);
    assert.equal(`${object}`, 'é');
    assert.equal(object.getMetatable()?.get<FunctionHandle>('__len').type, 'function');
    assert.equal(object.setMetatable(undefined).getMetatable(), undefined);
    assert.match(failure(() => object.set(undefined, 1)).message, /index is nil/);
  });

  it('gives one handle for one value', () => {
    const lua = new Lua();
    assert.equal(lua.run('return _G')[0], lua.globals);
    assert.equal(lua.globals.get('print'), lua.globals.get('print'));
    assert.equal(lua.registry.get(2), lua.globals);
  });

  const FINALIZABLE = 'setmetatable({}, { __gc = function() finalized = true end })';
  function isFinalized(lua: Lua) {
    lua.collect();
    return lua.globals.get('finalized') === true;
  }

  it('keeps a value alive until it is released', () => {
    const lua = new Lua();
    const handle = table(lua, FINALIZABLE);
    assert.equal(isFinalized(lua), false);
    handle.release();
    assert.equal(isFinalized(lua), true);
  });

  for (const [argument, keeps, expected] of [
    ['object', false, true],
    ['object', true, false],
    ['function() return object end', false, false],
  ] as const) {
    it(`${expected ? 'lends' : 'keeps'} the argument ${argument}${keeps ? ' when asked to' : ''}`, () => {
      const lua = new Lua();
      const stored = [];
      lua.globals.set('store', (handle) => stored.push(keeps ? handle.keep() : handle));
      lua.run(`local object = ${FINALIZABLE} store(${argument})`);
      assert.equal(isFinalized(lua), expected);
    });
  }

  it('dumps and loads chunks, in either version', () => {
    for (const version of ['5.3', '5.4'] as const) {
      const chunk = new Lua({ version }).load('return _VERSION, ...').dump({ strip: true });
      assert.deepEqual(new Lua({ version }).run(chunk, { args: [1] }), [`Lua ${version}`, 1]);
      assert.match(failure(() => new Lua({ version }).load(chunk, { mode: 'text' })).message, /binary chunk/);
    }
    assert.throws(() => new Lua().globals.get<FunctionHandle>('print').dump(), /written in Lua/);
  });
});

describe('embedding: copies', () => {
  it('copies between states, and shares what is the host’s', () => {
    const [from, to] = [new Lua(), new Lua()];
    const type = { name: 'Box' };
    const box = {};
    from.globals.set('two', () => multiple(1, 2)).set('box', wrap(box, type));
    const original = table(from, '(function() local t = { 1, 1.0, two = two, box = box } t[t] = t return t end)()');
    const copy = to.copy(original);
    const probe = 'local t = ... return math.type(t[1]), math.type(t[2]), t[t] == t, t.two()';
    assert.deepEqual(to.run(probe, { args: [copy] }), ['integer', 'float', true, 1, 2]);
    assert.equal(copy.get('box').unwrap(type), box);
    copy.set(1, 9);
    assert.equal(original.get(1), 1);
    assert.throws(() => to.copy(table(from, '{ function() end }')), /function cannot be copied/);
  });

  for (const jit of ['off', 'always'] as const) {
    it(`lets nothing change a read-only table, with the JIT ${jit}`, () => {
      const lua = new Lua({ sandbox: true, jit });
      const data = { list: [3, 1, 2], name: 'x' };
      const frozen = lua.readOnly(data);
      lua.globals.set('t', frozen);
      for (const attempt of [
        't.name = 1',
        't.other = 1',
        't.list[1] = nil',
        'rawset(t, "name", 1)',
        'rawset(t.list, 1, 1)',
        'setmetatable(t, nil)',
        'getmetatable(t).__index.name = 1',
        'table.insert(t.list, 4)',
        'table.insert(t.list, 1, 4)',
        'table.remove(t.list)',
        'table.sort(t.list)',
        'table.move({ 9 }, 1, 1, 1, t.list)',
        'select(2, pairs(t)).name = 1',
        'for _, v in pairs(t) do v[1] = 0 end',
        'local _ENV = t; name = 1',
      ]) {
        const source = `for i = 1, 200 do assert(not pcall(function() ${attempt} end)) end`;
        assert.doesNotThrow(() => lua.run(source), attempt);
      }
      assert.throws(() => frozen.rawSet('name', 1), /read-only/);
      assert.throws(() => frozen.setMetatable(undefined), /read-only/);
      assert.deepEqual(frozen.toJS(), data);
      const reading = `local sum = 0
        for _, n in ipairs(t.list) do sum = sum + n end
        for _, n in pairs(t.list) do sum = sum + n end
        return type(t), #t.list, sum, table.concat(t.list), table.unpack(t.list)`;
      assert.deepEqual(lua.run(reading), ['table', 3, 12, '312', 3, 1, 2]);
    });
  }
});
