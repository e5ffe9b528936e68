import { LIST_BATCH } from '../../bytecode/opcode-info';
import {
  a53,
  b53,
  c53,
  encode53,
  encodeAx53,
  encodeBx53,
  encodeTableSize53,
  Field53,
  Op53,
  opcode53,
} from '../../bytecode/opcodes53';
import { joinJumps, NO_REGISTER } from '../emitter';
import { Binary, Expression, KeyKind, Kind, type Jumps, type Unary } from '../expression';
import { Generator, OPEN } from '../generator';
import type { Word } from '../words';

/** The instructions of Lua 5.3, most of whose operands can be a register or a constant. */
export class Generator53 extends Generator {
  readonly version = '5.3';
  readonly maxFunctions = Field53.MaxBx;
  /** The jumps to the next instruction. They wait for it, and follow it if it is a jump too. */
  private arriving: Jumps = undefined;

  override emit(word: number): number {
    if (this.arriving !== undefined) {
      super.patch(this.arriving, this.pc);
      this.arriving = undefined;
    }
    return super.emit(word);
  }

  instruction(opcode: Op53, a: number, b = 0, c = 0): number {
    return this.emit(encode53(opcode, a, b, c));
  }

  /** The new jump comes first in the list. */
  jump(): NonNullable<Jumps> {
    const next = this.arriving;
    this.arriving = undefined;
    return { pc: this.emit(Op53.Jmp), next };
  }

  override patch(jumps: Jumps, target: number): void {
    if (target === this.pc) this.patchToHere(jumps);
    else super.patch(jumps, target);
  }

  override patchToHere(jumps: Jumps): void {
    this.label();
    this.arriving = joinJumps(jumps, this.arriving);
  }

  /** Makes jumps close the variables in `register` and above. */
  closeOnJumps(jumps: Jumps, register: number): void {
    for (; jumps !== undefined; jumps = jumps.next) this.setDestination(jumps.pc, register + 1);
  }

  protected setTarget(pc: number, target: number): void {
    const operand = this.checkDistance(target - pc - 1 + Field53.BiasBx, 2 * Field53.BiasBx);
    this.setField(pc, Field53.ShiftC, Field53.MaxBx, operand);
  }

  protected carriesValue(pc: number): boolean {
    return pc > 0 && opcode53(this.code[pc - 1]) === Op53.TestSet;
  }

  protected deliverValue(pc: number, register: number): void {
    const test = this.code[pc - 1];
    if (register !== NO_REGISTER && register !== b53(test)) this.setDestination(pc - 1, register);
    else this.code[pc - 1] = encode53(Op53.Test, b53(test), 0, c53(test));
  }

  protected emitTest(register: number, truth: boolean, withValue: boolean): Jumps {
    if (withValue) this.instruction(Op53.TestSet, NO_REGISTER, register, truth ? 1 : 0);
    else this.instruction(Op53.Test, register, 0, truth ? 1 : 0);
    return this.jump();
  }

  protected invertComparison(pc: number): void {
    this.code[pc - 1] ^= 1 << Field53.ShiftA;
  }

  protected destination(pc: number): number {
    return a53(this.code[pc]);
  }

  protected setDestination(pc: number, register: number): void {
    this.setField(pc, Field53.ShiftA, Field53.MaxA, register);
  }

  protected setResultCount(open: Expression, count: number): void {
    this.setField(open.index, open.kind === Kind.Call ? Field53.ShiftC : Field53.ShiftB, Field53.Max, count + 1);
  }

  protected operandOfNot(word: number): number {
    return opcode53(word) === Op53.Not ? b53(word) : -1;
  }

  protected nilRange(word: number): [number, number] | undefined {
    return opcode53(word) === Op53.LoadNil ? [a53(word), a53(word) + b53(word)] : undefined;
  }

  /** A string joins the constants as soon as it is read. */
  override string(word: Word): Expression {
    return new Expression(Kind.Pooled, this.stringConstant(word));
  }

  /** The operand that stands for an expression, as a constant or a register. */
  private toOperand(expression: Expression): number {
    this.toValue(expression);
    if (expression.kind < Kind.Pooled) expression.become(Kind.Pooled, this.pool(expression));
    return this.toConstantOperand(expression) ? expression.index | Field53.ConstantBit : this.toRegister(expression);
  }

  emitMove(to: number, from: number): void {
    this.instruction(Op53.Move, to, from);
  }

  protected emitNil(first: number, count: number): void {
    this.instruction(Op53.LoadNil, first, count - 1);
  }

