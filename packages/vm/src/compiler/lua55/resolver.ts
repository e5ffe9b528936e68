/**
 * Declarations of globals are variables without a register. `global *` declares the word `*`, and a declaration by name
 * also declares `STRICT`, so each of them is in force exactly while its word names a variable.
 *
 * A vararg table is not made while its function only reads fields of it. Such a use has a node of its own.
 */
import { VarargLocal } from '../../bytecode/proto';
import { MAX_VARIABLES, newVariable, Resolver } from '../resolver/resolver';
import { Token } from '../lexer/tokens';
import { Kind, type Expression, type Index, type NamedConstant, type Word } from '../tree/expressions';
import { NIL } from '../tree/literals';
import { Attribute, type Scope, type Variable } from '../tree/scopes';
import type { Goto, Target } from '../tree/statements';

export const ALL_GLOBALS = '*';
const STRICT = '(named globals)';
const MAX_DECLARATIONS = 32767;

interface IndexedVarargs extends Variable {
  readonly isIndexed: true;
}

/** Whether a node is the vararg table of its function, just before `.` or `[`. */
export function isIndexedVarargs(expression: Expression): expression is IndexedVarargs {
  return expression.kind === Kind.Local && expression.attribute === Attribute.Vararg && 'isIndexed' in expression;
}

function isGlobal({ attribute }: Variable): boolean {
  return attribute === Attribute.Global || attribute === Attribute.ConstGlobal;
}

export class Resolver55 extends Resolver {
  /** The nodes of globals that may not be assigned. */
  private readonly readOnly = new WeakSet<Expression>();
  /** For each scope, the first jump that enters that of one of its variables. It is refused when the scope ends. */
  private readonly entries = new Map<Scope, [Goto, Variable]>();
  private readonly allGlobals = this.lexer.source.words.get(ALL_GLOBALS);
  private readonly strict = this.lexer.source.words.get(STRICT);

  override declare(name: Word): Variable {
    const { lexer, scope } = this;
    if (++scope.owner.variableCount > MAX_DECLARATIONS) {
      lexer.halt(
        lexer.source.bareErrorAt(lexer.position, `too many variable declarations (limit is ${MAX_DECLARATIONS})`),
      );
    }
    return newVariable(name, scope);
  }

  /** Only variables with a register count against the limit. */
  override activate(variable: Variable): void {
    super.activate(variable);
    const { owner } = this.scope;
    if (owner.level > MAX_VARIABLES) this.exceed(owner, MAX_VARIABLES, 'local variables');
  }

  declareGlobal(name: Word, attribute: Attribute): void {
    const variable = this.declare(name);
    variable.attribute = attribute === Attribute.Const ? Attribute.ConstGlobal : Attribute.Global;
    variable.constant = NIL;
    this.activate(variable);
    if (name !== this.allGlobals && this.strict.variable === undefined) this.declareGlobal(this.strict, Attribute.None);
  }

  override name(name: Word): Target | NamedConstant {
    const { token } = this.lexer;
    if (name.variable !== undefined && !isGlobal(name.variable)) {
      return this.local(name, token === Token.Dot || token === Token.OpenBracket);
    }
    const declaration = name.variable ?? this.allGlobals.variable;
    if (declaration === undefined && this.strict.variable !== undefined) {
      this.lexer.fail(`variable '${name.value}' not declared`);
    }
    const global = this.global(name);
    if (declaration?.attribute === Attribute.ConstGlobal) this.readOnly.add(global);
    return global;
  }

  private local(name: Word, isIndexed: boolean): Target | NamedConstant {
    const variable = name.variable as Variable;
    if (variable.attribute !== Attribute.Vararg) return super.name(name);
    const { owner } = variable.scope;
    if (isIndexed && owner === this.scope.owner) return { ...variable, isIndexed } as IndexedVarargs;
    owner.varargLocal = VarargLocal.Table;
    return super.name(name);
  }

  /** The field of the environment, whatever is declared. */
  global(name: Word): Index {
    const { environment } = this.lexer.source;
    if (!isGlobal(environment.variable as Variable)) return this.field(this.local(environment, true), name);
    this.lexer.fail(`${environment.value} is global when accessing variable '${name.value}'`);
    return this.field(NIL, name);
  }

  override checkWritable(target: Expression): void {
    if (target.kind !== Kind.Index) return super.checkWritable(target);
    if (isIndexedVarargs(target.object)) this.scope.owner.varargLocal = VarargLocal.Table;
    if (this.readOnly.has(target))
      this.lexer.fail(`attempt to assign to const variable '${(target.key as Word).value}'`);
  }

  override refuseEntry(jump: Goto, skipped: Variable): void {
    const first = this.entries.get(this.scope);
    if (first === undefined || jump.mark < first[0].mark) this.entries.set(this.scope, [jump, skipped]);
  }

  override leave(outer?: Scope): void {
    const entry = this.entries.get(this.scope);
    if (entry !== undefined) {
      const [{ name, position }, skipped] = entry;
      const line = this.lexer.source.lines.lineAt(position);
      this.lexer.fail(`<goto ${name?.value}> at line ${line} jumps into the scope of '${skipped.name.value}'`);
    }
    super.leave(outer);
  }
}
