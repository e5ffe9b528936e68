// Compiled Lua between runs: it is used, and it never shows in what a program does.
import assert from 'node:assert/strict';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lua, root, run, runSync, temporaryFolder } from '../../../test/support';

const padded = (source: string) => `${source}\n--${'-'.repeat(600)}\n`;

const LIBRARY = padded(`
  local Shape = {}
  Shape.__index = Shape
  function Shape:area() return self.width * self.height end
  local function total(make)
    local sum, text = 0, ""
    for i = 1, 60 do
      local shape = setmetatable(make(i), Shape)
      sum = sum + math.floor(shape:area())
      for key in pairs(shape) do text = i == 60 and text .. key .. " " or text end
    end
    return sum, text, -0.0, 1e999, 1 << 62, "caf\\233"
  end
  return total`);

const MAIN = padded(`
  local makers = {
    integers = function(i) return { width = i, height = 2 } end,
    floats = function(i) return { height = i / 2, width = 1.5, depth = 0 } end,
    strings = function(i) return { width = "3", height = i .. "", [i] = true } end,
    broken = function(i) return { width = i < 50 and i or nil, height = 1 } end,
  }
  print(pcall(require "library", makers[...]))`);

function project() {
  const folder = temporaryFolder({ 'main.lua': MAIN, 'library.lua': LIBRARY });
  const cache = join(folder, 'cache');
  const options = (setting: string) => ({ cwd: folder, env: { PERILUNE_CACHE: setting } });
  const start = (kind: string, words: string[] = [], setting = cache) => {
    const args = ['--jit-portable', '--jit-log', ...words, 'main.lua', kind];
    const { stdout, stderr, status } = runSync(lua(), args, options(setting));
    assert.equal(status, 0, stderr);
    return { stdout, isFound: /^found code for .*library/m.test(stderr) };
  };
  const entries = () =>
    readdirSync(cache)
      .filter((name) => name.includes('-lua5'))
      .map((name) => join(cache, name));
  return { folder, cache, start, entries, options };
}

describe('the cache of compiled Lua', () => {
  it('gives a second run the code of the first, which copes with any other types', () => {
    const { start } = project();
    assert.equal(start('integers').isFound, false);
    for (const kind of ['integers', 'floats', 'strings', 'broken', 'integers']) {
      assert.deepEqual(start(kind), { stdout: start(kind, [], 'off').stdout, isFound: true });
    }
  });

  it('goes by content, not by the time or size of a file', () => {
    const { folder, start } = project();
    const path = join(folder, 'library.lua');
    const { atime, mtime } = statSync(path);
    assert.match(start('integers').stdout, /^true\t3660\t/);
    writeFileSync(path, LIBRARY.replace('width * self', 'width + self'));
    utimesSync(path, atime, mtime);
    assert.match(start('integers').stdout, /^true\t1950\t/);
  });

  it('keeps versions, limits and coverage apart', () => {
    const { folder, start } = project();
    start('floats');
    for (const words of [['--std=5.3'], ['--timeout=60'], ['--coverage']]) {
      assert.deepEqual(start('floats', words), { stdout: start('floats', words, 'off').stdout, isFound: false });
    }
    assert.match(readFileSync(join(folder, 'lcov.info'), 'utf8'), /^DA:4,60$/m);
  });

  it('ignores an entry that is cut short, altered or under another name', () => {
    const { start, entries } = project();
    const { stdout } = start('integers');
    const damages = [
      (bytes: Buffer) => bytes.subarray(0, bytes.length >> 1),
      (bytes: Buffer) => Buffer.from(bytes.toString('latin1').replaceAll('height', 'weight'), 'latin1'),
      (_: Buffer, other: Buffer) => other,
    ];
    for (const damage of damages) {
      const contents = entries().map((path) => readFileSync(path));
      entries().forEach((path, place) => writeFileSync(path, damage(contents[place], contents[1 - place])));
      assert.deepEqual(start('integers'), { stdout, isFound: false });
    }
  });

  it('is neither read nor written by the sandbox', () => {
    const { cache, start } = project();
    start('integers', ['--sandbox', '--allow-read=.']);
    assert.equal(existsSync(cache), false);
    start('integers');
    assert.equal(start('integers', ['--sandbox', '--allow-read=.']).isFound, false);
  });

  it('is not trusted in a folder that others can write', function () {
    if (process.platform === 'win32') this.skip();
    const { cache, start } = project();
    start('integers');
    chmodSync(cache, 0o777);
    assert.equal(start('integers').isFound, false);
  });

  it('is whole after runs that write it at the same time', async () => {
    const { cache, start, options } = project();
    const kinds = ['integers', 'floats', 'strings', 'broken'];
    await Promise.all(kinds.map((kind) => run(lua(), ['--jit-portable', 'main.lua', kind], options(cache))));
    assert.deepEqual(start('floats'), { stdout: start('floats', [], 'off').stdout, isFound: true });
  });

  it('runs no code of its own where code may not be made from strings', () => {
    const { folder, cache } = project();
    const env = { PERILUNE_CACHE: cache, NODE_OPTIONS: '--disallow-code-generation-from-strings' };
    const { stdout, stderr } = runSync(lua(), ['--jit-portable', '--jit-log', 'main.lua', 'integers'], {
      cwd: folder,
      env,
    });
    assert.deepEqual([stdout.slice(0, 9), stderr], ['true\t3660', '']);
  });

  it('is shared by the states of a program that asks for it, and outlives them', () => {
    const hot = `--${'-'.repeat(100_000)}\nlocal function f(x) return x + 1 end local n = 0 for _ = 1, ... do n = f(n) end return n`;
    const program = `
      const { Lua } = require(${JSON.stringify(join(root, 'packages/vm/dist/index.cjs'))});
      const source = require('node:fs').readFileSync('hot.lua', 'latin1');
      for (const [options, turns] of JSON.parse(process.argv[2])) {
        const lua = new Lua(options);
        console.log(lua.run(source, { args: [turns] })[0], lua.metrics.compiledFunctions > 0);
      }`;
    const cwd = temporaryFolder({ 'hot.lua': hot, 'run.cjs': program });
    const states = (...runs) => runSync([process.execPath, 'run.cjs', JSON.stringify(runs)], [], { cwd }).stdout;
    const cached = { cache: 'cache' };
    assert.equal(states([cached, 1], [cached, 5000], [cached, 1], [{}, 1]), '1 false\n5000 true\n1 true\n1 false\n');
    assert.equal(states([cached, 1], [{ ...cached, sandbox: true }, 1]), '1 true\n1 false\n');
  });
});
