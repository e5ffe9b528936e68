import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { LUA_VERSIONS } from '../../src/bytecode/versions';
import { decodeText, encodeText } from '../../src/api/text';
import { decode, encode } from '../../src/host/text';
import { Lua, multiple } from '../../src/node/index';
import type { FunctionHandle, TableHandle } from '../../src/node/index';
import { failure, rejection, warningsOf } from './support';

for (const version of LUA_VERSIONS) {
  describe(`embedding: plain data in ${version}`, () => {
    it('comes from each form of run and call', async () => {
      const lua = new Lua({ version });
      const source = 'return { list = { 1, 2.5, 6 / 2 }, [...] = {} }, nil, "é"';
      const expected = [{ list: [1, 2.5, 3], key: {} }, undefined, 'é'];
      assert.deepEqual(lua.runData(source, { args: ['key'] }), expected);
      assert.deepEqual(await lua.runDataAsync(source, { args: ['key'] }), expected);
      assert.deepEqual(lua.callData(lua.load(source), ['key']), expected);
      assert.deepEqual(await lua.callDataAsync(lua.load(source), ['key']), expected);
      assert.deepEqual(lua.runData('return { {} }', { emptyTable: 'array' }), [[[]]]);
      assert.equal(failure(() => lua.runData('return {')).kind, 'syntax');
    });

    it('takes JSON there and back', () => {
      const text =
        '{"a":[],"b":{},"c":[null,1,null],"d":null,"1":[[],[{}]],"é":-0.5,"__proto__":[1e300],"toString":""}';
      for (const integers of ['number', 'bigint'] as const) {
        const lua = new Lua({ version, integers });
        for (const value of [JSON.parse(text), null, [], {}]) {
          assert.deepEqual(lua.runData('return ...', { args: [value], json: true }), [value]);
        }
        assert.deepEqual(JSON.parse(JSON.stringify(lua.table(JSON.parse(text), { json: true }))), JSON.parse(text));
        lua.globals.set('null', lua.null);
        const change = lua.load('local a, b = ... table.remove(a) return a, b[1] == null, #b, { null }');
        assert.deepEqual(lua.callData(change, [[1], [null, null]], { json: true }), [[], true, 2, [null]]);
      }
    });

    it('makes JSON of what is none', () => {
      const source = 'return { 1, nil, 3 }, { [1e9] = 1, [true] = 2, [0.5] = "\\255" }, { "a", x = 1 }';
      assert.deepEqual(new Lua({ version }).runData(source, { json: true }), [
        [1, null, 3],
        { 1000000000: 1, true: 2, 0.5: '\ufffd' },
        { 1: 'a', x: 1 },
      ]);
    });
  });
}

