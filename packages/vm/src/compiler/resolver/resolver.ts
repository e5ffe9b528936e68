/**
 * Scopes, variables and upvalues. The parser calls the resolver as it reads, so its errors come in the order of the
 * source. The variables in scope are a chain from `innermost`, and each word points at the variable that it names.
 */
import { VarargLocal } from '../../bytecode/proto';
import type { Lexer } from '../lexer/lexer';
import type { Source } from '../lexer/source';
import { Kind, type Expression, type Index, type NamedConstant, type Upvalue, type Word } from '../tree/expressions';
import { Attribute, type FunctionScope, type Scope, type Variable } from '../tree/scopes';
import type { Goto, Target } from '../tree/statements';
import { leaveLabels } from './labels';

export const MAX_VARIABLES = 200;
const MAX_UPVALUES = 255;

function newFunction(parent: FunctionScope | undefined, position: number): FunctionScope {
  return {
    parent,
    position,
    isVararg: false,
    varargVariable: undefined,
    varargLocal: VarargLocal.None,
    needsClose: false,
    upvalues: [],
    captured: [],
    references: [],
    lookups: 0,
    variableCount: 0,
    level: 0,
  };
}

function newScope(owner: FunctionScope, parent: Scope | undefined, depth: number, isLoop: boolean): Scope {
  return {
    owner,
    parent,
    depth,
    level: owner.level,
    needsClose: false,
    hasPendingClose: parent !== undefined && parent.hasPendingClose,
    breaks: isLoop ? [] : undefined,
    labels: undefined,
    strays: undefined,
  };
}

export function newVariable(name: Word, scope: Scope): Variable {
  return {
    kind: Kind.Local,
    name,
    scope,
    attribute: Attribute.None,
    constant: undefined,
    register: 0,
    visibleFrom: 0,
    previous: undefined,
    hidden: undefined,
  };
}

/** A resolver of the source's version. */
export function resolverAt(lexer: Lexer, scope: Scope, innermost: Variable | undefined): Resolver {
  return new (lexer.source.syntax.Resolver ?? Resolver)(lexer, scope, innermost);
}

/** A resolver at the start of a chunk, whose one upvalue is the variable `_ENV` of a function around it. */
export function resolveChunk(lexer: Lexer): Resolver {
  const resolver = resolverAt(lexer, newScope(newFunction(undefined, 0), undefined, 0, false), undefined);
  resolver.activate(resolver.declare(lexer.source.environment));
  resolver.enterFunction(0);
  resolver.scope.owner.isVararg = true;
  resolver.name(lexer.source.environment);
  return resolver;
}

/** Makes words name the variables of another chain, for a return to an earlier place in the source. */
export function rebind(from: Variable | undefined, to: Variable | undefined): void {
  for (let variable = from; variable; variable = variable.previous) variable.name.variable = undefined;
  for (let variable = to; variable; variable = variable.previous) variable.name.variable ??= variable;
}

export class Resolver {
  /** How many labels are in scope, and how many jumps wait for theirs, in all open functions. */
  labelCount = 0;
  waitingCount = 0;
  protected readonly maxUpvalues: number = MAX_UPVALUES;

  constructor(
    readonly lexer: Lexer,
    public scope: Scope,
    public innermost: Variable | undefined,
  ) {}

  get isInMainFunction(): boolean {
    return this.scope.owner.parent?.parent === undefined;
  }

  enter(isLoop: boolean): Scope {
    const { scope } = this;
    return (this.scope = newScope(scope.owner, scope, scope.depth + 1, isLoop));
  }

  /** @param outer the scope to go on in */
  leave(outer = this.scope.parent as Scope): void {
    const { scope } = this;
    let variable = this.innermost;
    for (; variable !== undefined && variable.scope === scope; variable = variable.previous) {
      variable.name.variable = variable.hidden;
      scope.owner.variableCount--;
    }
    this.innermost = variable;
    scope.owner.level = scope.level;
    if (scope.labels !== undefined || scope.strays !== undefined || scope.breaks !== undefined)
      leaveLabels(this, scope);
    this.scope = outer;
  }

