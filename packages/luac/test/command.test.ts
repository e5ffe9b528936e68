import assert from 'node:assert/strict';
import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import {
  allVersions,
  describeWith,
  itWith,
  luac,
  runSync,
  temporaryFolder,
  type Command,
  type RunOptions,
} from '../../../test/support';
import { compile, dump } from '../../vm/src/bytecode';

const GREETING = 'local name = "caf\xc3\xa9"\nprint(name, 1 << 62, "\\255")\n';
const OLD = 'local n = 7 % 4 g = function(...) return n and -0, 1e100 end print(n, 2^53)';
const FILES = {
  'a.lua': GREETING,
  'b.lua': '\xef\xbb\xbf#!/usr/bin/lua\r\nprint(... or "second")',
  '-dash.lua': 'return',
  'bad.lua': '\nx = = 1',
  'wide.lua': Buffer.from('\ufeffx = 1', 'utf16le').toString('latin1'),
  'five3.luac': dump(compile(GREETING, '@a.lua', '5.3'), false),
  'five4.luac': dump(compile(GREETING, '@a.lua', '5.4'), true),
  'five2.luac': dump(compile(OLD, '@old.lua', '5.2'), true),
  'five1.luac': dump(compile(OLD, '@old.lua', '5.1'), true),
  'five5.luac': dump(compile(GREETING, '@a.lua', '5.5'), false),
  'old.lua': OLD,
  'folder/file': '',
};

function runIn(command: Command, args: string[], options: RunOptions = {}) {
  const cwd = options.cwd ?? temporaryFolder(FILES);
  const read = (name: string) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), 'latin1') : undefined);
  return { ...runSync(command, args, { cwd, ...options }), read };
}

const ours = (args: string, options?: RunOptions) => runIn(luac(), args.split(' '), options);

for (const version of allVersions) {
  describeWith([`luac${version}`, `lua${version}`], `luac beside luac${version}`, () => {
    const chunk = `five${version[2]}.luac`;
    // The older versions share most of the command, so they run only where they differ.
    const lines =
      version < '5.3'
        ? ['-l -l old.lua', `-l -l -o out ${chunk}`, '-x', '-o -l old.lua', 'bad.lua', '-l -l old.lua -']
        : [
            'a.lua',
            '-s -o out b.lua',
            '-o - a.lua',
            '-l a.lua',
            '-l -l -p b.lua',
            `-l -l -o out ${chunk}`,
            '-l -',
            '-- -dash.lua',
            '',
            '-l',
            '--',
            '-x',
            '--nonsense',
            '-o',
            '-o -l a.lua',
            'a.lua -l',
            'bad.lua',
            '-p a.lua bad.lua missing.lua',
            // 5.5.0 leaves out the cause.
            ...(version === '5.5' ? [] : ['folder']),
            '-o folder/none/out a.lua',
            '-o folder a.lua',
            // luac5.4 crashes when it combines files, up to 5.4.4.
            ...(version === '5.3' ? ['-l a.lua b.lua', `-s a.lua ${chunk} -`] : []),
          ];
    for (const line of lines) {
      it(`luac ${line}`, () => {
        const [actual, expected] = [luac(version), [`luac${version}`]].map((command) => {
          const { stdout, stderr, status, read } = runIn(command, line.split(' ').filter(Boolean), {
            input: 'return 1',
          });
          const output = `${stdout}|${stderr}`.replaceAll(`luac${version}`, 'luac').replace(/0x[\da-f]{8,}/g, '');
          return { output, status, files: [read('luac.out'), read('out')] };
        });
        assert.deepEqual(actual, expected);
      });
    }

    it('combines inputs into a chunk that the reference runs', () => {
      const { stdout } = runIn(luac(version), ['-o', '-', chunk, version < '5.3' ? 'old.lua' : 'b.lua']);
      assert.equal(
        runSync([`lua${version}`], ['-'], { input: stdout }).stdout,
        version < '5.3' ? '3\t9.007199254741e+15\n'.repeat(2) : 'caf\xc3\xa9\t4611686018427387904\t\xff\nsecond\n',
      );
    });
  });
}

