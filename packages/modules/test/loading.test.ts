import assert from 'node:assert/strict';
import { join } from 'node:path';
import { lua, root, runSync, temporaryFolder } from '../../../test/support';

/** What a program prints, in a folder with these files and nothing else on its paths. */
function output(files: Record<string, string>, program: string): string {
  const env = { LUA_PATH: '?.lua', LUA_CPATH: '?.so;?.js' };
  const { stdout, stderr } = runSync(lua(), ['-e', program], { cwd: temporaryFolder(files), env });
  return stdout + stderr;
}

const giving = (value: string) => `module.exports = () => '${value}';`;

describe('finding modules', () => {
  it('loads no bundled module before it is required', () => {
    assert.equal(output({}, 'print(lfs, package.loaded.lpeg, next(package.preload))'), 'nil\tnil\tnil\n');
  });

  it("prefers the user's own module to a bundled one", () => {
    const files = { 'lfs.lua': 'return "Lua"', 'lpeg.js': giving('JavaScript') };
    assert.equal(output(files, 'print(require "lfs", (require "lpeg"))'), 'Lua\tJavaScript\n');
  });

  it('passes over a C library for a bundled module or a JavaScript file', () => {
    const files = { 'cjson.so': '\x7fELF', 'mine.so': '\x7fELF', 'mine.js': giving('mine') };
    assert.equal(output(files, 'print(require("cjson.safe").encode {}, (require "mine"))'), '{}\tmine\n');
  });

  it('finds an opener by its name, in the file of the root package too', () => {
    const files = { 'a.js': 'exports.luaopen_a = () => 1; exports.luaopen_a_b = (lua, name) => name;' };
    assert.equal(
      output(files, 'print(require "a", require "a.b", package.loadlib("a.js", "luaopen_a")())'),
      '1\ta.b\t1\n',
    );
    assert.match(output(files, 'require "a.c"'), /no module 'a.c' in file 'a.js'/);
    assert.match(output(files, 'print(package.loadlib("a.js", "toString"))'), /undefined symbol: toString\tinit/);
  });

  it('turns what goes wrong in JavaScript into Lua errors', () => {
    const files = {
      'broken.js': 'function (',
      'empty.js': '',
      'thrower.js': 'module.exports = (lua) => lua.function(() => null.field);',
    };
    assert.match(output(files, 'require "broken"'), /error loading module 'broken' from file 'broken.js'/);
    assert.match(output(files, 'require "empty"'), /undefined symbol: luaopen_empty/);
    assert.match(output(files, 'print(pcall((require "thrower")))'), /^false\tCannot read properties of null/);
  });
});

describe('the example of a native module', () => {
  for (const mode of ['default', 'stress'] as const) {
    it(`runs in ${mode} mode`, () => {
      const { stdout, stderr } = runSync(lua('5.4', mode), ['main.lua'], { cwd: join(root, 'examples/native-module') });
      const expected = [
        'queue of 3',
        'fix the build\t1.0',
        'write tests\t2.5',
        'go home\t9.0',
        "false\tbad argument #1 to '?' (Queue expected, got table)",
      ];
      assert.equal(stdout + stderr, `${expected.join('\n')}\n`);
    });
  }
});
