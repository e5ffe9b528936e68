import assert from 'node:assert/strict';
import { allVersions } from '../../../../test/support';
import {
  ChunkError,
  chunkVersion,
  compile,
  dump,
  instructionAt,
  Op51,
  Op52,
  Op53,
  Op54,
  Op55,
  undump,
  VarargLocal,
  type LuaVersion,
  type Proto,
} from '../../src/bytecode';
import { makeImage, protoOfImage } from '../../src/bytecode/image';
import { encode53, encodeBx53, Field53 } from '../../src/bytecode/opcodes53';
import { encode54, encodeAx54, encodeBx54, Field54 } from '../../src/bytecode/opcodes54';
import { ProgramWriter } from './programs';
import { fuzzScale, Random, tryCompile } from './support';

const SAMPLE = `local t, n = {1.5, "text", true, ...}, 2 ^ 40
for i = 1, #t do n = n + i end
for k in pairs(t) do if k == false then break end end
return function(x) return t:method(x .. n) end`;

function refusal(bytes: string, version?: LuaVersion, name = '@file'): string {
  try {
    undump(bytes, name, version);
  } catch (error) {
    if (error instanceof ChunkError) return error.message;
    throw error;
  }
  return 'accepted';
}

const withByte = (bytes: string, at: number, value: number) =>
  bytes.slice(0, at) + String.fromCharCode(value) + bytes.slice(at + 1);
const sample = (version: LuaVersion) => dump(compile(SAMPLE, '@sample', version), false);

for (const version of allVersions) {
  describe(`${version} chunks`, () => {
    it('load to what was dumped', () => {
      const original = compile(SAMPLE, '@sample', version);
      const loaded = undump(sample(version), '=test', version);
      assert.equal(chunkVersion(sample(version)), version);
      for (const field of ['source', 'code', 'constants', 'upvalues', 'lines', 'locals'] as const) {
        assert.deepEqual(loaded[field], original[field]);
        assert.deepEqual(loaded.protos[0][field], original.protos[0][field]);
      }
    });

    it('are the same after a stay in the cache', () => {
      const source = 'function f(...) return arg end return -0, 1e999 - 1e999, -(1e999 - 1e999)';
      const proto = compile(source, '=test', version);
      assert.equal(
        dump(
          protoOfImage(
            makeImage(proto, () => 0),
            version,
            '=test',
          ),
          false,
        ),
        dump(proto, false),
      );
    });

    it('lose names and lines when stripped', () => {
      const { source, lines, locals, upvalues } = undump(dump(compile(SAMPLE, '@sample', version), true), '=test');
      assert.deepEqual([source, lines.length, locals, upvalues[0].name], [undefined, 0, [], undefined]);
    });

    it('are refused when cut short anywhere', () => {
      const bytes = sample(version);
      const older = version === '5.1' ? 'unexpected end in precompiled chunk' : 'truncated precompiled chunk';
      const expected = `file: ${version >= '5.4' ? 'bad binary format (truncated chunk)' : older}`;
      for (let length = 1; length < bytes.length; length++)
        assert.equal(refusal(bytes.slice(0, length), version), expected);
    });

    it('are refused or sound after random damage', function () {
      this.timeout(60_000 * fuzzScale);
      const random = new Random();
      const writer = new ProgramWriter(random, version);
      const rounds = version === '5.4' || version === '5.3' ? 60 : 20;
      let refused = 0;
      for (let round = 0; round < rounds * fuzzScale; round++) {
        const proto = tryCompile(writer.program(), version);
        const bytes = typeof proto === 'string' ? sample(version) : dump(proto, round % 2 === 0);
        for (let attempt = 0; attempt < 60; attempt++) {
          const at = random.below(bytes.length);
          const damaged = withByte(
            bytes,
            at,
            random.pick([random.below(256), bytes.charCodeAt(at) ^ (1 << random.below(8))]),
          );
          if (refusal(damaged, version) !== 'accepted') refused++;
          else assertSound(undump(damaged, '=test'));
        }
      }
      assert.ok(refused > 8 * rounds);
    });
  });
}

