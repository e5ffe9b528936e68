import assert from 'node:assert/strict';
import { itWith, versions } from '../../../../test/support';
import { compile, dump, instructionAt, Operand, type LuaVersion } from '../../src/bytecode';
import { SlotMap } from '../../src/compiler/generator/slot-map';
import { referenceCompile, tryCompile } from './support';

/** The main function without its prologue and last return. A jump shows the pc that it leads to. */
function listing(source: string, version: LuaVersion): string {
  const { code } = compile(source, '=test', version);
  const rows = Array.from(code, (_, pc) => {
    const { info, a, b, c, k, target } = instructionAt(version, code, pc)!;
    const operands = [a, target ?? b, c].filter((_, i) => [info.a, info.b, info.c][i] !== Operand.Unused);
    return [info.name, ...operands].join(' ') + (k ? 'k' : '');
  });
  return rows.slice(version === '5.4' ? 1 : 0, -1).join('; ');
}

/** A behaviour, its source, and the code that 5.4.8 and 5.3.6 give. */
const LISTINGS = [
  [
    'sends a value straight to its variable',
    'local a, b; a = b.x + 1',
    'LOADNIL 0 1; GETFIELD 2 1 0; ADDI 0 2 1; MMBINI 2 1 6',
    'LOADNIL 0 1; GETTABLE 2 1 0; ADD 0 2 1',
  ],
  [
    'carries the value of a guard with its jump',
    'local a, b, c; a = b or c',
    'LOADNIL 0 2; TESTSET 0 1k; JMP 5; MOVE 0 2',
    'LOADNIL 0 2; TESTSET 0 1 1; JMP 0 4; MOVE 0 2',
  ],
  [
    'loads a boolean only for jumps that bring no value',
    'local a, b, c; a = b < c or c',
    'LOADNIL 0 2; LT 1 2k; JMP 7; MOVE 0 2; JMP 8; LFALSESKIP 0; LOADTRUE 0',
    'LOADNIL 0 2; LT 1 1 2; JMP 0 6; MOVE 0 2; JMP 0 7; LOADBOOL 0 0 1; LOADBOOL 0 1 0',
  ],
  [
    'branches on a condition with no value',
    'local a, b; if not a or b == 1 then a = 1 end',
    'LOADNIL 0 1; TEST 0; JMP 6; EQI 1 1; JMP 7; LOADI 0 1',
    'LOADNIL 0 1; TEST 0 0; JMP 0 5; EQ 0 1 0; JMP 0 6; LOADK 0 0',
  ],
  [
    'copies a variable that an earlier target uses',
    'local t, i; t[i], i = 1, 2',
    'LOADNIL 0 1; MOVE 2 1; LOADI 3 1; LOADI 1 2; SETTABLE 0 2 3',
    'LOADNIL 0 1; MOVE 2 1; LOADK 3 0; LOADK 1 1; SETTABLE 0 2 3',
  ],
  [
    'loads an upvalue after the code of its key',
    'local a; return _ENV[a + 1]',
    'LOADNIL 0 0; ADDI 2 0 1; MMBINI 0 1 6; GETUPVAL 1 0; GETTABLE 1 1 2; RETURN 1 2 1',
    'LOADNIL 0 0; ADD 1 0 0; GETTABUP 1 0 1; RETURN 1 2',
  ],
  [
    'joins a run of concatenations',
    'local a; return a .. (a .. "s")',
    'LOADNIL 0 0; MOVE 1 0; MOVE 2 0; LOADK 3 0; CONCAT 1 3; RETURN 1 2 1',
    'LOADNIL 0 0; MOVE 1 0; MOVE 2 0; LOADK 3 0; CONCAT 1 1 3; RETURN 1 2',
  ],
  [
    'closes the variables that a break leaves',
    'while ... do local a; if a then break end; a = function() return a end end',
    'VARARG 0 2; TEST 0; JMP 12; LOADNIL 0 0; TEST 0k; JMP 11; CLOSURE 1 0; MOVE 0 1; CLOSE 0; JMP 1; CLOSE 0',
    'VARARG 0 2; TEST 0 0; JMP 0 10; LOADNIL 0 0; TEST 0 1; JMP 1 10; CLOSURE 1 0; MOVE 0 1; JMP 1 0; JMP 0 0',
  ],
];

const list = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => item(i)).join();

