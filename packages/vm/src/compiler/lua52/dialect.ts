/** Lua 5.2, as release 5.2.4 compiles it. */
import { OP52_AS_53 } from '../../bytecode/opcodes52';
import type { Dialect } from '../dialect';
import { Token } from '../lexer/tokens';
import { lua53 } from '../lua53/dialect';
import { parseLabels } from '../parser/branches';
import { Parser } from '../parser/parser';
import { LiteralType } from '../tree/expressions';
import type { Labels } from '../tree/statements';
import { Lexer52 } from './lexer';
import { Constants52, FLOAT_FOLDING } from './numbers';
import { cautiousOperand, renumbering } from './shared';

class Parser52 extends Parser {
  override afterArmJump(): Labels | undefined {
    super.afterArmJump();
    if (this.lexer.token !== Token.DoubleColon) return undefined;
    const { depth } = this;
    this.descend();
    const labels = parseLabels(this);
    this.depth = depth;
    return labels;
  }
}

export function lua52(): Dialect {
  const { syntax, format } = lua53();
  const renumber = renumbering(OP52_AS_53);
  return {
    syntax: { ...syntax, Lexer: Lexer52, Parser: Parser52, folding: FLOAT_FOLDING },
    format: {
      ...format,
      version: '5.2',
      Constants: Constants52,
      maxRegisters: 249,
      describeRegisterExcess: () => 'function or expression too complex',
      mergesAcrossLabels: true,
      operand: cautiousOperand(({ type }) => type === LiteralType.Nil || type === LiteralType.Boolean),
      finish(generator) {
        format.finish(generator);
        generator.code.rewrite(renumber);
      },
    },
  };
}