describe('luac', () => {
  it('names its version first', () => {
    assert.match(ours('-v').stdout, /^Lua 5\.4 .*Perilune \d/);
    assert.match(ours('--std 5.3 --version').stdout, /^Lua 5\.3 /);
  });

  it('describes all its options', () => {
    const { stdout, status } = ours('--help');
    assert.equal(status, 0);
    for (const option of ['-l', '--std', '--source', '--json', '--color', '--github-annotations'])
      assert.ok(stdout.includes(`  ${option} `), option);
  });

  it('takes the version from the option, else a chunk, else the environment', () => {
    const env = { PERILUNE_STD: '5.3' };
    assert.equal(ours('-o - a.lua', { env }).stdout, FILES['five3.luac']);
    assert.equal(ours('--std=5.4 -s -o - a.lua', { env }).stdout, FILES['five4.luac']);
    assert.equal(ours('-s -o - five4.luac', { env }).stdout, FILES['five4.luac']);
    assert.equal(ours('-o - five3.luac').stdout, FILES['five3.luac']);
    assert.match(ours('--std=5.4 five3.luac').stderr, /--std=5\.3 is needed/);
  });

  it('refuses an unknown version', () => {
    assert.match(ours('--std=6 a.lua').stderr, /^luac: .*"5\.4", "5\.5"\n$/);
    assert.equal(
      ours('a.lua', { env: { PERILUNE_STD: '6' } }).stderr,
      "luac: PERILUNE_STD is '6', but must be one of 5.1, 5.2, 5.3, 5.4, 5.5\n",
    );
  });

  it('names the encoding of a UTF-16 source', () => {
    assert.equal(ours('wide.lua').stderr, 'luac: wide.lua: source is UTF-16LE text; save it as UTF-8\n');
  });

  it('leaves the output alone when an input fails', () => {
    const { status, read } = ours('-o five4.luac a.lua bad.lua');
    assert.deepEqual([status, read('five4.luac')], [1, FILES['five4.luac']]);
  });

  itWith(['sh'], 'leaves the output alone when writing fails', () => {
    const cwd = temporaryFolder({ 'big.lua': `return "${'x'.repeat(9000)}"`, out: 'before' });
    const { stderr, read } = runIn(
      ['sh', '-c', 'trap "" XFSZ; ulimit -f 1; exec "$@"', 'sh', ...luac()],
      ['-o', 'out', 'big.lua'],
      { cwd },
    );
    assert.equal(stderr, 'luac: cannot write out: File too large\n');
    assert.deepEqual([read('out'), readdirSync(cwd).sort()], ['before', ['big.lua', 'out']]);
  });

  itWith(['sh'], 'keeps the link and permissions of the output', () => {
    const cwd = temporaryFolder({ ...FILES, real: '' });
    chmodSync(join(cwd, 'real'), 0o750);
    symlinkSync('real', join(cwd, 'link'));
    assert.equal(ours('-s -o link a.lua', { cwd }).read('real'), FILES['five4.luac']);
    assert.ok(lstatSync(join(cwd, 'link')).isSymbolicLink());
    assert.equal(statSync(join(cwd, 'real')).mode & 0o777, 0o750);
  });

  itWith(['sh', '/proc/self/cmdline'], 'takes file names that are not UTF-8', () => {
    const cwd = temporaryFolder();
    writeFileSync(Buffer.concat([Buffer.from(cwd), Buffer.from('/caf\xe9.lua', 'latin1')]), '');
    assert.match(
      runIn(['sh', '-c', 'exec "$@" *.lua', 'sh', ...luac()], ['-l', '-p'], { cwd }).stdout,
      /main <caf\xe9\.lua:0,0>/,
    );
  });

  itWith(['sh', 'head'], 'stops quietly when its reader does', () => {
    const { stdout, stderr } = runIn(['sh', '-c', '"$@" | head -c 5', 'sh', ...luac()], ['-l', '-p', '-'], {
      input: 'f()'.repeat(20_000),
    });
    assert.deepEqual([stdout, stderr], ['\nmain', '']);
  });

  it('colours a listing without changing its text', () => {
    const coloured = ours('--color -l -l -p a.lua').stdout;
    assert.ok(coloured.includes('\x1b['));
    assert.equal(coloured.replace(/\x1b\[\d+m/g, ''), ours('-l -l -p a.lua').stdout);
  });

  it('shows source lines above their instructions', () => {
    assert.match(
      ours('--source -p a.lua').stdout,
      /\n-- 1: local name = "caf\xc3\xa9"\n\t1\t[^]*\n-- 2: print.*\n\t3\t\[2\]\tGETTABUP/,
    );
    assert.match(ours('--source -p -', { input: 'f() -- \x1b[2J' }).stdout, /-- 1: f\(\) -- \\027\[2J\n/);
  });

  it('lists as JSON', () => {
    const { version, functions } = JSON.parse(Buffer.from(ours('--json -p a.lua').stdout, 'latin1').toString());
    assert.equal(version, '5.4');
    assert.deepEqual(functions[0].instructions[1], {
      pc: 2,
      line: 1,
      opcode: 'LOADK',
      operands: [0, 0],
      comment: '"caf\\195\\169"',
    });
    assert.deepEqual(functions[0].constants, [
      { type: 'string', text: '"caf\\195\\169"', value: 'café' },
      { type: 'string', text: '"print"', value: 'print' },
      { type: 'integer', text: '4611686018427387904' },
      { type: 'string', text: '"\\255"' },
    ]);
  });

  it('lists the instructions that 5.5 has added', () => {
    const input = 'global x = 0.1 + 0.2; return function(...t) return t[1], ... end, function(...t) return t, ... end';
    const { stdout } = ours('--std=5.5 -l -p -', { input });
    const rows = ['LOADK    \t0 1\t; 0.3', 'ERRNNIL  \t1 1\t; "x"', 'GETVARG  \t1 0 1', 'VARARG   \t2 0 0k\t; all out'];
    for (const row of rows) assert.ok(stdout.includes(`\t${row}\n`), row);
  });

  it('lists floats with 15 digits in 5.5, and no names of methods', () => {
    const { stdout } = ours('--std=5.5 -l -p -', { input: 'io.stdout:write(1 / 3, 2 ^ 48)' });
    const rows = ['SELF     \t0 0 2', '; 0.333333333333333', '; 281474976710656.0'];
    for (const row of rows) assert.ok(stdout.includes(`\t${row}\n`), row);
  });

  it('does not list the environment of 5.1 as an upvalue', () => {
    const { functions } = JSON.parse(ours('--std=5.1 --json -p old.lua').stdout);
    assert.deepEqual(
      functions.map(({ upvalues }) => upvalues),
      [[], [{ name: 'n', inStack: true, index: 0 }]],
    );
  });

  it('annotates every failing input for GitHub', () => {
    const cwd = temporaryFolder({ ...FILES, 'odd,name.lua': 'local [[100%\n::warning::x]]' });
    const { stdout, stderr, status } = ours('--github-annotations -p bad.lua a.lua odd,name.lua', { cwd });
    assert.deepEqual(stdout.split('\n'), [
      "::error file=bad.lua,line=2,title=luac::bad.lua:2: unexpected symbol near '='",
      "::error file=odd%2Cname.lua,line=2,title=luac::odd,name.lua:2: <name> expected near '[[100%25%0A::warning::x]]'",
      '',
    ]);
    assert.match(stderr, /^(luac: .*\n){2}$/);
    assert.equal(status, 1);
  });
});
