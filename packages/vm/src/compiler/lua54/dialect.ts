/** Lua 5.4, as release 5.4.8 compiles it. */
import { LINE_STEP_LIMIT } from '../../bytecode/chunk-format54';
import { encode54, encodeAx54, encodeBx54, Field54, Op54 } from '../../bytecode/opcodes54';
import type { Dialect } from '../dialect';
import { arithmetic } from './arithmetic';
import { compare } from './comparisons';
import { Constants54 } from './constants';
import { finish, forLoop, jumpBack, land, leaveRepeat, leaveScope, prologue, returnInstruction } from './control';
import { load, method, operand } from './loads';
import { fieldPlace, get, place, set, storeItems, writeNewTable } from './tables';

export function lua54(): Dialect {
  return {
    syntax: {
      refusesLetterAfterNumeral: true,
      exponentsFollowEachOther: true,
      maxCodePoint: 0x7fffffff,
      hasAttributes: true,
      callLine: 'arguments',
      gotoLine: 'name',
      jumpLine: 'own',
      labelsShadow: false,
      labelCheck: 'delayed',
      strayBreak: (line) => `break outside loop at line ${line}`,
      numericForState: ['(for state)', '(for state)', '(for state)'],
      genericForState: ['(for state)', '(for state)', '(for state)', '(for state)'],
      genericForCloses: true,
      maxDepth: 198,
      depthError: 'overflow',
      valuesNestInTargets: true,
    },
    format: {
      version: '5.4',
      opcodes: {
        move: Op54.Move,
        loadNil: Op54.LoadNil,
        getUpvalue: Op54.GetUpval,
        setUpvalue: Op54.SetUpval,
        call: Op54.Call,
        tailCall: Op54.TailCall,
        not: Op54.Not,
        negate: Op54.Unm,
        bitNot: Op54.BNot,
        length: Op54.Len,
      },
      encode: (opcode, a, b, c) => opcode | (a << Field54.ShiftA) | (b << Field54.ShiftB) | (c << Field54.ShiftC),
      Constants: Constants54,
      maxRegisters: 254,
      maxConstants: Field54.MaxAx,
      maxFunctions: Field54.MaxBx,
      jump: Op54.Jmp,
      maxJump: Field54.BiasJ,
      aimed: (_jump, distance) => encodeAx54(Op54.Jmp, distance + Field54.BiasJ),
      mergesJumps: false,
      lineStepLimit: LINE_STEP_LIMIT,

      load,
      // A string is listed only when an instruction needs it.
      mention: () => {},
      operand,
      vararg: (target, count) => encode54(Op54.Vararg, target, 0, count + 1, 0),
      closure: (target, index) => encodeBx54(Op54.Closure, target, index),
      method,
      arithmetic,
      concat({ code, top }, { end, operatorEnd }, first) {
        code.emitFor(encode54(Op54.Concat, first, top - first, 0, 0), end, operatorEnd);
        return first;
      },
      compare,
      test: (register, sense) => encode54(Op54.Test, register, 0, 0, sense ? 1 : 0),
      testAndCopy: (target, register, sense) => encode54(Op54.TestSet, target, register, 0, sense ? 1 : 0),
      falseAndSkip: (target) => encode54(Op54.LFalseSkip, target, 0, 0, 0),
      loadTrue: (target) => encode54(Op54.LoadTrue, target, 0, 0, 0),

      place,
      fieldPlace,
      get,
      set,
      newTableLength: 2,
      writeNewTable,
      storeItems,

      prologue,
      return: returnInstruction,
      bareReturn: ({ active }) => returnInstruction(active.length, 0),
      finish,
      markToClose: ({ code }, register, mark) => code.emit(encode54(Op54.Tbc, register, 0, 0, 0), mark),
      leaveScope,
      // A `goto` may need an instruction of its own to close variables.
      absorbsJump: ({ name }) => name === undefined,
      jumpBack,
      land,
      leaveRepeat,
      forLoop,
    },
  };
}
