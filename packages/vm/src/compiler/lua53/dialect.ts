/** Lua 5.3, as release 5.3.6 compiles it. */
import { encode53, encodeBx53, Field53, Op53 } from '../../bytecode/opcodes53';
import type { Dialect } from '../dialect';
import { Constants } from '../generator/constants';
import { aimed, finish, forLoop, jumpBack, land, leaveRepeat, leaveScope } from './control';
import { fieldPlace, get, place, set, storeItems, writeNewTable } from './tables';
import { arithmetic, compare, load, mention, method, operand } from './values';

export function lua53(): Dialect {
  return {
    syntax: {
      refusesLetterAfterNumeral: false,
      exponentsFollowEachOther: false,
      maxCodePoint: 0x10ffff,
      hasAttributes: false,
      callLine: 'expression',
      gotoLine: 'keyword',
      jumpLine: 'before',
      labelsShadow: true,
      labelCheck: 'immediate',
      strayBreak: (line) => `<break> at line ${line} not inside a loop`,
      numericForState: ['(for index)', '(for limit)', '(for step)'],
      genericForState: ['(for generator)', '(for state)', '(for control)'],
      genericForCloses: false,
      maxDepth: 199,
      depthError: 'limit',
      valuesNestInTargets: false,
    },
    format: {
      version: '5.3',
      opcodes: {
        move: Op53.Move,
        loadNil: Op53.LoadNil,
        getUpvalue: Op53.GetUpval,
        setUpvalue: Op53.SetUpval,
        call: Op53.Call,
        tailCall: Op53.TailCall,
        not: Op53.Not,
        negate: Op53.Unm,
        bitNot: Op53.BNot,
        length: Op53.Len,
      },
      encode: encode53,
      Constants,
      maxRegisters: 254,
      maxConstants: Field53.MaxAx,
      maxFunctions: Field53.MaxBx,
      jump: Op53.Jmp,
      maxJump: Field53.BiasBx,
      aimed,
      mergesJumps: true,
      lineStepLimit: Infinity,

      load,
      mention,
      operand,
      vararg: (target, count) => encode53(Op53.Vararg, target, count + 1, 0),
      closure: (target, index) => encodeBx53(Op53.Closure, target, index),
      method,
      arithmetic,
      concat({ code, top }, node, first, target) {
        code.emitOperator(encode53(Op53.Concat, target, first, top - 1), node);
        return target;
      },
      compare,
      test: (register, sense) => encode53(Op53.Test, register, 0, sense ? 1 : 0),
      testAndCopy: (target, register, sense) => encode53(Op53.TestSet, target, register, sense ? 1 : 0),
      falseAndSkip: (target) => encode53(Op53.LoadBool, target, 0, 1),
      loadTrue: (target) => encode53(Op53.LoadBool, target, 1, 0),

      place,
      fieldPlace,
      get,
      set,
      newTableLength: 1,
      writeNewTable,
      storeItems,

      prologue: () => {},
      return: (first, count) => encode53(Op53.Return, first, count + 1, 0),
      bareReturn: () => encode53(Op53.Return, 0, 1, 0),
      finish,
      leaveScope,
      absorbsJump: () => true,
      jumpBack,
      land,
      leaveRepeat,
      forLoop,
    },
  };
}
