/**
 * The part of code generation that the versions share: moving expressions into registers, and conditions.
 *
 * There is no syntax tree. The parser hands over each `Expression` as it reads it, and the generator emits no more
 * than it must, so that the next operation can still pick the register or use a literal as an operand. A condition
 * is a pair of jump lists, and becomes a value only on demand. A subclass for each version picks the instructions.
 */
import type { LuaVersion } from '../bytecode/proto';
import { Emitter, joinJumps } from './emitter';
import { Binary, Expression, KeyKind, Kind, Unary, type Jumps } from './expression';
import { foldBinary, foldUnary } from './folding';
import type { Word } from './words';

/** As a count of values: all that there are. */
export const OPEN = -1;

export abstract class Generator extends Emitter {
  abstract readonly version: LuaVersion;
  abstract readonly maxFunctions: number;

  // Single instructions. Those that return a number return their place, and leave their register to be set.
  abstract emitMove(to: number, from: number): void;
  abstract emitGetUpvalue(upvalue: number): number;
  abstract emitVararg(): number;
  abstract emitClosure(proto: number): number;
  abstract emitCall(base: number, argumentCount: number): number;
  abstract emitReturn(first: number, count: number): void;
  /** Emits what creates a table in `register`; `sizeTable` completes it. */
  abstract emitNewTable(register: number): number;
  abstract sizeTable(pc: number, listCount: number, recordCount: number): void;
  /** Stores the `count` values above `table`, after the `stored` items that it has. */
  abstract emitSetList(table: number, stored: number, count: number): void;
  abstract makeTailCall(pc: number): void;
  protected abstract emitSetUpvalue(upvalue: number, register: number): void;
  protected abstract emitGetIndexed(indexed: Expression): number;
  protected abstract emitSetIndexed(indexed: Expression, value: Expression): void;
  protected abstract emitSelf(base: number, object: number, key: Expression): void;
  protected abstract emitUnary(operator: Unary, register: number): number;
  /** Emits a test of a register that jumps when its truth is `truth`, with or without its value. */
  protected abstract emitTest(register: number, truth: boolean, withValue: boolean): Jumps;
  /** Emits "load false and skip the next instruction". */
  protected abstract emitFalseAndSkip(register: number): void;
  protected abstract emitBoolean(register: number, value: boolean): void;
  protected abstract emitConstant(register: number, constant: number): void;
  /** Loads an integer or float literal. */
  protected abstract emitNumeral(register: number, literal: Expression): void;
  protected abstract emitNil(first: number, count: number): void;

  /** Operand A of the instruction at `pc`. */
  protected abstract destination(pc: number): number;
  protected abstract setDestination(pc: number, register: number): void;
  /** Sets how many values a call or `...` gives. */
  protected abstract setResultCount(open: Expression, count: number): void;
  /** Reverses the comparison that controls the jump at `pc`. */
  protected abstract invertComparison(pc: number): void;
  /** The register that `word` applies `not` to, or -1 for any other instruction. */
  protected abstract operandOfNot(word: number): number;
  /** The first and last register that `word` sets to nil, if that is what it does. */
  protected abstract nilRange(word: number): [number, number] | undefined;

  /** Turns `table`, which is in a register or an upvalue, into `table[key]`. */
  abstract index(table: Expression, key: Expression): void;
  /** Readies the left operand of an arithmetic, bitwise or comparison operator before the right one is read. */
  protected abstract holdOperand(operator: Binary, left: Expression): void;
  /** Emits any operator but `and` and `or`. */
  protected abstract emitBinary(operator: Binary, left: Expression, right: Expression, line: number): Expression;

  /** Notes that the function takes `...`, once its parameters are known. */
  acceptVarargs(): void {
    this.isVararg = true;
  }

  /** Makes the last changes to the finished code. */
  finish(): void {}

  string(word: Word): Expression {
    const expression = new Expression(Kind.String, 0);
    expression.word = word;
    return expression;
  }

  /** Sets registers to nil, by widening the previous instruction if it does that to their neighbours. */
  loadNil(first: number, count: number): void {
    const last = first + count - 1;
    const previous = this.nilRange(this.mergeable());
    if (previous === undefined || previous[0] > last + 1 || first > previous[1] + 1) return this.emitNil(first, count);
    const line = this.lines[--this.pc];
    const from = Math.min(first, previous[0]);
    this.emitNil(from, Math.max(last, previous[1]) - from + 1);
    this.lines[this.pc - 1] = line;
  }

  /** The index among the constants of a literal. */
  pool(literal: Expression): number {
    switch (literal.kind) {
      case Kind.String:
        return this.stringConstant(literal.word!);
      case Kind.Pooled:
        return literal.index;
      case Kind.Integer:
        return this.integerConstant(literal.number);
      case Kind.Float:
        return this.floatConstant(literal.number as number);
      default: {
        const value = literal.kind === Kind.Nil ? undefined : literal.kind === Kind.True;
        return this.constant(this.lexer.constantCache.others, value, value);
      }
    }
  }