function assertSound(proto: Proto): void {
  assert.equal(refusal(dump(proto, false)), 'accepted');
  proto.code.forEach((_, pc) => {
    const { target = 0 } = instructionAt(proto.version, proto.code, pc)!;
    assert.ok(target >= 0 && target < proto.code.length);
  });
}

describe('a damaged header', () => {
  it('is refused with its cause in 5.4', () => {
    const causes = {
      1: 'not a binary chunk',
      4: 'version mismatch',
      5: 'format mismatch',
      8: 'corrupted chunk',
      12: 'Instruction size mismatch',
      13: 'lua_Integer size mismatch',
      14: 'lua_Number size mismatch',
      15: 'integer format mismatch',
      30: 'float format mismatch',
      31: 'upvalue count mismatch',
    };
    for (const [at, cause] of Object.entries(causes)) {
      assert.equal(refusal(withByte(sample('5.4'), Number(at), 99), '5.4'), `file: bad binary format (${cause})`);
    }
  });

  it('is refused with its cause in 5.3', () => {
    const causes = {
      1: 'not a',
      4: 'version mismatch in',
      8: 'corrupted',
      13: 'size_t size mismatch in',
      17: 'endianness mismatch in',
    };
    for (const [at, cause] of Object.entries(causes)) {
      assert.equal(refusal(withByte(sample('5.3'), Number(at), 99), '5.3'), `file: ${cause} precompiled chunk`);
    }
  });

  it('of another version says what to do', () => {
    assert.match(refusal(sample('5.3'), '5.4'), /\(version mismatch\): .* --std=5\.3 is needed$/);
    assert.match(refusal(sample('5.4'), '5.3'), /version mismatch in precompiled chunk: .* --std=5\.4 is needed$/);
    assert.match(refusal(sample('5.5'), '5.1'), /bad header in precompiled chunk: .* --std=5\.5 is needed$/);
    assert.match(refusal(withByte(sample('5.4'), 4, 0x50)), /for Lua 5\.0, so compile its source again$/);
  });

  it('of LuaJIT is refused by name', () => {
    for (const version of allVersions)
      assert.match(refusal('\x1bLJ\x02\x0a', version), /: the chunk is for LuaJIT, so/);
  });

  it('is refused with its cause in the other versions', () => {
    const causes = [
      ['5.1', 8, 'bad header in precompiled chunk'],
      ['5.2', 5, 'version mismatch in precompiled chunk'],
      ['5.2', 8, 'incompatible precompiled chunk'],
      ['5.2', 13, 'corrupted precompiled chunk'],
      ['5.5', 12, 'bad binary format (int size mismatch)'],
      ['5.5', 18, 'bad binary format (instruction format mismatch)'],
      ['5.5', 39, 'bad binary format (Lua number format mismatch)'],
    ] as const;
    for (const [version, at, cause] of causes)
      assert.equal(refusal(withByte(sample(version), at, 99)), `file: ${cause}`);
  });

  it('does not quote a chunk that is its own name', () => {
    assert.equal(refusal('\x1bLua', undefined, '\x1bLua'), 'binary string: bad binary format (truncated chunk)');
  });
});

