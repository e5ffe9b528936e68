import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { itWith, lua, runSync, temporaryFolder, versions } from '../../../test/support';

/** The records of an lcov file by source file, each as its `DA` and `FNDA` counts. */
function readLcov(cwd: string, file = 'lcov.info') {
  const records = readFileSync(join(cwd, file), 'utf8').split('end_of_record\n').slice(0, -1);
  return Object.fromEntries(
    records.map((record) => [
      /^SF:(.*)/m.exec(record)![1],
      {
        lines: Object.fromEntries([...record.matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, n]) => [line, +n])),
        functions: Object.fromEntries([...record.matchAll(/^FNDA:(\d+),(.*)/gm)].map(([, n, name]) => [name, +n])),
      },
    ]),
  );
}

describe('lua --coverage', () => {
  const library = `local M = {}
function M.sum(n)
  local total = 0
  for i = 1, n do
    if i % 4 == 0 then
      total = total + i
    elseif i < 0 then
      total = 0
    else
      total = total - 1
    end
  end
  return total
end
M.never = function()
  return function() end, function() end
end
return M`;

  for (const version of versions) {
    it(`counts lines and functions alike in every tier of ${version}`, () => {
      const cwd = temporaryFolder({ 'lib.lua': library });
      for (const mode of ['interpreter', 'default', 'compiled'] as const) {
        runSync(lua(version, mode), ['--coverage', '-e', 'require("lib").sum(100000) dofile("./lib.lua").sum(4)'], {
          cwd,
        });
        const { 4: loop, ...lines } = readLcov(cwd)['lib.lua'].lines;
        assert.ok(loop >= 100_004);
        const expected = {
          1: 2,
          2: 2,
          3: 2,
          5: 100_004,
          6: 25_001,
          7: 75_003,
          8: 0,
          10: 75_003,
          13: 2,
          15: 0,
          16: 0,
          18: 2,
        };
        assert.deepEqual(lines, expected);
        const functions = { 'M.sum': 2, 'M.never': 0, 'anonymous@16': 0, 'anonymous@16.2': 0 };
        assert.deepEqual(readLcov(cwd)['lib.lua'].functions, functions);
      }
    });
  }

  for (const [ending, status] of [
    ['require("lfs").chdir("..") os.exit(3)', 3],
    ['error("x")', 1],
    ['while true do end', 124],
  ] as const) {
    it(`is written after ${ending}`, () => {
      const cwd = temporaryFolder({ 'main.lua': `local x = 1\n${ending}\nprint(x)` });
      const limits = status === 124 ? ['--timeout=0.3', '--sandbox'] : [];
      const outcome = runSync(lua(), ['--coverage=out/c.info', ...limits, 'main.lua'], { cwd });
      assert.equal(outcome.status, status);
      assert.match(outcome.stderr, /^main\.lua +2\/3 +66\.6% .* 3$/m);
      assert.equal(readLcov(cwd, 'out/c.info')['main.lua'].lines[3], 0);
    });
  }

  it('leaves out what it is told to, and dependencies', () => {
    const cwd = temporaryFolder({
      'main.lua': `dofile "src/a.lua" dofile "src/a_gen.lua" dofile "lua_modules/src/d.lua" load("x = 1", "@absent.lua")()
        x = 2 -- LCOV_EXCL_LINE
        -- luacov: disable
        local function hidden() x = 3 end
        -- luacov: enable
        x = 4`,
      'src/a.lua': 'x = 1',
      'src/a_gen.lua': 'x = 1',
      'src/deep/unloaded.lua': 'x = 1',
      'src/broken.lua': 'x =',
      'lua_modules/src/d.lua': 'x = 1',
    });
    const cover = (...options: string[]) => {
      runSync(lua(), ['--coverage', ...options, 'main.lua'], { cwd });
      return readLcov(cwd);
    };
    const all = cover();
    assert.deepEqual(Object.keys(all), ['main.lua', 'src/a.lua', 'src/a_gen.lua']);
    assert.deepEqual(all['main.lua'], { lines: { 1: 1, 6: 1 }, functions: {} });
    assert.deepEqual(cover('--coverage-include=src', '--coverage-exclude=*_gen.lua'), {
      'src/a.lua': { lines: { 1: 1 }, functions: {} },
      'src/deep/unloaded.lua': { lines: { 1: 0 }, functions: {} },
    });
    assert.deepEqual(Object.keys(cover('--coverage-include=lua_modules/**/?.lua')), ['lua_modules/src/d.lua']);
  });

  it('fails below a minimum, and names a glob that matches nothing', () => {
    const cwd = temporaryFolder({ 'main.lua': 'if ... then\n  x = 1\nend\nx = 2', 'vendor/unloaded.lua': 'x = 1' });
    function cover(...options: string[]) {
      const { status, stderr } = runSync(lua(), [...options, 'main.lua'], { cwd });
      return [status, ...[...stderr.matchAll(/lua: (.*)/g)].map(([, message]) => message)];
    }
    assert.deepEqual(cover('--coverage-min=66.6', '--coverage-exclude=vendor', '--coverage-exclude=vendro'), [
      0,
      'warning: --coverage-exclude=vendro matches no Lua file',
    ]);
    assert.deepEqual(cover('--coverage-min=67%'), [
      1,
      '66.6% of the lines are covered, and --coverage-min asks for 67%',
    ]);
    assert.deepEqual(cover('--coverage-min=1', '--coverage-include=./mian.lua'), [
      1,
      'warning: --coverage-include=./mian.lua matches no Lua file',
      'no line was covered, and --coverage-min asks for 1%',
    ]);
    assert.deepEqual(cover('--coverage-min=101'), [
      1,
      "'--coverage-min' is '101', but must be a percentage from 0 to 100",
    ]);
  });

  it('counts the line where a function starts as missed until it is called', () => {
    const source =
      'local function used()\n  return 1\nend\nfunction unused()\n  return 2\nend\nfunction short() end\nused()';
    const cwd = temporaryFolder({ 'main.lua': source });
    runSync(lua(), ['--coverage', 'main.lua'], { cwd });
    assert.deepEqual(readLcov(cwd)['main.lua'].lines, { 1: 1, 2: 1, 4: 0, 5: 0, 7: 0, 8: 1 });
  });

  itWith(['/usr/bin/busted', 'genhtml'], 'covers a busted suite, in a form that genhtml reads', () => {
    const cwd = temporaryFolder({
      'src/lib.lua': library,
      'spec/lib_spec.lua': 'it("sums", function() assert.equal(1, require("lib").sum(4)) end) it("fails", error)',
    });
    const { status, stdout } = runSync(lua(), ['--coverage', '--coverage-exclude=spec', '/usr/bin/busted'], { cwd });
    assert.deepEqual([status, /1 success/.test(stdout)], [1, true]);
    assert.deepEqual(Object.keys(readLcov(cwd)), ['src/lib.lua']);
    const pages = runSync(['genhtml'], ['lcov.info', '--output-directory', 'pages'], { cwd });
    assert.deepEqual([pages.status, pages.stderr], [0, '']);
    assert.match(pages.stdout, /10 of 13 lines[^]*1 of 4 functions/);
  });
});