  protected emitBoolean(register: number, value: boolean): void {
    this.instruction(Op53.LoadBool, register, value ? 1 : 0);
  }

  protected emitFalseAndSkip(register: number): void {
    this.instruction(Op53.LoadBool, register, 0, 1);
  }

  protected emitConstant(register: number, constant: number): void {
    if (constant <= Field53.MaxBx) {
      this.emit(encodeBx53(Op53.LoadK, register, constant));
    } else {
      this.instruction(Op53.LoadKX, register);
      this.emit(encodeAx53(Op53.ExtraArg, constant));
    }
  }

  protected emitNumeral(register: number, literal: Expression): void {
    this.emitConstant(register, this.pool(literal));
  }

  emitGetUpvalue(upvalue: number): number {
    return this.instruction(Op53.GetUpval, 0, upvalue);
  }

  protected emitSetUpvalue(upvalue: number, register: number): void {
    this.instruction(Op53.SetUpval, register, upvalue);
  }

  index(table: Expression, key: Expression): void {
    table.key = this.toOperand(key);
    table.keyKind = key.kind === Kind.Register ? KeyKind.Register : KeyKind.Constant;
    table.kind = table.kind === Kind.Upvalue ? Kind.UpvalueIndexed : Kind.Indexed;
  }

  protected emitGetIndexed({ kind, index, key }: Expression): number {
    return this.instruction(kind === Kind.Indexed ? Op53.GetTable : Op53.GetTabUp, 0, index, key);
  }

  protected emitSetIndexed({ kind, index, key }: Expression, value: Expression): void {
    this.instruction(kind === Kind.Indexed ? Op53.SetTable : Op53.SetTabUp, index, key, this.toOperand(value));
  }

  protected emitSelf(base: number, object: number, key: Expression): void {
    this.instruction(Op53.Self, base, object, this.toOperand(key));
  }

  protected emitUnary(operator: Unary, register: number): number {
    return this.instruction(Op53.Unm + operator, 0, register);
  }

  protected holdOperand(_operator: Binary, left: Expression): void {
    this.toOperand(left);
  }

  protected emitBinary(operator: Binary, left: Expression, right: Expression, line: number): Expression {
    if (operator === Binary.Concat) {
      this.toValue(right);
      if (right.kind === Kind.Unplaced && opcode53(this.code[right.index]) === Op53.Concat) {
        this.release(left);
        this.setField(right.index, Field53.ShiftB, Field53.Max, left.index);
        return right;
      }
      this.push(right);
    }
    const second = this.toOperand(right);
    const first = this.toOperand(left);
    this.release(left);
    this.release(right);
    if (operator <= Binary.Concat) {
      const pc = this.instruction(operator === Binary.Concat ? Op53.Concat : Op53.Add + operator, 0, first, second);
      this.setLine(line);
      return left.become(Kind.Unplaced, pc);
    }
    if (operator <= Binary.NotEqual) this.instruction(Op53.Eq, operator === Binary.Equal ? 1 : 0, first, second);
    else if (operator <= Binary.LessEqual) this.instruction(Op53.Lt + operator - Binary.Less, 1, first, second);
    else this.instruction(Op53.Lt + operator - Binary.Greater, 1, second, first);
    return left.become(Kind.Comparison, this.jump().pc);
  }

  emitNewTable(register: number): number {
    return this.instruction(Op53.NewTable, register);
  }

  sizeTable(pc: number, listCount: number, recordCount: number): void {
    this.code[pc] |= encode53(Op53.NewTable, 0, encodeTableSize53(listCount), encodeTableSize53(recordCount));
  }

  emitSetList(table: number, stored: number, count: number): void {
    const batch = stored / LIST_BATCH + 1;
    const fits = batch <= Field53.Max;
    this.instruction(Op53.SetList, table, count === OPEN ? 0 : count, fits ? batch : 0);
    if (!fits) this.emit(encodeAx53(Op53.ExtraArg, batch));
  }

  emitClosure(proto: number): number {
    return this.emit(encodeBx53(Op53.Closure, 0, proto));
  }

  emitVararg(): number {
    return this.instruction(Op53.Vararg, 0, 1);
  }

  emitCall(base: number, argumentCount: number): number {
    return this.instruction(Op53.Call, base, argumentCount + 1, 2);
  }

  makeTailCall(pc: number): void {
    this.code[pc] += Op53.TailCall - Op53.Call;
  }

  emitReturn(first: number, count: number): void {
    this.instruction(Op53.Return, count === 0 ? 0 : first, count + 1);
  }
}