describe('the generator', () => {
  for (const [behaviour, source, ...expected] of LISTINGS) {
    it(behaviour, () => assert.deepEqual([listing(source, '5.4'), listing(source, '5.3')], expected));
  }

  it('lists a constant again after a nested function has moved it', () => {
    const { constants } = compile('return "a", "b", function() return "b" end, "a", "b"', '=test', '5.4');
    assert.deepEqual(constants, ['a', 'b', 'b']);
  });

  it('remembers the slots of many numbers', () => {
    const slots = new SlotMap();
    const keys = [true, undefined, 2n ** 60n, ...Array.from({ length: 20_000 }, (_, i) => (i - 100) / 4)];
    keys.forEach((key, slot) => slots.set(key, slot));
    assert.ok(keys.every((key, slot) => slots.get(key) === slot));
    slots.set(0, 7);
    assert.deepEqual([slots.get(0), slots.get(0.1), slots.get(false)], [7, undefined, undefined]);
  });
});

for (const version of versions) {
  describe(`the whole ${version} compiler`, () => {
    const items = list(5000, (i) => `${i}`);
    const padding = ' '.repeat(300_000);
    const crowded = `f(${list(260, () => 'true')})`;

    it('takes chains far longer than the stack is deep', () => {
      const links = ['+a', '==a', ' and a', ' or a and a', '.a', '()', ':m()'];
      const chains = links.map((link) => `return a${link.repeat(link === '+a' ? 100_000 : 20_000)}`);
      for (const chain of [...chains, `if a then ${'elseif a then '.repeat(20_000)} end`]) {
        assert.ok(compile(`local a; ${chain}`, '=test', version).code.length > 20_000);
      }
    });

    it('reports the first error, whichever phase finds it', () => {
      const registers = "test:1: function or expression needs too many registers near 'true'";
      const cases = [
        [`if a then ${crowded} x = = 1 end`, registers],
        [`return function() g(${crowded}, "\\q`, registers],
        [`do ${crowded} goto nowhere end`, registers],
        [`${crowded} = 1`, registers],
        [`t = {${items}, ${crowded}} + = 1`, registers],
        [`t = {${items}, = 1}, ${crowded}`, "test:1: unexpected symbol near '='"],
        [`t = {${items} 1} + = 1`, "test:1: '}' expected near '1'"],
        [`t = {{${items}, "}\n}}`, `test:1: unfinished string near '"}'`],
        [`t = {\n${items}, {}`, "test:2: '}' expected (to close '{' at line 1) near <eof>"],
        [`do ::a:: ::a:: ${crowded} end`, "test:1: label 'a' already defined on line 1"],
      ];
      for (const [source, message] of cases) assert.equal(tryCompile(source, version), message);
    });

    itWith([`lua${version}`], "gives large constructors and long chains the reference's chunks", () => {
      const sources = [
        `return {a = {b = {${items}}, [{${items}}] = "}", {${items}, ...}}, ${items};}`,
        `local a, b; return function() local c; return {${padding} 1, 2, b, function() return c end}, c end`,
        `local a, b; return function() return {${padding} 1, 2, 3}, a, b end`,
        `local a, b; return function() return {${padding} 1, 2, {${padding} 3, 4, b}}, a, b end`,
        `local a, b; return function() return function() return {${padding} 1, 2, b} end, a end`,
        `local a; return {${items}, function() return a end}, f{${items}, a}.x`,
        `local a; return a${'.b[1](2)'.repeat(100)}${' * 2\n- a < 1'.repeat(100)}`,
      ];
      referenceCompile(sources, version).forEach((expected, i) => {
        assert.ok(dump(compile(sources[i], '=test', version), false) === expected, `source ${i}`);
      });
    });
  });
}

describe('the progress of a compilation', () => {
  const sources = {
    statements: 'x = 1\n'.repeat(60_000),
    constructor: `return {{${'1, '.repeat(120_000)}}}`,
    comments: '-- ...\n'.repeat(52_000),
    escapes: `return "${'\\n'.repeat(180_000)}"`,
  };

  for (const [name, source] of Object.entries(sources)) {
    it(`is told about every 64 KB of ${name}`, () => {
      const reports = [0];
      compile(source, '=test', '5.4', (bytes) => reports.push(bytes));
      reports.push(source.length);
      const steps = reports.slice(1).map((bytes, i) => bytes - reports[i]);
      assert.ok(steps.length < 12 && steps.every((step) => step >= 0 && step < 100_000), `${reports}`);
    });
  }

  it('ends with whatever the listener throws, and the listener may compile too', () => {
    const error = new RangeError('stack');
    const stop = () => {
      throw error;
    };
    assert.throws(
      () => compile(sources.statements, '=test', '5.4', stop),
      (thrown) => thrown === error,
    );
    const source = `x = 1 ${' '.repeat(70_000)} y = 2 z = 3`;
    assert.deepEqual(
      compile(source, '=test', '5.4', () => compile('return 1, 2, 3', '=inner', '5.4')),
      compile(source, '=test', '5.4'),
    );
  });
});