describe('the verifier', () => {
  function check(version: LuaVersion, cases: [string, number[], Partial<Proto>?][]) {
    const base = compile('local a, b, c, d; function f() return g end', '=test', version);
    const plain = {
      ...base,
      isVararg: false,
      varargLocal: VarargLocal.None,
      maxStackSize: 8,
      constants: ['name', 1n],
      lines: new Int32Array(0),
      locals: [],
    };
    const end = compile('return function() end', '=test', version).protos[0].code[0];
    for (const [problem, words, changes] of cases) {
      const message = refusal(dump({ ...plain, code: Int32Array.from([...words, end]), ...changes }, false));
      assert.ok(message.includes(problem), `expected "${problem}", got "${message}"`);
    }
  }

  it('names what is wrong with 5.4 code', () => {
    const op = (opcode: Op54, a = 0, b = 0, c = 0, k = 0) => encode54(opcode, a, b, c, k);
    const jump = (distance: number) => encodeAx54(Op54.Jmp, distance + Field54.BiasJ);
    const [add, fallback] = [op(Op54.Add, 0, 1, 2), op(Op54.MMBin, 1, 2, Field54.AddEvent)];
    const loop = (a: number, back: number) => [encodeBx54(Op54.ForPrep, a, 0), encodeBx54(Op54.ForLoop, a, back)];
    check('5.4', [
      ['accepted', [add, fallback, ...loop(0, 1)]],
      ['register out of range at instruction 1 of main function', [op(Op54.Move, 0, 8)]],
      ['register out of range', [op(Op54.LoadNil, 4, 4)]],
      ['register out of range', [op(Op54.Call, 4, 1, 6)]],
      ['register out of range', loop(5, 1)],
      ['unknown opcode', [0x7f]],
      ['constant out of range', [encodeBx54(Op54.LoadK, 0, 2)]],
      ['string constant expected', [op(Op54.GetField, 0, 0, 1)]],
      ['string constant expected', [op(Op54.Self, 0, 0, 1, 1)]],
      ['number constant expected', [op(Op54.AddK, 0, 0, 0)]],
      ['upvalue out of range', [op(Op54.GetUpval, 0, 1)]],
      ['nested function out of range', [encodeBx54(Op54.Closure, 0, 1)]],
      ['control leaves the code', [jump(1)]],
      ['control leaves the code', [jump(-2)]],
      ['control leaves the code', [op(Op54.LFalseSkip)]],
      ['control leaves the code', [], { code: Int32Array.of(op(Op54.Move)) }],
      ['no code', [], { code: new Int32Array(0) }],
      ['test without a jump', [op(Op54.Test), op(Op54.Move)]],
      ['arithmetic without its fallback', [add]],
      ['arithmetic without its fallback', [add, op(Op54.MMBin, 1, 2, 200)]],
      ['fallback without its arithmetic', [fallback]],
      ['jump into the middle of an operation', [jump(1), add, fallback]],
      ['extra argument expected', [op(Op54.NewTable)]],
      ['stray extra argument', [op(Op54.ExtraArg)]],
      ['table size out of range', [op(Op54.NewTable, 0, 30), op(Op54.ExtraArg)]],
      ['no open values to take', [op(Op54.Call, 0, 0, 1)]],
      ['open values not taken', [op(Op54.Call, 0, 1, 0)]],
      ['open values not taken', [op(Op54.Call, 1, 1, 0), op(Op54.Call, 1, 0, 1)]],
      ['unmatched loop', loop(0, 2)],
      ['unmatched loop', [encodeBx54(Op54.TForLoop, 0, 1)]],
      ["'...' outside a vararg function", [op(Op54.Vararg, 0, 0, 2)]],
      ['misplaced vararg preparation', [op(Op54.VarargPrep)]],
      ['misplaced vararg preparation', [], { isVararg: true }],
      ['more parameters than registers', [], { parameterCount: 9 }],
      ['captured variable out of range', [], { upvalues: [] }],
      ['local variable outside the code', [], { locals: [{ name: 'x', startPc: 0, endPc: 5 }] }],
      ['bad line information', [], { lines: Int32Array.of(1, 1) }],
    ]);
  });

  it('names what is wrong with 5.3 code', () => {
    const op = (opcode: Op53, a = 0, b = 0, c = 0) => encode53(opcode, a, b, c);
    const jump = (opcode: Op53, a: number, distance: number) => encodeBx53(opcode, a, distance + Field53.BiasBx);
    check('5.3', [
      ['accepted', [op(Op53.Add, 0, 7, 257), jump(Op53.ForPrep, 0, 0), jump(Op53.ForLoop, 0, -1)]],
      ['constant out of range', [op(Op53.Add, 0, 0, 258)]],
      ['register out of range', [op(Op53.Add, 0, 8, 0)]],
      ['register out of range', [op(Op53.Move, 0, 256)]],
      ['register out of range', [jump(Op53.Jmp, 20, 0)]],
      ['control leaves the code', [op(Op53.LoadBool, 0, 0, 1)]],
      ['too few values to concatenate', [op(Op53.Concat, 0, 2, 1)]],
      ['extra argument expected', [op(Op53.SetList, 0, 1, 0)]],
      ['table size out of range', [op(Op53.NewTable, 0, 200, 0)]],
      ['unmatched loop', [jump(Op53.ForPrep, 0, 0), jump(Op53.ForLoop, 1, -1)]],
      ['unmatched loop', [op(Op53.TForCall, 0, 0, 1)]],
      ['tail call without its return', [op(Op53.TailCall, 1, 1), op(Op53.Call, 0, 0, 1)]],
    ]);
  });

  it('names what is wrong with 5.2 code', () => {
    const op = (opcode: Op52, a = 0, b = 0, c = 0) => encode53(opcode as number, a, b, c);
    check('5.2', [
      ['accepted', [op(Op52.Concat, 0, 1, 2)]],
      ['too few values to concatenate', [op(Op52.Concat, 0, 2, 1)]],
      ['unknown opcode', [Op53.ExtraArg]],
    ]);
  });

  it('names what is wrong with 5.1 code', () => {
    const op = (opcode: Op51, a = 0, b = 0, c = 0) => encode53(opcode as number, a, b, c);
    const jump = (distance: number) => op(Op51.Jmp, 0, 0, distance + Field53.BiasBx);
    const capturing = { protos: compile('local a return function() return a end', '=test', '5.1').protos };
    const closure = [op(Op51.Closure), op(Op51.Move, 0, 1)];
    check('5.1', [
      ['accepted', [op(Op51.SetList, 0, 1, 0), 2, op(Op51.TForLoop, 0, 0, 1), jump(-2)]],
      ['accepted', closure, capturing],
      ['captured variable expected', [op(Op51.Closure)], capturing],
      ['captured variable expected', [...closure, op(Op51.Closure), op(Op51.Move, 0, 2)], capturing],
      ['jump into the middle of an operation', [jump(1), ...closure], capturing],
      ['upvalue out of range', [op(Op51.Closure), op(Op51.GetUpval)], capturing],
      ['upvalue out of range', [op(Op51.SetUpval)]],
      ['string constant expected', [op(Op51.GetGlobal, 0, 0, 1)]],
      ['register out of range', [op(Op51.LoadNil, 4, 8)]],
      ['register out of range', [op(Op51.TForLoop, 3, 0, 1), jump(-2)]],
      ['unmatched loop', [op(Op51.TForLoop, 0, 0, 1), jump(0)]],
      ['table size out of range', [op(Op51.SetList, 0, 1, 0), -1]],
      ['jump into the middle of an operation', [jump(1), op(Op51.SetList, 0, 1, 0), 1]],
      ['more parameters than registers', [], { isVararg: true, varargLocal: VarargLocal.Table, parameterCount: 8 }],
    ]);
  });

  it('names what is wrong with 5.5 code', () => {
    const op = (opcode: Op55, a = 0, b = 0, c = 0, k = 0) => encode54(opcode as number, a, b, c, k);
    const withTable = { isVararg: true, varargLocal: VarargLocal.Table };
    const start = op(Op55.VarargPrep);
    check('5.5', [
      ['accepted', [start, op(Op55.Vararg, 1, 0, 2, 1)], withTable],
      ['accepted', [encodeBx54(Op54.ForPrep, 5, 0), encodeBx54(Op54.ForLoop, 5, 1)]],
      ['wrong vararg table', [start, op(Op55.Vararg, 1, 0, 2)], withTable],
      ['wrong vararg table', [start, op(Op55.Vararg, 1, 1, 2, 1)], withTable],
      ['wrong vararg table', [start, op(Op55.GetVarg, 1, 0, 1)], withTable],
      ['wrong vararg table', [op(Op55.GetVarg, 1, 0, 1)]],
      ['string constant expected', [encodeBx54(Op55.ErrNNil as number, 0, 2)]],
      ['string constant expected', [op(Op55.Self, 0, 0, 1)]],
      ['table size out of range', [op(Op55.NewTable, 0, 0, 255), op(Op55.ExtraArg)]],
    ]);
  });

  it('limits the nesting of functions', () => {
    let proto = compile('', '=test', '5.4');
    for (let depth = 0; depth < 300; depth++) proto = { ...proto, protos: [proto] };
    assert.match(refusal(dump(proto, true)), /functions nested too deeply/);
  });
});
