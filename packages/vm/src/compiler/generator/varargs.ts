import type { Mark } from '../tree/expressions';
import type { Generator } from './generator';

/** Gives the variable that comes with `...`, if there is one, the register after the parameters. */
export function declareVarargVariable(generator: Generator, mark: Mark): void {
  const { varargVariable } = generator.scope;
  if (varargVariable === undefined) return;
  generator.declare(varargVariable, mark);
  generator.reserve(1, mark);
}
