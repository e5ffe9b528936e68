import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { temporaryFolder } from '../../../../test/support';
import { endlessScripts, greedyScripts, sandboxFiles, sandboxPromises } from '../../../../test/support/hostile';
import { Lua } from '../../src/index';
import { createNodeHost } from '../../src/node';
import { failure, rejection } from './support';

const SPIN = 'while true do end';

describe('embedding: timeouts', () => {
  for (const [title, source] of Object.entries(endlessScripts)) {
    it(`stop ${title}`, () => {
      for (const jit of ['off', 'always'] as const) {
        const lua = new Lua({ jit });
        const error = failure(() => lua.run(source, { name: 'endless', timeout: 30 }));
        assert.deepEqual([error.kind, error.traceback?.slice(0, 16)], ['timeout', 'stack traceback:']);
        if (!source.includes('sethook')) assert.deepEqual(lua.run('return 1 + 1'), [2]);
      }
    });
  }

  it('apply to every way into a state', () => {
    const lua = new Lua({ timeout: 50 });
    const spin = lua.load(SPIN, { name: 'spin' });
    const object = lua.table().setMetatable({ __index: spin, __tostring: spin, __gc: spin });
    const { kind, chunk, line } = failure(() => spin.call());
    assert.deepEqual([kind, chunk, line], ['timeout', 'spin', 1]);
    assert.match(failure(() => lua.run('error(...)', { args: [object], timeout: 200 })).message, /error object/);
    for (const use of [() => object.get(1), () => lua.coroutine(spin).resume(), () => lua.close()]) {
      assert.equal(failure(use).kind, 'timeout');
    }
    assert.throws(() => lua.run(''), /closed/);
  });

  it('cannot be outlasted through a host function', async () => {
    const lua = new Lua({ timeout: 30 });
    lua.globals.set('swallow', (callback) => {
      try {
        lua.call(callback, [], { timeout: 1e9 });
      } catch {
        return;
      }
    });
    lua.globals.set('never', () => new Promise(() => {})).set('start', (callback) => callback.callAsync());
    assert.equal(failure(() => lua.run(`while true do pcall(swallow, function() ${SPIN} end) end`)).kind, 'timeout');
    for (const source of ['pcall(never)', `while true do pcall(start, function() ${SPIN} end) end`]) {
      assert.equal((await rejection(lua.runAsync(source))).kind, 'timeout');
    }
  });

  it('of a nested call are an error that its caller can catch', () => {
    const lua = new Lua();
    lua.globals.set('briefly', (callback) => lua.call(callback, [], { timeout: 10 }));
    assert.deepEqual(lua.run(`return pcall(briefly, function() ${SPIN} end)`), [false, 'timed out']);
  });

  it('of a coroutine end it alone, whoever resumes it', () => {
    const lua = new Lua();
    const body = lua.load(`coroutine.yield() while true do pcall(coroutine.wrap(function() ${SPIN} end)) end`);
    const [first, second] = [1, 2].map(() => lua.coroutine(body, { timeout: 100 }));
    first.resume();
    second.resume();
    assert.deepEqual([failure(() => first.resume()).kind, first.status], ['timeout', 'dead']);
    assert.deepEqual(lua.run('return coroutine.resume(...)', { args: [second] }), [false, 'timed out']);
    assert.equal(second.status, 'dead');
  });

  it('of a coroutine start afresh when it is resumed', () => {
    const lua = new Lua();
    const coroutine = lua.coroutine(lua.load('coroutine.yield() for i = 1, 1000 do end'), { timeout: 200 });
    coroutine.resume();
    failure(() => lua.run(SPIN, { timeout: 210 }));
    assert.deepEqual(lua.run('return coroutine.resume(...)', { args: [coroutine] }), [true]);
  });
});

describe('embedding: the memory limit', () => {
  const maxMemory = 2 << 20;

  for (const [title, source] of Object.entries(greedyScripts)) {
    it(`stops ${title}`, () => {
      for (const jit of ['off', 'always'] as const) {
        const lua = new Lua({ maxMemory, jit, timeout: 20_000 });
        const { kind, message } = failure(() => lua.run(source));
        assert.deepEqual([kind, message], ['memory', 'not enough memory']);
        assert.deepEqual(lua.run('return #("x"):rep(1e5)'), [1e5]);
      }
    });
  }

  it('does not count garbage, nor what is lent to the host', () => {
    const lua = new Lua({ maxMemory });
    lua.globals.set('look', (table) => table.rawGet(1));
    assert.deepEqual(lua.run('for i = 1, 5e4 do look { ("x"):rep(200) .. i } end return true'), [true]);
  });
});

describe('embedding: the sandbox', () => {
  const before = process.cwd();
  beforeEach(() => process.chdir(temporaryFolder(sandboxFiles)));
  afterEach(() => process.chdir(before));

  for (const [title, claims] of Object.entries(sandboxPromises)) {
    it(`has no ${title}, whatever its host has`, () => {
      const lua = new Lua({ sandbox: true, host: createNodeHost() });
      for (const claim of claims) assert.equal(lua.run(`return ${claim}`)[0], true, claim);
      assert.deepEqual(readdirSync('.').sort(), Object.keys(sandboxFiles).sort());
    });
  }

  it('is what takes them away', () => {
    const lua = new Lua({ host: createNodeHost() });
    assert.deepEqual(lua.run('return dofile "secret.lua", type(os.getenv "PATH"), type(debug)'), [
      'secret',
      'string',
      'table',
    ]);
  });

  it('leaves no file open behind a closed state', () => {
    const host = createNodeHost();
    let closed = 0;
    const lua = new Lua({ host: { ...host, open: () => ({ ...host.stdin, close: () => void closed++ }) } });
    lua.run('getmetatable(io.stdin).__gc = nil a, b = io.open "a", io.open "b" a:close()');
    lua.close();
    assert.equal(closed, 2);
  });
});