describe('lua --profile', () => {
  it('finds the hot function under a coroutine, and writes a consistent profile', () => {
    const cwd = temporaryFolder({
      'main.lua': `local M = {}
        function M.burn()
          local stop = os.clock() + 0.3
          while os.clock() < stop do end
        end
        local function task(callback) callback() end
        coroutine.wrap(task)(M.burn)
        os.exit(2)`,
    });
    const { status, stderr } = runSync(lua(), ['--profile', 'main.lua'], { cwd });
    assert.equal(status, 2);
    assert.match(stderr, /^ *Self +Total +Function +Defined at\n.* M\.burn +main\.lua:2\n/);
    const { nodes, samples, timeDeltas } = JSON.parse(readFileSync(join(cwd, 'lua.cpuprofile'), 'utf8'));
    const hot = nodes.find(({ callFrame }) => callFrame.functionName === 'M.burn');
    assert.deepEqual([hot.callFrame.url, hot.callFrame.lineNumber], [pathToFileURL(join(cwd, 'main.lua')).href, 1]);
    assert.ok(hot.positionTicks.some(({ line }) => line === 4));
    assert.deepEqual([samples.length, samples.filter((id) => id === hot.id).length], [timeDeltas.length, hot.hitCount]);
    const chain = [];
    for (let at = hot; at !== undefined; at = nodes.find(({ children }) => children.includes(at.id))) {
      if (at.callFrame.url !== '' || at.id === 1) chain.unshift(at.callFrame.functionName);
    }
    assert.deepEqual(chain, ['(root)', '(main chunk)', 'task', 'M.burn']);
  });
});