  /** Makes a literal a constant that an operand can name, if it is one and its index is small enough. */
  toConstantOperand(expression: Expression): boolean {
    if (expression.kind > Kind.Pooled || expression.hasJumps()) return false;
    const index = this.pool(expression);
    if (index > 0xff) return false;
    expression.become(Kind.Pooled, index);
    return true;
  }

  release(expression: Expression): void {
    if (expression.kind === Kind.Register && expression.index >= this.variableRegisters) this.freeRegister--;
  }

  /** Makes a call or `...` give `count` values, from the top register on. */
  spread(open: Expression, count: number): void {
    this.setResultCount(open, count);
    if (open.kind === Kind.Vararg) this.setDestination(open.index, this.reserve(1));
  }

  /** Reads a variable or field, and cuts a call or `...` down to one value. */
  evaluate(expression: Expression): void {
    if (expression.kind < Kind.Local) return;
    switch (expression.kind) {
      case Kind.Local:
        expression.kind = Kind.Register;
        break;
      case Kind.Indexed:
      case Kind.UpvalueIndexed:
        if (expression.kind === Kind.Indexed) this.releaseRegister(expression.index);
        if (expression.keyKind === KeyKind.Register) this.releaseRegister(expression.key);
        expression.become(Kind.Unplaced, this.emitGetIndexed(expression));
        break;
      case Kind.Upvalue:
        expression.become(Kind.Unplaced, this.emitGetUpvalue(expression.index));
        break;
      case Kind.Call:
        expression.become(Kind.Register, this.destination(expression.index));
        break;
      case Kind.Vararg:
        this.setResultCount(expression, 1);
        expression.kind = Kind.Unplaced;
        break;
      case Kind.NamedLiteral: {
        const { kind, number, word } = expression.variable!.literal!;
        expression.kind = kind;
        expression.number = number;
        expression.word = word;
      }
    }
  }

  /** Brings an evaluated expression to `register` along the path that takes none of its jumps. */
  private load(expression: Expression, register: number): void {
    switch (expression.kind) {
      case Kind.Unplaced:
        this.setDestination(expression.index, register);
        break;
      case Kind.Register:
        if (expression.index !== register) this.emitMove(register, expression.index);
        break;
      case Kind.String:
      case Kind.Pooled:
        this.emitConstant(register, this.pool(expression));
        break;
      case Kind.Integer:
      case Kind.Float:
        this.emitNumeral(register, expression);
        break;
      case Kind.Nil:
        this.loadNil(register, 1);
        break;
      case Kind.False:
      case Kind.True:
        this.emitBoolean(register, expression.kind === Kind.True);
    }
  }

  /** Brings an evaluated expression to `register` along every path. */
  private place(expression: Expression, register: number): void {
    if (expression.kind === Kind.Comparison) {
      expression.whenTrue = { pc: expression.index, next: expression.whenTrue };
    } else {
      this.load(expression, register);
    }
    if (expression.whenTrue !== undefined || expression.whenFalse !== undefined) this.landJumps(expression, register);
    expression.kind = Kind.Register;
    expression.index = register;
  }

  /**
   * Ends the jumps of a condition with its value in `register`. Those that carry no value get a boolean:
   *
   *         jump done          (unless only jumps and a failed comparison come here)
   *     no: load false, skip
   *    yes: load true
   *   done:
   */
  private landJumps(condition: Expression, register: number): void {
    if (!this.allCarryValues(condition.whenTrue) || !this.allCarryValues(condition.whenFalse)) {
      const around = condition.kind === Kind.Comparison ? undefined : this.jump();
      this.emitFalseAndSkip(register);
      this.emitBoolean(register, true);
      this.patchToHere(around);
    }
    const done = this.label();
    this.patchWithValues(condition.whenFalse, done, register, done - 2);
    this.patchWithValues(condition.whenTrue, done, register, done - 1);
    condition.whenTrue = condition.whenFalse = undefined;
  }

  /** Puts the value on top of the register stack. */
  push(expression: Expression): void {
    this.evaluate(expression);
    this.release(expression);
    this.place(expression, this.reserve(1));
  }

  /** Puts the value in some register, and returns it. */
  toRegister(expression: Expression): number {
    this.evaluate(expression);
    if (expression.kind !== Kind.Register) this.push(expression);
    else if (!expression.hasJumps()) return expression.index;
    else if (expression.index >= this.variableRegisters) this.place(expression, expression.index);
    else this.push(expression);
    return expression.index;
  }

  /** Readies a table for `index`. */
  toIndexable(expression: Expression): void {
    if (expression.kind !== Kind.Upvalue) this.toRegister(expression);
  }

  /** Leaves a single value, which may still be a literal or lack its register. */
  toValue(expression: Expression): void {
    if (expression.hasJumps()) this.toRegister(expression);
    else this.evaluate(expression);
  }

  /** Makes a list that ends in `last` and has `given` expressions leave `wanted` values on the register stack. */
  adjust(wanted: number, given: number, last: Expression): void {
    const missing = wanted - given;
    if (last.kind >= Kind.Call) {
      this.spread(last, Math.max(missing + 1, 0));
    } else {
      if (last.kind !== Kind.Void) this.push(last);
      if (missing > 0) this.loadNil(this.freeRegister, missing);
    }
    this.reserve(missing);
  }

