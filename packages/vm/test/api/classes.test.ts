import assert from 'node:assert/strict';
import { LUA_VERSIONS } from '../../src/bytecode/versions';
import { Lua } from '../../src/node/index';
import { failure, rejection, warningsOf } from './support';

class Vector {
  secret = 'hidden';
  note: unknown;
  constructor(
    public x: number,
    public y: number,
  ) {}
  get length() {
    return Math.hypot(this.x, this.y);
  }
  plus(other: Vector) {
    return new Vector(this.x + other.x, this.y + other.y);
  }
  map(change: (value: number) => number) {
    return [this.x, this.y].map((value) => change(value));
  }
  async later(callback: () => unknown) {
    await null;
    return callback();
  }
}

class Arrow extends Vector {
  head = 'open';
}

function stateWith(options = {}): Lua {
  const lua = new Lua(options).expose(Vector, {
    methods: ['plus', 'map', 'later'],
    properties: ['x', 'y', 'note'],
    readOnly: ['length'],
    __add: (left, right) => left.plus(right),
    __tostring: (self) => `(${self.x}, ${self.y})`,
  });
  lua.globals.set('geometry', { Vector });
  return lua;
}

for (const version of LUA_VERSIONS) {
  describe(`embedding: an exposed class in ${version}`, () => {
    it('crosses in both directions, also nested', () => {
      const lua = stateWith({ version });
      const vector = new Vector(1, 2);
      const source = `local t = ... local v = t.list[1]
        v.x = 3
        return { v }, v == t.again, (v + geometry.Vector(0, 2)).length, tostring(v:plus(v))`;
      const [[back], ...rest] = lua.runData<[Vector[]]>(source, { args: [{ list: [vector], again: vector }] });
      assert.deepEqual([back === vector, vector.x, ...rest], [true, 3, true, 5, '(6, 4)']);
    });

    it('shows what was named, and nothing else', () => {
      const lua = stateWith({ version, sandbox: true });
      lua.globals.set('v', new Vector(1, 2));
      const hidden = 'return v.secret, v.constructor, v.__proto__, v[1], getmetatable(v)';
      assert.deepEqual(lua.run(hidden), [undefined, undefined, undefined, undefined, 'Vector']);
      for (const key of ['length', 'secret', 'plus', '__proto__']) {
        assert.match(failure(() => lua.run(`v.${key} = 1`)).message, new RegExp(`cannot set field '${key}' of Vector`));
      }
      assert.match(failure(() => lua.run('v.plus(1)')).message, /Vector expected, got number/);
    });
  });
}

describe('embedding: exposed classes', () => {
  it('are given plain data and plain functions', async () => {
    const lua = stateWith();
    const vector = new Vector(1, 2);
    lua.globals.set('v', vector);
    const source =
      'v.note = { tags = { "a" }, f = math.abs } return v:map(function(n) return n * 2 end), v.note.f == math.abs';
    assert.deepEqual(lua.runData(source), [[2, 4], true]);
    const note = vector.note as { tags: string[]; f: (n: number) => number };
    assert.deepEqual([note.tags, note.f(-1)], [['a'], 1]);
    assert.deepEqual(await lua.runAsync('return v:later(function() return 1 end)'), [1]);
    const spin = 'v:later(function() local stop = os.clock() + 3 while os.clock() < stop do end escaped = true end)';
    assert.equal((await rejection(lua.runAsync(spin, { timeout: 30 }))).kind, 'timeout');
    assert.equal(lua.globals.get('escaped'), undefined);
  });

  it('take in their subclasses, which may add members', () => {
    const read = (lua: Lua) => lua.run('local a = ... return a.x, a.head', { args: [new Arrow(1, 2)] });
    assert.deepEqual(read(stateWith()), [1, undefined]);
    assert.deepEqual(read(stateWith().expose(Arrow, { readOnly: ['head'] })), [1, 'open']);
    assert.throws(() => read(new Lua()), /instance of Arrow .* expose\(\)/);
    assert.deepEqual(
      new Lua().expose(Map, { methods: ['has'] }).run('return (...):has(1)', { args: [new Map([[1, 2]])] }),
      [true],
    );
  });

  it('refuse what makes no sense', () => {
    const lua = stateWith();
    assert.throws(() => lua.expose(Vector, {}), /exposed already/);
    assert.throws(() => lua.expose({} as never, {}), /only a class/);
    assert.throws(() => lua.expose(Arrow, { methods: 'plus' as never }), /list of names/);
    assert.match(warningsOf(() => lua.expose(Arrow, { method: [], methods: ['head'] } as never))[0], /mean 'methods'/);
    assert.match(failure(() => lua.run('(...):head()', { args: [new Arrow(1, 2)] })).message, /no method 'head'/);
  });
});
