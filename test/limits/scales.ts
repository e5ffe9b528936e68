// A state with every library and bundled module, in which single calls are weighed.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { bundledModuleNames, findBundledModule } from '../../packages/modules/src/index';
import type { LuaVersion } from '../../packages/vm/src/bytecode/proto';
import { createMinimalHost, streamFile } from '../../packages/vm/src/host/minimal';
import {
  apply,
  createMachine,
  execute,
  forEachEntry,
  loadChunk,
  LuaTable,
  nativeLoader,
  openLibraries,
  perform,
} from '../../packages/vm/src/internal';
import type { Completion, Host, HostFile, LuaValue, Machine } from '../../packages/vm/src/internal';
import { NativeFunction } from '../../packages/vm/src/runtime/state/functions';
import { addAllVersions } from '../../packages/vm/src/versions/all';

// The bundler gives a Lua file as its text.
require.extensions['.lua'] = (module, path) => void (module.exports = readFileSync(path, 'latin1'));

addAllVersions();

const MODULE_NAMES = bundledModuleNames();

/** The inputs that entries name. Each use makes a new one. `numeral` spells 1. */
const INPUTS = `
  count = 1 << 17
  local inputs = {
    text = function() return ("abc defg"):rep(1 << 17) end,
    numeral = function() return (" "):rep(1 << 20) .. "1" end,
    name = function() return "missing/" .. ("x"):rep(1 << 20) end,
    source = function() return ("x = 1 --" .. (" "):rep(55) .. "\\n"):rep(1 << 13) end,
    pattern = function() return lpeg.P(text) end,
  }
  setmetatable(_G, { __index = function(_, key) return inputs[key] and inputs[key]() end })
  table.unpack = table.unpack or unpack
  function list(make, size) local t = {} for i = 1, size or count do t[i] = make and make(i) or i end return t end
  function same(value, size) return list(function() return value end, size) end
  function many(value) return table.unpack(same(value)) end
  function shuffled(i) return i * 7919 % 1000003 end
  function emptied() local t = list() for i = 1, #t do t[i] = nil end return t end
  function deep()
    local function descend(n) if n > 0 then descend(n - 1) else coroutine.yield() end end
    local thread = coroutine.create(descend)
    coroutine.resume(thread, 25000)
    return thread
  end
  function file() return io.open("large", "r+") end
  lpeg, cjson = require "lpeg", require "cjson"
  -- Functions that only other functions hand out.
  made = {
    gmatch = ("a"):rep(400000):gmatch "#", codes = utf8 and utf8.codes "", ipairs = ipairs {}, lines = file():lines(),
    wrap = coroutine.wrap(function() while true do coroutine.yield() end end),
  }`;

/** One line of two megabytes. What is written to it is dropped. */
function largeFile(): HostFile {
  let left = 1 << 21;
  return streamFile({
    read: (count) => ' '.repeat(left - (left = Math.max(left - count, 0))),
    write: () => {},
    seek: () => 0,
  });
}

function createHost(): Host {
  const minimal = createMinimalHost();
  return {
    ...minimal,
    stdin: largeFile(),
    open: (path, mode) => (path === 'large' ? largeFile() : minimal.open(path, mode)),
  };
}

export interface Measures {
  readonly completion: Completion;
  /** How often the monitor was called during the call. */
  readonly looks: number;
  /** Whether the call used up a whole batch of fuel, so that a safe point follows it. */
  readonly isDrained: boolean;
  /** The bytes that were counted, and those that a mark pass finds to have been added. */
  readonly counted: number;
  readonly kept: number;
}

export class Scales {
  readonly vm: Machine;
  /** Every native function that a script can come by, under the first name that leads to it. */
  readonly functions = new Map<string, NativeFunction>();
  private held: LuaValue[] = [];

  constructor(version: LuaVersion) {
    const vm = (this.vm = createMachine({ version }));
    const host = createHost();
    openLibraries(vm, host);
    const preload = vm.registry.getString('_PRELOAD') as LuaTable;
    for (const name of MODULE_NAMES) preload.setString(name, nativeLoader(vm, host, findBundledModule(name)!));
    for (const name of MODULE_NAMES) this.evaluate(`require "${name}"`);
    for (const name of MODULE_NAMES) preload.setString(name, undefined);
    this.evaluate(`(function() ${INPUTS} end)()`);
    vm.collector.roots.add(() => this.held);
    this.enumerate();
  }

  evaluate(expressions: string): LuaValue[] {
    let source = expressions.replace(/1 << (\d+)/g, (_, bits) => `${2 ** bits}`);
    if (this.vm.globals.getString('loadstring')) source = source.replace(/\bload(?= ?["(])/g, 'loadstring');
    const chunk = loadChunk(this.vm, `return ${source}`, '=entry', 't', this.vm.globals);
    const completion = execute(this.vm, () => apply(this.vm, chunk, []));
    if (completion.kind !== 'results') assert.fail(`${expressions}: ${'value' in completion && completion.value}`);
    return completion.values;
  }

  /** @param room the bytes that the call may add before it reaches the memory limit */
  measure(callee: NativeFunction, expressions: string, room = Infinity): Measures {
    const { vm } = this;
    const args = (this.held = this.evaluate(expressions));
    const before = this.weigh();
    let looks = 0;
    vm.collector.limit = before + room;
    vm.monitor = () => void looks++;
    // Allocation would bring on a safe point too, and hide a missing charge.
    if (room === Infinity) vm.heap.alarm = Infinity;
    vm.fuel = vm.fuelBatch;
    const completion = execute(vm, () => apply(vm, callee, args));
    const measures = { completion, looks, isDrained: looks > 0 || vm.fuel <= 0, counted: vm.heap.bytes - before };
    vm.monitor = undefined;
    vm.collector.limit = Infinity;
    this.held = [...args, ...(completion.kind === 'results' ? completion.values : [])];
    return { ...measures, kept: this.weigh() - before };
  }

  /** A pass never finds more than was counted, so all the memory in the world is counted first. */
  private weigh(): number {
    const { vm } = this;
    const { collector } = vm;
    execute(vm, () => {
      vm.heap.bytes = 2 ** 40;
      return perform(vm, collector.collect());
    });
    return vm.heap.bytes;
  }

  private enumerate(): void {
    const { vm, functions } = this;
    const seen = new Set<LuaValue>();
    const tables: [string, LuaTable][] = [];
    function visit(name: string, value: LuaValue): void {
      if (seen.has(value)) return;
      seen.add(value);
      if (value instanceof NativeFunction) functions.set(name, value);
      else if (value instanceof LuaTable) tables.push([name, value]);
    }
    seen.add(vm.loaded);
    const loaded: string[] = [];
    forEachEntry(vm.loaded, (name) => loaded.push(name as string));
    for (const name of loaded.sort()) visit(name, vm.loaded.getString(name));
    visit('strings', vm.stringMetatable);
    // Some metatables are made on first use.
    this.evaluate('pcall(require("lfs").lock_dir, "missing/folder")');
    forEachEntry(vm.registry, (name, value) => visit(`${name}`, value));
    for (const [name, table] of tables) {
      const keys: (string | number)[] = [];
      forEachEntry(table, (key) => keys.push(key as string | number));
      for (const key of keys.sort()) visit(name === '_G' ? `${key}` : `${name}.${key}`, table.get(key));
    }
  }
}
