import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { Lua } from '../../src/node/index';
import type { FunctionHandle, TableHandle } from '../../src/node/index';
import { failure, rejection } from './support';

/** It does end, so that a failure here is no hang. */
const SPIN = 'function() local stop = os.clock() + 3 while os.clock() < stop do end escaped = true end';

describe('embedding: a callback of an asynchronous host function', () => {
  const ways: Record<string, [argument: string, use: (lua: Lua, value: FunctionHandle & TableHandle) => unknown]> = {
    callAsync: [SPIN, (_, callback) => callback.callAsync()],
    call: [SPIN, (_, callback) => callback.call()],
    'a field': [`{ body = ${SPIN} }`, (_, table) => table.get<FunctionHandle>('body').callAsync()],
    'a result': [`function() return ${SPIN} end`, (_, callback) => (callback.call()[0] as FunctionHandle).call()],
    'a metamethod': [`setmetatable({}, { __index = ${SPIN} })`, (_, table) => table.get('key')],
    'a coroutine': [SPIN, (lua, callback) => lua.coroutine(callback).resumeAsync()],
    'an argument': [SPIN, (lua, callback) => lua.runAsync('pcall(...)', { args: [callback] })],
  };

  function stateWith(use: (typeof ways)[string][1], timeout?: number): Lua {
    const lua = new Lua({ timeout });
    lua.globals.set('later', async (value) => {
      await null;
      await use(lua, value);
    });
    return lua;
  }

  for (const [title, [argument, use]] of Object.entries(ways)) {
    it(`has the timeout of its run, through ${title}`, async () => {
      const lua = stateWith(use);
      assert.equal((await rejection(lua.runAsync(`pcall(later, ${argument})`, { timeout: 30 }))).kind, 'timeout');
      assert.equal(lua.globals.get('escaped'), undefined);
    });
  }

  it('has the signal of its run', async () => {
    const lua = stateWith(ways.callAsync[1]);
    assert.equal((await rejection(lua.runAsync(`later(${SPIN})`, { signal: AbortSignal.timeout(30) }))).kind, 'abort');
    assert.equal(lua.globals.get('escaped'), undefined);
  });

  it("ends its run with the kind of the state's timeout", async () => {
    assert.equal((await rejection(stateWith(ways.callAsync[1], 50).runAsync(`later(${SPIN})`))).kind, 'timeout');
  });

  it('is bound only until the promise settles, and binds no other call', async () => {
    const lua = new Lua();
    let callback!: FunctionHandle;
    let table!: TableHandle;
    let settle!: () => void;
    lua.globals.set('hold', (...args) => {
      [callback, table] = args;
      return new Promise<void>((resolve) => (settle = resolve));
    });
    const controller = new AbortController();
    const run = lua.runAsync('hold(function() return 1 end, { 2 })', { signal: controller.signal });
    controller.abort();
    assert.equal((await rejection(run)).kind, 'abort');
    assert.equal(failure(() => callback.call()).kind, 'abort');
    assert.deepEqual([lua.call(callback, [], { timeout: 5000 }), table.get(1), lua.run('return 3')], [[1], 2, [3]]);
    settle();
    await setImmediate();
    assert.deepEqual(callback.call(), [1]);
  });
});

describe('embedding: limits on loading', () => {
  const source = `x = 1 --${' '.repeat(100)}\n`.repeat(4000);

  it('stop the compiler', () => {
    let looks = 0;
    const signal = {
      get aborted() {
        return ++looks > 2;
      },
    } as AbortSignal;
    const lua = new Lua();
    assert.equal(failure(() => lua.run(`${source} syntax error`, { signal })).kind, 'abort');
  });

  it('refuse code that would not fit', () => {
    assert.equal(failure(() => new Lua({ maxMemory: 1 << 20 }).load(source)).kind, 'memory');
  });
});

describe('embedding: handles and the memory limit', () => {
  const maxMemory = 1 << 20;
  const RECORDS = 'local t = {} for i = 1, 2000 do t[i] = { id = i } end return t';
  const CLOSURES = 'for i = 1, 30 do local s = ("x"):rep(1e5) .. i each(function() return s end) end';

  it('do not count once the host has dropped them', async () => {
    const lua = new Lua({ maxMemory });
    const request = lua.load(RECORDS);
    for (let count = 0; count < 12; count++) {
      assert.equal((request.call()[0] as TableHandle).toJS<unknown[]>().length, 2000);
      if (count < 6) await setImmediate();
    }
    let calls = 0;
    lua.globals.set('each', (callback) => void (calls += callback.call().length));
    lua.run(CLOSURES);
    assert.equal(calls, 30);
  });

  it('count while the host has them', () => {
    const lua = new Lua({ maxMemory });
    const stored: FunctionHandle[] = [];
    lua.globals.set('each', (callback) => void stored.push(callback));
    assert.equal(failure(() => lua.run(CLOSURES)).kind, 'memory');
    assert.ok(stored.length < 15);
  });
});