describe('embedding: a table handle', () => {
  it('shows its contents, until its state is closed', () => {
    const lua = new Lua();
    const [table] = lua.run('return { n = 1 << 60, list = { "a" }, f = print }') as [TableHandle];
    assert.equal(JSON.stringify(table), '{"n":"1152921504606846976","list":["a"],"f":{"type":"function"}}');
    assert.equal(inspect(lua.readOnly({ a: [1] })), 'TableHandle { a: [ 1 ] }');
    assert.equal(inspect([[lua.table({ a: [1] })]]), '[ [ TableHandle { a: [Array] } ] ]');
    assert.match(inspect(lua.globals), /_G: \[Circular/);
    lua.close();
    assert.deepEqual([inspect(table), JSON.stringify(table)], ['TableHandle (closed)', '{"type":"table"}']);
  });
});

describe('embedding: strings', () => {
  it('lose nothing when they are long', () => {
    const binary = Uint8Array.from({ length: 600 }, (_, index) => index).subarray(7);
    const args = ['\ufeffé😀'.repeat(50), '\ufffd'.repeat(50), binary];
    assert.deepEqual(new Lua().run('return ...', { args }), args);
  });

  it('cross as long ones do when they are short', () => {
    const units = [0, 0x41, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xfeff, 0xffff];
    const bytes = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
    const pairs = (codes: number[]) => codes.flatMap((a) => codes.map((b) => String.fromCharCode(a, b)));
    for (const text of pairs(units)) {
      assert.equal(encodeText(text), encode(text));
      assert.deepEqual(decodeText(encode(text)), decode(encode(text)));
    }
    for (const start of pairs(bytes)) {
      for (const end of ['', 'a', '\x80', '\xbf\xbf']) assert.deepEqual(decodeText(start + end), decode(start + end));
    }
  });
});

describe('embedding: other values', () => {
  const convert = (value) =>
    value instanceof Date
      ? value.getTime()
      : value instanceof Set
        ? [...value]
        : value === Symbol.iterator
          ? null
          : undefined;

  it('go through the hook, wherever they are', () => {
    const lua = new Lua({ convert });
    const ring = new Set<unknown>([new Date(5)]);
    lua.globals.set('ring', ring.add(ring)).set('now', () => new Date(7));
    assert.deepEqual(lua.run('return ring[1], ring[2] == ring, now(), ...', { args: [Symbol.iterator] }), [
      5,
      true,
      7,
      undefined,
    ]);
    assert.throws(() => lua.table({ tags: new Set([/x/]) }), /RegExp .* \(at tags\[0\]\)$/);
    assert.throws(() => new Lua({ convert: (value) => value as object }).table([new Date()]), /instance of Date/);
  });

  it('are named by their path', () => {
    const lua = new Lua();
    const data = { users: [{}, { 'é b': new Map([['born', new Date()]]) }] };
    assert.throws(() => lua.globals.set('config', data), /^TypeError: .* \(at config\.users\[1\]\["é b"\]\.born\)$/);
    assert.throws(() => lua.run('', { args: [1, { n: 2n ** 64n }] }), /^RangeError: .* \(at args\[1\]\.n\)$/);
    assert.throws(() => lua.table({ t: new Lua().table() }), /another Lua state.* \(at t\)$/);
    lua.globals.set('one', () => ({ é: Symbol() })).set('two', () => multiple(1, [Symbol()]));
    assert.match(failure(() => lua.run('one()')).message, /symbol .* \(at result\["é"\]\)$/);
    assert.match(failure(() => lua.run('two()')).message, /\(at result\[1\]\[0\]\)$/);
  });
});

describe('embedding: the methods of a plain object', () => {
  it('have it for `this`, with a dot or a colon', () => {
    const counter = {
      total: 0,
      add(amount) {
        return (this.total += amount);
      },
      show() {
        return `${this.total}!`;
      },
    };
    const lua = new Lua();
    lua.globals.set('t', { counter }).set('frozen', lua.readOnly(counter));
    assert.deepEqual(lua.run('return t.counter.add(1), t.counter:add(2), frozen:add(3), frozen.show()'), [
      1,
      3,
      6,
      '6!',
    ]);
  });

  it('get the table as before if they do not use `this`', () => {
    const lua = new Lua();
    const say = (self) => self.get('name');
    const object = {
      name: 'x',
      say,
      tell(self) {
        return 'this is ' + self.get('name');
      },
      forward(...args) {
        return say.apply(this, args);
      },
    };
    lua.globals.set('o', object).set('say', say);
    assert.deepEqual(lua.run('return o:say(), o:tell(), o:forward(), o.say == say'), ['x', 'this is x', 'x', true]);
  });
});

describe('embedding: asynchronous files', () => {
  for (const version of LUA_VERSIONS) {
    it(`are awaited in ${version}`, async () => {
      const asked = [];
      const files = async (path) => (asked.push(path), path === 'm.lua' ? `return ${asked.length}` : undefined);
      const lua = new Lua({ version, files, sandbox: true });
      const source = `package.path = "no/?.lua;?.lua"
        return require "m", dofile "m.lua", loadfile "m.lua"(), io.open "m.lua":read "*a", io.lines "m.lua"(), (io.open "x")`;
      assert.deepEqual(await lua.runAsync(source), [2, 3, 4, 'return 5', 'return 6', undefined]);
      assert.match((await rejection(lua.runAsync('require "x"'))).message, /module 'x' not found/);
      assert.match(failure(() => lua.run('require "y"')).message, /cannot wait for the file 'no\/y.lua'/);
    });
  }

  it('may fail, hang or be no files', async () => {
    const attempt = (files) => rejection(new Lua({ files, timeout: 200 }).runAsync('dofile "a"'));
    assert.match((await attempt(() => Promise.reject(new Error('offline')))).message, /offline/);
    assert.equal((await attempt(() => new Promise(() => {}))).kind, 'timeout');
    assert.match((await attempt(async () => ({}))).message, /'a' must be text/);
  });
});

describe('embedding: an unknown option', () => {
  it('gets one warning that names it', () => {
    const warnings = warningsOf(() => {
      for (let count = 0; count < 2; count++)
        new Lua({ sandboxed: true, colour: 1 } as never).run('', { timeOut: 1 } as never);
    });
    assert.deepEqual(warnings, [
      "Perilune: new Lua has no option 'sandboxed'; did you mean 'sandbox'?",
      "Perilune: new Lua has no option 'colour'",
      "Perilune: run has no option 'timeOut'; did you mean 'timeout'?",
    ]);
  });
});

describe('embedding: many handles', () => {
  it('keep their identity, and their values until they are released', () => {
    const lua = new Lua();
    const [list] = lua.run('list = {} for i = 1, 40000 do list[i] = { i } end return list') as [TableHandle];
    const held = Array.from({ length: 40000 }, (_, index) => list.get<TableHandle>(index + 1)).filter(
      (_, index) => index % 100 === 0,
    );
    for (const handle of held) assert.equal(list.get(handle.get(1)), handle);
    const make = lua.load(
      'return setmetatable({}, { __gc = function() count = (count or 0) + 1 end })',
    ) as FunctionHandle;
    const made = Array.from({ length: 1000 }, () => make.call()[0] as TableHandle);
    for (const handle of made.slice(-10)) handle.release();
    lua.collect();
    assert.deepEqual([lua.globals.get('count'), made.length], [10, 1000]);
  });
});
