/** Decodes verified Lua 5.5 bytecode. Most of it has the numbers and meanings of 5.4's. */
import { a54, ax54, b54, bx54, c54, k54, sJ54 } from '../../bytecode/opcodes54';
import { Field55, Op55, opcode55, vB55, vC55 } from '../../bytecode/opcodes55';
import { VarargLocal } from '../../bytecode/proto';
import type { Builder } from '../../code/builder';
import type { Decoder } from '../../code/decode';
import { assignedUpvalue54, decodeWord54, isDataWord54 } from '../../code/decode54';
import { ALL, Op } from '../../code/instruction';
import type { Instruction } from '../../code/instruction';
import type { HelperSite } from '../../code/sites';
import { raise, runtimeError } from '../../runtime/errors/faults';
import { STACK_OVERFLOW } from '../../runtime/errors/messages';
import type { Machine } from '../../runtime/state/machine';
import { MOST_RESULTS } from '../../stdlib/results';
import { LuaTable, normaliseKey } from '../../values/table';
import { PACK_VARARGS } from '../varargs';

const GREATEST_COUNT = 0x3fffffff;

/** Reads a vararg table that was never made. */
const INDEX_VARARGS: HelperSite = {
  run(_vm, operand, varargs) {
    const key = normaliseKey(operand);
    if (key === 'n') return varargs.length;
    return typeof key === 'number' && Number.isInteger(key) && key > 0 && key <= varargs.length
      ? varargs[key - 1]
      : undefined;
  },
};

/** `...`, where there is a table. */
function unpacker(wanted: number): HelperSite {
  return {
    run(vm: Machine, table) {
      const size = table instanceof LuaTable ? table.getField(vm.heap.field('n')) : undefined;
      if (typeof size !== 'number' || !Number.isInteger(size) || size < 0 || size > GREATEST_COUNT)
        return raise(vm, runtimeError("vararg table has no proper 'n'"));
      const count = wanted === ALL ? size : Math.min(size, wanted);
      if (count > MOST_RESULTS) return raise(vm, runtimeError(STACK_OVERFLOW));
      vm.charge(count);
      for (let index = 0; index < count; index++) vm.results[index] = (table as LuaTable).getInteger(index + 1);
      vm.count = count;
      return count === 1 ? vm.results[0] : null;
    },
  };
}

function refuser(name: string): HelperSite {
  const message = `global '${name}' already defined`;
  return { run: (vm: Machine, value) => (value === undefined ? undefined : raise(vm, runtimeError(message))) };
}

/** Operand vC, which the `k` bit extends with the next instruction. */
function extended({ proto, pc }: Builder, word: number): number {
  return vC55(word) + (k54(word) ? ax54(proto.code[pc + 1]) * (Field55.MaxVC + 1) : 0);
}

/** The variable of a numeric loop has taken the place of its step, so the loop runs on registers of the decoder's own. */
function prepareLoop(builder: Builder, a: number, endPc: number): void {
  const own = builder.loopRegisters(a);
  for (let place = 0; place < 3; place++) builder.emit(Op.Move, own + place, a + place, 0);
  builder.branch(Op.ForPrepare, own, 0, builder.pc, endPc + 1);
  builder.loopTops[endPc] = builder.emit(Op.Move, a + 2, own + 3, 0);
}

function stepLoop(builder: Builder, a: number): void {
  const top = builder.loopTops[builder.pc];
  if (top !== undefined) builder.branchBack(Op.ForLoop, builder.loopRegisters(a), top);
}

function prepareIteration(builder: Builder, a: number, callPc: number): void {
  builder.emit(Op.Move, builder.scratch, a + 2, 0);
  builder.emit(Op.Move, a + 2, a + 3, 0);
  builder.emit(Op.Move, a + 3, builder.scratch, 0);
  builder.markToClose(a + 2);
  builder.startIteration(a, a + 3, c54(builder.proto.code[callPc]), callPc, a + 3);
}

function decodeWord(builder: Builder, word: number): void {
  const { pc, proto } = builder;
  const { code } = proto;
  const a = a54(word);
  switch (opcode55(word)) {
    case Op55.NewTable: {
      const fields = vB55(word) === 0 ? 0 : 1 << Math.min(vB55(word) - 1, 30);
      return void builder.emit(Op.NewTable, a, Math.min(extended(builder, word), code.length), fields);
    }
    case Op55.SetList:
      return builder.run(Op.SetList, a, a + 1, vB55(word) === 0 ? ALL : vB55(word), extended(builder, word));
    case Op55.Self:
      return builder.method(a, b54(word), builder.constant(c54(word)));
    case Op55.Jmp:
      return pc > 0 && opcode55(code[pc - 1]) >= Op55.GetVarg
        ? builder.jump(pc + 1 + sJ54(word))
        : decodeWord54(builder, word);
    case Op55.ForPrep:
      return prepareLoop(builder, a, pc + 1 + bx54(word));
    case Op55.ForLoop:
      return stepLoop(builder, a);
    case Op55.TForPrep:
      return prepareIteration(builder, a, pc + 1 + bx54(word));
    case Op55.TForCall:
      return void builder.endIteration(a, a + 3, c54(word), pc + 2 - bx54(code[pc + 1]), a + 3);
    case Op55.Vararg:
      return k54(word)
        ? builder.helper(a, b54(word), c54(word) - 1, unpacker(c54(word) - 1))
        : builder.vararg(a, c54(word) - 1);
    case Op55.GetVarg:
      return builder.helper(a, c54(word), 1, INDEX_VARARGS);
    case Op55.ErrNNil:
      return builder.helper(a, a, 0, refuser(`${proto.constants[bx54(word) - 1] ?? '?'}`));
    case Op55.VarargPrep:
      if (proto.varargLocal !== VarargLocal.Table) return;
      builder.helper(proto.parameterCount, { value: undefined }, 1, PACK_VARARGS);
      return void ((builder.instructions.at(-1) as Instruction).flags = 0);
    case Op55.ExtraArg:
      return;
    default:
      return decodeWord54(builder, word);
  }
}

function isDataWord(word: number): boolean {
  const opcode = opcode55(word);
  if (opcode === Op55.SetList) return vB55(word) !== 0;
  return opcode === Op55.ExtraArg || (opcode < Op55.GetVarg && isDataWord54(word));
}

export function decoder55(): Decoder {
  return { decodeWord, isDataWord, assignedUpvalue: assignedUpvalue54 };
}
