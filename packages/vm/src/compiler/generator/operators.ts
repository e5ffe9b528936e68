/** The operators that all formats evaluate alike. */
import { Kind, type Concat, type Mark, type Not, type Unary } from '../tree/expressions';
import { passIdleGuards } from './conditions';
import type { Generator } from './generator';

export function unaryInto(generator: Generator, node: Unary | Not, target: number): void {
  const { code, format } = generator;
  const operand = generator.toRegister(node.operand, node.end);
  if (node.kind === Kind.Not) code.emit(format.encode(format.opcodes.not, target, operand, 0), node.end);
  else code.emitOperator(format.encode(format.opcodes[node.operator], target, operand, 0), node);
}

/** `a .. b .. c` leans right, and is one instruction over consecutive registers. */
export function concatInto(generator: Generator, node: Concat, target: number, mark: Mark): void {
  const first = generator.top;
  for (;;) {
    generator.push(node.left, node.operatorEnd);
    const right = passIdleGuards(generator, node.right);
    if (right.kind !== Kind.Concat) {
      generator.push(right, node.end);
      return generator.move(target, generator.format.concat(generator, node, first, target), mark);
    }
    node = right;
  }
}
