// Scripts that once outlasted a limit.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createMinimalHost } from '../../packages/vm/src/host/minimal';
import { apply, createMachine, execute, Halt, loadChunk, openLibraries } from '../../packages/vm/src/internal';
import { lua, run, temporaryFolder } from '../support';

describe('limits: a loop of slow steps', () => {
  const loops: Record<string, [setUp: string, step: string]> = {
    sorts: ['local t = {} for i = 1, 1e5 do t[i] = i + 0.5 end', 'table.sort(t)'],
    collections: ['local t = {} for i = 1, 2e4 do t[i] = {} end', 'collectgarbage()'],
    rotations: ['local t = {} for i = 1, 2e5 do t[i] = i end', 'table.insert(t, 1, table.remove(t))'],
    comparisons: ['local a, b = ("x"):rep(1e6), ("x"):rep(1e6)', 'local _ = a < b'],
    concatenations: ['local a = ("x"):rep(2e7)', 'local _ = a .. a'],
    coercions: ['local a = (" "):rep(1e6) .. "1"', 'local _ = a + 1'],
    'loop bounds': ['local a = (" "):rep(1e6) .. "0"', 'pcall(function() for _ = 1, a do end end)'],
    'many results': ['local t = {} for i = 1, 1e5 do t[i] = i end', 'table.unpack(t)'],
  };
  for (const [title, [setUp, step]] of Object.entries(loops)) {
    it(`of ${title} reaches the monitor in each turn`, () => {
      const vm = createMachine();
      openLibraries(vm, createMinimalHost());
      const turns = (): number => (vm.globals.getString('turns') as number) ?? 0;
      vm.monitor = () => {
        if (turns() >= 3) throw new Halt('stopped');
      };
      const source = `${setUp} for turn = 1, 20 do turns = turn ${step} end`;
      const completion = execute(vm, () => apply(vm, loadChunk(vm, source, '=loop', 't', vm.globals), []));
      assert.deepEqual([completion.kind, turns()], ['halt', 3]);
    });
  }
});

describe('limits: the memory of the process', () => {
  /** Runs a script, and gives what it wrote and the most megabytes that its process had. */
  async function weigh(options: string[], source: string): Promise<[output: string, megabytes: number]> {
    const folder = temporaryFolder({
      'peak.js': 'process.on("exit", () => require("node:fs").writeSync(1, `${process.resourceUsage().maxRSS}`));',
    });
    const [node, ...command] = lua();
    const { stdout, stderr } = await run([node, '-r', join(folder, 'peak.js'), ...command], [...options, '-e', source]);
    return [stderr, Number(stdout) / 1024];
  }

  const greedy: Record<string, string> = {
    'decoded JSON': `require "cjson".decode("[" .. ("{},"):rep(7e6) .. "{}]")`,
    captures: 'local lpeg = require "lpeg" lpeg.Ct(lpeg.C(1) ^ 0):match(("a"):rep(2e7))',
    'deep coroutines': `
      local function descend(n) if n > 0 then descend(n - 1) else coroutine.yield() end end
      local t = {}
      for i = 1, 100 do t[i] = coroutine.create(descend) coroutine.resume(t[i], 1e5) end`,
    'loaded code':
      'local t, s = {}, ("x = (x or 0) + 1 "):rep(1000) for i = 1, 2000 do t[i] = assert(load(s)) t[i]() end',
  };
  for (const [title, source] of Object.entries(greedy)) {
    it(`stays within its bound with ${title}`, async () => {
      const [output, megabytes] = await weigh(['--sandbox', '--max-memory=32M'], source);
      assert.match(output, /not enough memory/);
      assert.ok(megabytes < 60 + 6 * 32, `it took ${megabytes} MB`);
    });
  }

  it('does not hold the sources of short pieces', async () => {
    const cuts = [
      'text:match "Title: ([^\\n]+)"',
      'text:sub(8, 40)',
      'text:gmatch "[^\\n]+" ()',
      '(text:gsub("\\n.*", ""))',
      '("%.30s"):format(text)',
      '(("c30"):unpack(text))',
      'require "lpeg".C(30):match(text)',
      `require "cjson".decode('["' .. text:gsub("\\n", '","') .. '"]')[1]`,
      '(function() local rest = text while #rest > 40 do rest = rest:sub(#rest // 8) end return rest end)()',
    ];
    const source = `
      local kept, body = {}, ("x"):rep(1 << 20)
      for _, cut in ipairs { ${cuts.map((cut) => `function(text) return ${cut} end`).join(', ')} } do
        for i = 1, 25 do kept[#kept + 1] = cut("Title: a title of some length, number " .. i .. "\\n" .. body) end
      end
      io.stderr:write(#kept)`;
    const { stderr } = await run(lua(), ['-e', source], {
      env: { NODE_OPTIONS: '--max-old-space-size=32' },
    });
    assert.equal(stderr, `${cuts.length * 25}`);
  });
});

describe('limits: repeated deep recursion', () => {
  it('keeps no more frames than one recursion needs', async () => {
    const source = `
      local function depth(n) return n == 0 and 0 or 1 + depth(n - 1) end
      for _ = 1, 25 do depth(20000) end
      io.stderr:write "done"`;
    const { stderr } = await run(lua('5.4', 'interpreter'), ['-e', source], {
      env: { NODE_OPTIONS: '--max-old-space-size=48' },
    });
    assert.equal(stderr, 'done');
  });
});