describe('lua --github-annotations', () => {
  const deep = `${'folder/'.repeat(10)}a,b.lua`;
  const workspace = () =>
    temporaryFolder({
      [`app/${deep}`]: '\nerror("50%\\nof it")',
      'app/main.lua': 'io.write "unfinished"\ndofile(...)',
      'app/lua_modules/dependency.lua': 'error {}',
      'app/spin.lua': 'while true do end',
    });
  function annotation(...args: string[]) {
    const top = workspace();
    const options = { cwd: join(top, 'app'), env: { GITHUB_WORKSPACE: top } };
    return /^::error.*/m.exec(runSync(lua(), ['--github-annotations', ...args], options).stdout)?.[0] ?? '';
  }

  it('names the file in full, from the top of the repository, and escapes the text', () => {
    const [, properties, message] = annotation('main.lua', deep).split('::');
    assert.equal(properties, `error file=app/${deep.replace(',', '%2C')},line=2,title=lua`);
    assert.match(message, /a,b\.lua:2: 50%25%0Aof it%0Astack traceback:/);
  });

  it("blames the project's own line for a dependency's error", () => {
    assert.match(annotation('main.lua', 'lua_modules/dependency.lua'), /^::error file=app\/main\.lua,line=2,/);
  });

  itWith(['/usr/bin/busted'], "reports busted's failures and errors, and leaves its output alone", () => {
    const cwd = temporaryFolder({
      'spec/a_spec.lua': `describe("a: b", function()
        it("passes", function() end)
        it("fails", function()
          assert.equal(1, 2)
        end)
        it("errs", function() require "lib" end)
      end)`,
      'spec/b_spec.lua': '\nx = = 1',
      'src/lib.lua': '\n\nerror "deep"',
    });
    const { status, stdout, stderr } = runSync(lua(), ['--github-annotations', '/usr/bin/busted'], {
      cwd,
    });
    assert.deepEqual(stderr.match(/^::error .*?::/gm)?.sort(), [
      '::error file=spec/a_spec.lua,line=4,title=a%3A b fails::',
      '::error file=spec/b_spec.lua,line=2,title=spec/b_spec.lua::',
      '::error file=src/lib.lua,line=3,title=a%3A b errs::',
    ]);
    assert.match(stderr, /fails::spec.a_spec.lua:4: Expected objects to be equal.%0APassed in:/);
    assert.deepEqual(
      [status, /^1 success \/ 1 failure \/ 2 errors/m.test(stdout), stdout.includes('::')],
      [1, true, false],
    );
  });

  it('reports a timeout, an error without a file, and nothing else', () => {
    assert.match(annotation('--timeout=0.3', 'spin.lua'), /^::error file=app\/spin\.lua,line=1,title=lua::timed out/);
    assert.match(annotation('-e', 'error "x"'), /^::error title=lua::/);
    assert.equal(annotation('-e', 'pcall(error) os.exit(1)'), '');
  });
});