  store(target: Expression, value: Expression): void {
    if (target.kind === Kind.Local) {
      this.evaluate(value);
      this.release(value);
      return this.place(value, target.index);
    }
    if (target.kind === Kind.Upvalue) this.emitSetUpvalue(target.index, this.toRegister(value));
    else this.emitSetIndexed(target, value);
    this.release(value);
  }

  /** In a multiple assignment, makes the earlier targets that use `variable` use a copy from before it changes. */
  protectTargets(targets: Expression[], variable: Expression): void {
    const copy = this.freeRegister;
    const isLocal = variable.kind === Kind.Local;
    let used = false;
    for (const target of targets) {
      if (target.kind < Kind.Indexed) continue;
      if (target.index === variable.index && isLocal === (target.kind === Kind.Indexed)) {
        target.become(Kind.Indexed, copy);
        used = true;
      }
      if (isLocal && target.keyKind === KeyKind.Register && target.key === variable.index) {
        target.key = copy;
        used = true;
      }
    }
    if (used) this.push(new Expression(variable.kind, variable.index));
  }

  /** Turns `object` into its method `key`, with the object in the next register. */
  method(object: Expression, key: Expression): void {
    const register = this.toRegister(object);
    this.release(object);
    object.become(Kind.Register, this.reserve(2));
    this.emitSelf(object.index, register, key);
    this.release(key);
  }

  /** The register that an operation may read an evaluated expression from, leaving its jumps as they are. */
  private consume(expression: Expression): number {
    if (expression.kind !== Kind.Register) {
      const register = this.reserve(1);
      this.load(expression, register);
      expression.become(Kind.Register, register);
    }
    this.release(expression);
    return expression.index;
  }

  /** Emits the jump that an evaluated expression takes when its truth is `truth`. */
  private jumpWhen(expression: Expression, truth: boolean): Jumps {
    const { kind, index } = expression;
    if (kind === Kind.Comparison) {
      if (!truth) this.invertComparison(index);
      return { pc: index, next: undefined };
    }
    if (kind <= Kind.Pooled && kind >= Kind.True !== truth) return undefined;
    const negated = kind === Kind.Unplaced ? this.operandOfNot(this.code[index]) : -1;
    if (negated < 0) return this.emitTest(this.consume(expression), truth, true);
    this.pc--;
    return this.emitTest(negated, !truth, false);
  }

  /** Goes on when the expression is true, and adds to its `whenFalse` otherwise. */
  continueIfTrue(expression: Expression): void {
    this.evaluate(expression);
    expression.whenFalse = joinJumps(expression.whenFalse, this.jumpWhen(expression, false));
    this.patchToHere(expression.whenTrue);
    expression.whenTrue = undefined;
  }

  continueIfFalse(expression: Expression): void {
    this.evaluate(expression);
    expression.whenTrue = joinJumps(expression.whenTrue, this.jumpWhen(expression, true));
    this.patchToHere(expression.whenFalse);
    expression.whenFalse = undefined;
  }

  unary(operator: Unary, operand: Expression, line: number): Expression {
    this.evaluate(operand);
    if (operator === Unary.Not) return this.not(operand);
    const folded = operator !== Unary.Length && operand.isNumeral() ? foldUnary(operator, operand) : undefined;
    if (folded !== undefined) return folded;
    const register = this.toRegister(operand);
    this.release(operand);
    operand.become(Kind.Unplaced, this.emitUnary(operator, register));
    this.setLine(line);
    return operand;
  }

  private not(operand: Expression): Expression {
    const { kind, whenTrue, whenFalse } = operand;
    if (kind <= Kind.Pooled) operand.kind = kind >= Kind.True ? Kind.False : Kind.True;
    else if (kind === Kind.Comparison) this.invertComparison(operand.index);
    else operand.become(Kind.Unplaced, this.emitUnary(Unary.Not, this.consume(operand)));
    this.dropValues(whenTrue);
    this.dropValues(whenFalse);
    operand.whenTrue = whenFalse;
    operand.whenFalse = whenTrue;
    return operand;
  }

  /** Called between an operator and its right operand. */
  beginBinary(operator: Binary, left: Expression): void {
    this.evaluate(left);
    if (operator === Binary.And) this.continueIfTrue(left);
    else if (operator === Binary.Or) this.continueIfFalse(left);
    else if (operator === Binary.Concat) this.push(left);
    else if (operator > Binary.ShiftRight || !left.isNumeral()) this.holdOperand(operator, left);
  }

  endBinary(operator: Binary, left: Expression, right: Expression, line: number): Expression {
    this.evaluate(right);
    if (operator >= Binary.And) {
      right.whenFalse = joinJumps(left.whenFalse, right.whenFalse);
      right.whenTrue = joinJumps(left.whenTrue, right.whenTrue);
      return right;
    }
    const foldable = operator <= Binary.ShiftRight && left.isNumeral() && right.isNumeral();
    return (foldable ? foldBinary(operator, left, right) : undefined) ?? this.emitBinary(operator, left, right, line);
  }
}
