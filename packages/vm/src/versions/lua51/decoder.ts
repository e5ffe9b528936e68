/** Decodes verified Lua 5.1 bytecode, by way of 5.3's. */
import { isBatchWord51, Op51, OP51_AS_53, opcode51, upvalueCount51 } from '../../bytecode/opcodes51';
import { a53, b53, bx53, encode53, encodeAx53, Op53, opcode53 } from '../../bytecode/opcodes53';
import { VarargLocal } from '../../bytecode/proto';
import type { Proto } from '../../bytecode/proto';
import type { Builder } from '../../code/builder';
import { DECODERS } from '../../code/decode';
import type { Decoder } from '../../code/decode';
import { decodeWord53 } from '../../code/decode53';
import { Flag, Op } from '../../code/instruction';
import { withCode } from '../older/translation';
import { PACK_VARARGS } from '../varargs';

/** What 5.3 has no instruction for takes the number of one that 5.1 lacks. */
const GET_GLOBAL = Op53.BAnd;
const SET_GLOBAL = Op53.BOr;
const CLOSE = Op53.BXor;
const GREATEST_EXTRA = 2 ** 26 - 1;

function withOpcode(word: number, opcode: Op53): number {
  return word - opcode51(word) + opcode;
}

function translateWord(word: number): number {
  switch (opcode51(word)) {
    case Op51.LoadNil:
      return b53(word) < a53(word) ? Op53.ExtraArg : encode53(Op53.LoadNil, a53(word), b53(word) - a53(word), 0);
    case Op51.GetGlobal:
      return withOpcode(word, GET_GLOBAL);
    case Op51.SetGlobal:
      return withOpcode(word, SET_GLOBAL);
    case Op51.Close:
      return withOpcode(word, CLOSE);
    case Op51.TForLoop:
      return withOpcode(word, Op53.TForCall);
    default:
      return withOpcode(word, OP51_AS_53[opcode51(word)] as Op53);
  }
}

function translate(proto: Proto): Proto {
  const { code, protos } = proto;
  const words = new Int32Array(code.length).fill(Op53.ExtraArg);
  for (let pc = 0; pc < code.length; pc++) {
    const word = code[pc];
    if (isBatchWord51(code, pc)) {
      words[pc] = encodeAx53(Op53.ExtraArg, Math.min(word >>> 0, GREATEST_EXTRA));
      continue;
    }
    words[pc] = translateWord(word);
    if (opcode51(word) === Op51.Closure) pc += upvalueCount51(protos[bx53(word)]);
    else if (opcode51(word) === Op51.TForLoop) words[++pc] = withOpcode(code[pc], Op53.TForLoop);
  }
  return withCode(proto, words);
}

function decodeWord(builder: Builder, word: number): void {
  const opcode = opcode53(word);
  if (opcode === CLOSE) return void builder.emit(Op.EndScope, a53(word), 0, 0);
  if (opcode !== GET_GLOBAL && opcode !== SET_GLOBAL) return decodeWord53(builder, word);
  const environment = builder.upvalueTable(upvalueCount51(builder.proto));
  const name = builder.constant(bx53(word));
  if (opcode === GET_GLOBAL) builder.get(a53(word), environment, name, Flag.Global);
  else builder.set(environment, name, a53(word));
}

function begin(builder: Builder): void {
  const { varargLocal, parameterCount } = builder.proto;
  if (varargLocal === VarargLocal.Table) builder.helper(parameterCount, { value: undefined }, 1, PACK_VARARGS);
}

export function decoder51(): Decoder {
  return { ...DECODERS.get('5.3'), translate, begin, decodeWord };
}
