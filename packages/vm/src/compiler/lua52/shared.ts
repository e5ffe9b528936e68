/** What 5.2 and 5.1 have in common beyond 5.3. Both are generated as instructions of 5.3, and renumbered at the end. */
import { Field53, opcode53 } from '../../bytecode/opcodes53';
import { passIdleGuards } from '../generator/conditions';
import { MAX_OPERAND, type Format, type Operand } from '../generator/format';
import type { Generator } from '../generator/generator';
import { mention, operand } from '../lua53/values';
import { Kind, type Expression, type Literal, type Mark } from '../tree/expressions';

/** The inverse of a table from a version's opcodes to others, as a function on whole instructions. */
export function renumbering(origins: readonly (number | undefined)[]): (word: number) => number {
  const opcodes = new Uint8Array(Field53.MaxOpcode + 1);
  origins.forEach((origin, opcode) => origin === undefined || (opcodes[origin] = opcode));
  return (word) => (word & ~Field53.MaxOpcode) | opcodes[opcode53(word)];
}

/** @param needsRoom whether a literal can be an operand only while there is room for one more, even if it is listed */
export function cautiousOperand(needsRoom: (literal: Literal) => boolean): Format['operand'] {
  return (generator: Generator, expression: Expression, mark: Mark): Operand => {
    expression = passIdleGuards(generator, expression);
    if (expression.kind === Kind.Literal && needsRoom(expression)) {
      mention(generator, expression, mark);
      if (generator.constants.values.length > MAX_OPERAND) return generator.push(expression, mark);
    }
    return operand(generator, expression, mark);
  };
}
