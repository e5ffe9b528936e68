/** Lua 5.5, as release 5.5.0 compiles it. */
import type { Dialect } from '../dialect';
import { failNear } from '../generator/errors';
import { MAX_OPERAND } from '../generator/format';
import { Lexer } from '../lexer/lexer';
import { lua54 } from '../lua54/dialect';
import { describeExcess } from '../resolver/resolver';
import { finish, jumpAhead, jumpBack, leaveLoop, leaveScope, prologue } from './control';
import { Parser55 } from './parser';
import { Resolver55 } from './resolver';
import {
  Constants55,
  get,
  initializeGlobals,
  listBatch,
  MAX_REGISTERS,
  method,
  place,
  pushBeforeNils,
  storeItems,
  writeNewTable,
} from './values';

class Lexer55 extends Lexer {
  /** A message that shows no token is on the line of the last one that was used. */
  override fail(message: string): void {
    if (!this.isHalted) this.halt(this.source.errorAt(this.mark, message));
  }
}

export function lua55(): Dialect {
  const { syntax, format } = lua54();
  return {
    syntax: {
      ...syntax,
      Lexer: Lexer55,
      Parser: Parser55,
      Resolver: Resolver55,
      checksTargetBeforeBody: true,
      gotoLine: 'keyword',
      numericForState: syntax.numericForState.slice(1),
      genericForState: syntax.genericForState.slice(1),
      forVariableIsState: true,
    },
    format: {
      ...format,
      version: '5.5',
      Constants: Constants55,
      maxRegisters: MAX_REGISTERS,
      describeRegisterExcess: ({ source, scope }) => describeExcess(source, scope, MAX_REGISTERS, 'registers'),
      checkCount({ source, scope }, what, count, mark) {
        if (count >= MAX_OPERAND) failNear(source, describeExcess(source, scope, MAX_OPERAND, what), mark);
      },

      pushBeforeNils,
      method,
      place,
      get,
      writeNewTable,
      listBatch,
      storeItems,
      initializeGlobals,

      prologue,
      finish,
      leaveScope,
      jumpAhead,
      jumpBack,
      // The jumps to a label are settled at the end of the function.
      land: () => false,
      leaveLoop,
    },
  };
}
