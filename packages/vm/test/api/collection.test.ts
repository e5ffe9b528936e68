import assert from 'node:assert/strict';
import { Lua } from '../../src/index';

const LIVE = 'kept = {} for i = 1, 20000 do kept[i] = { i } end collectgarbage()';

/** The results of a script, and the mark passes that it took. */
function passesOf(setUp: string, source: string): [results: unknown[], passes: number] {
  const lua = new Lua();
  lua.run(setUp);
  const before = lua.metrics.collections;
  return [lua.run(source), lua.metrics.collections - before];
}

describe('steps of the collector', () => {
  for (const mode of ['incremental', 'generational']) {
    it(`take few passes in ${mode} mode where no program can tell`, () => {
      const [, passes] = passesOf(`${LIVE} collectgarbage "${mode}"`, 'for i = 1, 2000 do collectgarbage "step" end');
      assert.ok(passes <= 12, `${passes}`);
    });

    it(`finalize, clear and shrink the count in ${mode} mode`, () => {
      const [results] = passesOf(
        `collectgarbage "${mode}" collectgarbage "stop" for i = 1, 20 do collectgarbage "step" end collectgarbage "count"`,
        `do local t = {} for i = 1, 1000 do t[i] = {} end end
        local before, finalized = collectgarbage "count", false
        collectgarbage "step"
        local shrank = collectgarbage "count" < before - 50
        local weak = setmetatable({ {} }, { __mode = "v" })
        setmetatable({}, { __gc = function() finalized = true end })
        collectgarbage "step"
        return shrank, finalized, weak[1] == nil`,
      );
      assert.deepEqual(results, [true, true, true]);
    });
  }

  it('take few passes for minor collections over a large heap with weak tables', () => {
    const setUp = `${LIVE} collectgarbage "generational" weak = setmetatable({}, { __mode = "k" })`;
    const [[ended], passes] = passesOf(setUp, 'local e for i = 1, 2000 do e = e or collectgarbage "step" end return e');
    assert.ok(ended === false && passes <= 30, `${passes}`);
  });

  it('end a cycle when their sizes add up to the heap', () => {
    const [[steps, size]] = passesOf(
      LIVE,
      'local n = 0 repeat n = n + 1 until collectgarbage("step", 10) return n, collectgarbage "count" // 10',
    );
    assert.ok(Math.abs((steps as number) - (size as number)) <= 2, `${steps} steps`);
  });

  it('find a table that was made weak after it got its metatable', () => {
    const source = `local t = setmetatable({ {} }, {}) getmetatable(t).__mode = "v"
      for i = 1, 100 do collectgarbage "step" end return t[1]`;
    assert.deepEqual(passesOf('for i = 1, 20 do collectgarbage "step" end', source)[0], [undefined]);
  });
});

describe('unasked collections', () => {
  it('grow rare while they find nothing', () => {
    const [, passes] = passesOf('weak = setmetatable({}, { __mode = "k" })', 'for i = 1, 2e5 do local t = {} end');
    assert.ok(passes <= 3, `${passes}`);
  });

  it('finalize each object once, in the reverse of the order in which they were marked', () => {
    const source = `local order, objects = {}, { {}, {}, {} }
      local metatable = { __gc = function(object) order[#order + 1] = object.name end }
      for _, i in ipairs { 2, 1, 3, 2 } do setmetatable(objects[i], metatable).name = i end
      objects = nil
      repeat local t = {} until #order > 0
      return table.concat(order)`;
    assert.deepEqual(passesOf('', source)[0], ['312']);
  });
});
