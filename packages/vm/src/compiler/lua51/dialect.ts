/** Lua 5.1, as release 5.1.5 compiles it. */
import { shortSource51 } from '../../bytecode/chunk-name51';
import { Field53 } from '../../bytecode/opcodes53';
import type { Dialect } from '../dialect';
import { declareVarargVariable } from '../generator/varargs';
import { KEYWORDS } from '../lexer/tokens';
import { lua52 } from '../lua52/dialect';
import { FLOAT_FOLDING, FloatConstants } from '../lua52/numbers';
import { cautiousOperand } from '../lua52/shared';
import { LiteralType } from '../tree/expressions';
import { closureInto, finish, forLoop, jumpAhead, land, leaveRepeat, leaveScope } from './control';
import { translation } from './instructions';
import { Lexer51 } from './lexer';
import { Parser51 } from './parser';
import { Resolver51 } from './resolver';
import { get, loadNils, place, set } from './values';

/** Syntax errors have more room for the name of the chunk than other messages. */
const CHUNK_NAME_SIZE = 80;

export function lua51(): Dialect {
  const { syntax, format } = lua52();
  const translate = translation();
  return {
    syntax: {
      ...syntax,
      Lexer: Lexer51,
      Parser: Parser51,
      Resolver: Resolver51,
      keywords: new Map([...KEYWORDS].filter(([word]) => word !== 'goto')),
      folding: {
        ...FLOAT_FOLDING,
        arithmetic(operator, left, right) {
          const result = FLOAT_FOLDING.arithmetic(operator, left, right);
          return Number.isNaN(result?.value) ? undefined : result;
        },
      },
      shortSource: (chunkName) => shortSource51(chunkName, CHUNK_NAME_SIZE),
      describeOverflow: (what) => (what === 'local variables' ? 'too many local variables' : 'constant table overflow'),
      callLine: 'arguments',
      jumpLine: 'own',
    },
    format: {
      ...format,
      version: '5.1',
      Constants: FloatConstants,
      maxConstants: Field53.MaxBx,
      isOperatorLineLate: true,

      operand: cautiousOperand(({ type }) => type !== LiteralType.String),
      loadNils,
      closureInto,
      place,
      get,
      set,

      prologue: declareVarargVariable,
      leaveScope,
      jumpAhead,
      land,
      leaveRepeat,
      forLoop,
      finish(generator) {
        finish(generator);
        generator.code.rewrite(translate);
      },
    },
  };
}