  /** Enters the body of a function, and gives the scope that `leave` is to return to. */
  enterFunction(position: number): Scope {
    const outer = this.scope;
    this.scope = newScope(newFunction(outer.owner, position), undefined, outer.depth + 1, false);
    return outer;
  }

  /** A variable that counts against the limit from now on, but has yet to be activated. */
  declare(name: Word): Variable {
    const { scope } = this;
    if (++scope.owner.variableCount > MAX_VARIABLES) this.exceed(scope.owner, MAX_VARIABLES, 'local variables');
    return newVariable(name, scope);
  }

  /** Brings a variable into the current scope. */
  activate(variable: Variable): void {
    variable.scope = this.scope;
    variable.register = variable.constant === undefined ? variable.scope.owner.level++ : -1;
    variable.visibleFrom = this.lexer.mark;
    variable.previous = this.innermost;
    variable.hidden = variable.name.variable;
    this.innermost = variable.name.variable = variable;
    if (variable.attribute === Attribute.Close) this.closeAtEnd();
  }

  /** Notes that the current scope has a value to close. */
  closeAtEnd(): void {
    const { scope } = this;
    scope.needsClose = scope.hasPendingClose = scope.owner.needsClose = true;
  }

  /** What the name means that has just been read. */
  name(name: Word): Target | NamedConstant {
    const { variable } = name;
    if (variable === undefined) return this.field(this.name(this.lexer.source.environment), name);
    if (variable.constant !== undefined) return { kind: Kind.NamedConstant, variable, literal: variable.constant };
    const { owner } = this.scope;
    return variable.scope.owner === owner ? variable : this.capture(owner, variable);
  }

  /** A global, as a field of the environment. */
  protected field(object: Expression, key: Word): Index {
    const end = this.lexer.mark;
    return { kind: Kind.Index, object, objectEnd: end, key, keyEnd: end, end, readAt: 0 };
  }

  /** Called at each `...` in an expression. */
  useVarargs(): void {
    if (!this.scope.owner.isVararg) this.lexer.failNear("cannot use '...' outside a vararg function");
  }

  /** The upvalue by which `user` reaches a variable. The functions between the two get one as well. */
  private capture(user: FunctionScope, variable: Variable): Upvalue {
    user.lookups++;
    const known = user.captured.indexOf(variable);
    if (known >= 0) return user.references[known];

    const { scope } = variable;
    const inStack = user.parent === scope.owner;
    if (inStack) scope.needsClose = scope.owner.needsClose = true;
    const index = inStack ? variable.register : this.capture(user.parent as FunctionScope, variable).index;
    if (user.captured.length === this.maxUpvalues) this.exceed(user, this.maxUpvalues, 'upvalues');
    const reference: Upvalue = { kind: Kind.Upvalue, variable, index: user.captured.length, readAt: 0 };
    user.upvalues.push({ name: variable.name.value, inStack, index, kind: variable.attribute });
    user.captured.push(variable);
    user.references.push(reference);
    return reference;
  }

  /** Refuses an assignment to a variable that has an attribute. */
  checkWritable(target: Expression): void {
    const isNamed = target.kind === Kind.Upvalue || target.kind === Kind.NamedConstant;
    const variable = isNamed ? target.variable : target;
    if (variable.kind !== Kind.Local || variable.attribute === Attribute.None) return;
    this.lexer.fail(`attempt to assign to const variable '${variable.name.value}'`);
  }

  /** Refuses a jump that passes over the declaration of a variable. */
  refuseEntry({ name, position }: Goto, skipped: Variable): void {
    const line = this.lexer.source.lines.lineAt(position);
    this.lexer.fail(`<goto ${name?.value}> at line ${line} jumps into the scope of local '${skipped.name.value}'`);
  }

  exceed(owner: FunctionScope, limit: number, what: string): void {
    this.lexer.failNear(describeExcess(this.lexer.source, owner, limit, what));
  }
}

export function describeFunction({ lines }: Source, { parent, position }: FunctionScope): string {
  return parent?.parent === undefined ? 'main function' : `function at line ${lines.lineAt(position)}`;
}

export function describeExcess(source: Source, owner: FunctionScope, limit: number, what: string): string {
  return `too many ${what} (limit is ${limit}) in ${describeFunction(source, owner)}`;
}
