// How the command finds, makes and distrusts its code cache.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runSync, temporaryFolder } from '../../../test/support';

const isEntry = (name: string) => name.endsWith('.perilune');
/** Says whether each script came from a code cache, on standard error. */
const SPY = `
  const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      require('node:fs').writeSync(2, this.cachedDataRejected === false ? 'cached' : 'compiled');
    }
  };`;

/** A copy of the command, which starts as if on the given release of Node. */
function install(release = process.versions.node) {
  const disguise = `Object.defineProperty(process.versions, 'node', { value: '${release}' });`;
  const folder = temporaryFolder({ 'run.js': `${SPY}${disguise} require('./launcher.js').launch()` });
  cpSync(join(root, 'packages/lua-cli/dist'), folder, { recursive: true });
  return (env: NodeJS.ProcessEnv, ...options: string[]) => {
    const args = [...options, '-e', 'io.write(io.read "a")'];
    const settings = { cwd: folder, env: { NODE_OPTIONS: undefined, ...env }, input: 'echo' };
    const { stdout, stderr, status } = runSync([process.execPath, 'run.js'], args, settings);
    assert.deepEqual([stdout, status], ['echo', 0]);
    return stderr;
  };
}

describe("lua's code cache", () => {
  const absentFolder = () => join(temporaryFolder(), 'cache');

  it("is made at another Node release's first start, and made again if it is damaged", () => {
    const start = install('20.0.99');
    const PERILUNE_CACHE = absentFolder();
    assert.deepEqual([start({ PERILUNE_CACHE }), start({ PERILUNE_CACHE })], ['compiled', 'cached']);
    const entry = join(PERILUNE_CACHE, readdirSync(PERILUNE_CACHE).find(isEntry)!);
    writeFileSync(entry, readFileSync(entry).fill(7, 5000, 5100));
    assert.deepEqual([start({ PERILUNE_CACHE }), start({ PERILUNE_CACHE })], ['compiled', 'cached']);
    assert.equal(install('20.0.98')({ PERILUNE_CACHE }), 'compiled');
  });

  it('is not made when it is off, for the sandbox, or where it cannot be kept', () => {
    const start = install('20.0.99');
    const home = temporaryFolder({ file: '' });
    const env = { HOME: home, LOCALAPPDATA: home, XDG_CACHE_HOME: undefined };
    start({ ...env, PERILUNE_CACHE: 'off' });
    start({ ...env, PERILUNE_CACHE: undefined }, '--sandbox');
    assert.equal(start({ ...env, PERILUNE_CACHE: join(home, 'file/cache') }), 'compiled');
    assert.deepEqual(readdirSync(home), ['file']);

    start({ ...env, PERILUNE_CACHE: undefined });
    if (process.platform === 'linux') assert.equal(statSync(join(home, '.cache/perilune')).mode & 0o777, 0o700);
  });

  it("is made without running the user's LUA_INIT twice", () => {
    const mark = join(temporaryFolder(), 'mark');
    install('20.0.99')({ PERILUNE_CACHE: absentFolder(), LUA_INIT: `io.open([[${mark}]], "a"):write("x"):close()` });
    assert.equal(readFileSync(mark, 'utf8'), 'x');
  });

  it('comes with the package for the Node that built it', () => {
    const PERILUNE_CACHE = absentFolder();
    assert.equal(install()({ PERILUNE_CACHE }), 'cached');
    assert.ok(!existsSync(PERILUNE_CACHE));
  });
});
