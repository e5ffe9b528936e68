import assert from 'node:assert/strict';
import { createMachine } from '../src/api/machine';
import { advance, END, forEachEntry, keyAt, positionOf, START } from '../src/values/traversal';
import { float, LuaFloat } from '../src/values/value';

/** A small deterministic generator of integers below a bound. */
function randomSource(seed) {
  return (bound) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) % 1000003) % bound;
}

const plain = (value) => (value instanceof LuaFloat ? `float ${value.value}` : value);

describe('tables', () => {
  it('agree with a Map under random changes, and always give a border', () => {
    for (let seed = 1; seed <= 60; seed++) {
      const random = randomSource(seed);
      const vm = createMachine();
      const table = vm.newTable();
      const model = new Map();
      const objects = [vm.newTable(), vm.newTable(), true, 0.5, 2n ** 60n, -3, 2 ** 40];
      for (let name = 0; name < 20; name++) vm.heap.field(`key${name}`);
      for (let step = 0; step < 1500; step++) {
        const keys = [model.size + 1, random(40), random(300), `key${random(seed)}`, objects[random(objects.length)]];
        const key = keys[random(1 + (seed % keys.length))];
        const value = random(4) === 0 ? undefined : seed % 3 === 0 ? float(random(9) / 2) : step;
        table.set(key, value);
        if (value === undefined) model.delete(key);
        else model.set(key, plain(value));
        const border = table.length() as number;
        assert.ok((border === 0 || model.has(border)) && !model.has(border + 1), `seed ${seed}, step ${step}`);
      }
      const found = new Map();
      forEachEntry(table, (key, value) => found.set(key, plain(value)));
      assert.deepEqual(found, model);
      for (const [key, value] of model) assert.equal(plain(table.get(key)), value);
    }
  });

  it('go on from a key that has been cleared', () => {
    const table = createMachine().newTable();
    for (let key = 1; key <= 50; key++) [key, -key, `key${key}`].forEach((each) => table.set(each, key + 0.5));
    let visited = 0;
    for (let position = advance(table, START); position !== END; visited++) {
      const key = keyAt(table, position);
      table.set(key, undefined);
      position = advance(table, positionOf(table, key));
    }
    assert.equal(visited, 150);
  });

  it('stay small as queues, and under key churn', () => {
    const vm = createMachine();
    const [queue, cache] = [vm.newTable(), vm.newTable()];
    for (let step = 1; step <= 100000; step++) {
      queue.set(step, true);
      queue.set(step - 10, undefined);
      cache.set(`key${step}`, true);
      cache.set(`key${step - 10}`, undefined);
    }
    for (const table of [queue, cache]) assert.ok(table.array.length + (table.hash?.keys.length ?? 0) < 100);
    assert.ok(vm.heap.shapeCount < 100);
  });
});
