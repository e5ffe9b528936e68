import { VarargLocal } from '../../bytecode/proto';
import { describeFunction, Resolver } from '../resolver/resolver';
import { Kind, LiteralType, type Literal, type NamedConstant, type Word } from '../tree/expressions';
import type { FunctionScope } from '../tree/scopes';
import type { Target } from '../tree/statements';

/** What a global is a field of. No expression gives this node. */
export const ENVIRONMENT: Literal = { kind: Kind.Literal, type: LiteralType.Nil, value: undefined };

export class Resolver51 extends Resolver {
  protected override readonly maxUpvalues = 60;

  /** The `_ENV` that every chunk has around it does not count. */
  override name(name: Word): Target | NamedConstant {
    const isGlobal = name.variable === undefined || name.variable.scope.depth === 0;
    return isGlobal ? this.field(ENVIRONMENT, name) : super.name(name);
  }

  /** A function that uses `...` has nil in `arg`. */
  override useVarargs(): void {
    super.useVarargs();
    const { owner } = this.scope;
    if (owner.varargVariable !== undefined) owner.varargLocal = VarargLocal.Nil;
  }

  override exceed(owner: FunctionScope, limit: number, what: string): void {
    this.lexer.fail(`${describeFunction(this.lexer.source, owner)} has more than ${limit} ${what}`);
  }
}
