import { LINE_STEP_LIMIT } from '../../bytecode/chunk-format54';
import {
  a54,
  b54,
  encode54,
  encodeAx54,
  encodeBx54,
  Field54,
  k54,
  Op54,
  opcode54,
  sJ54,
} from '../../bytecode/opcodes54';
import { MAX_SHORT_STRING } from '../../bytecode/proto';
import { floatToInteger } from '../../numbers/arithmetic';
import { NO_REGISTER } from '../emitter';
import { compactInteger, KeyKind, Kind, type Binary, type Expression, type Jumps, type Unary } from '../expression';
import { Generator, OPEN } from '../generator';
import { emitOperator, holdLeftOperand } from './operators';

/** How many jumps to jumps are followed when they are shortened at the end. */
const MAX_JUMP_CHAIN = 100;

/** The instructions of Lua 5.4. */
export class Generator54 extends Generator {
  readonly version = '5.4';
  readonly maxFunctions = Field54.MaxBx;
  /** Whether returns must close variables. */
  needsClose = false;

  instruction(opcode: Op54, a: number, b = 0, c = 0, k = 0): number {
    return this.emit(encode54(opcode, a, b, c, k));
  }

  /** A line that was once too far from the one before stays absolute in the reference's chunks. */
  override setLine(line: number, pc = this.pc - 1): void {
    const { lines } = this;
    if (pc > 0 && Math.abs(lines[pc] - lines[pc - 1]) >= LINE_STEP_LIMIT) (this.absoluteLinePcs ??= []).push(pc);
    lines[pc] = line;
  }

  jump(): NonNullable<Jumps> {
    return { pc: this.emit(Op54.Jmp), next: undefined };
  }

  protected setTarget(pc: number, target: number): void {
    this.code[pc] = encodeAx54(Op54.Jmp, this.checkDistance(target - pc - 1 + Field54.BiasJ, Field54.MaxAx));
  }

  protected carriesValue(pc: number): boolean {
    return pc > 0 && opcode54(this.code[pc - 1]) === Op54.TestSet;
  }

  protected deliverValue(pc: number, register: number): void {
    const test = this.code[pc - 1];
    if (register !== NO_REGISTER && register !== b54(test)) this.setDestination(pc - 1, register);
    else this.code[pc - 1] = encode54(Op54.Test, b54(test), 0, 0, Number(k54(test)));
  }

  protected emitTest(register: number, truth: boolean, withValue: boolean): Jumps {
    if (withValue) this.instruction(Op54.TestSet, NO_REGISTER, register, 0, truth ? 1 : 0);
    else this.instruction(Op54.Test, register, 0, 0, truth ? 1 : 0);
    return this.jump();
  }

  protected invertComparison(pc: number): void {
    this.code[pc - 1] ^= 1 << Field54.ShiftK;
  }

  protected destination(pc: number): number {
    return a54(this.code[pc]);
  }

  protected setDestination(pc: number, register: number): void {
    this.setField(pc, Field54.ShiftA, Field54.Max, register);
  }

  protected setResultCount(open: Expression, count: number): void {
    this.setField(open.index, Field54.ShiftC, Field54.Max, count + 1);
  }

  protected operandOfNot(word: number): number {
    return opcode54(word) === Op54.Not ? b54(word) : -1;
  }

  protected nilRange(word: number): [number, number] | undefined {
    return opcode54(word) === Op54.LoadNil ? [a54(word), a54(word) + b54(word)] : undefined;
  }

  emitMove(to: number, from: number): void {
    this.instruction(Op54.Move, to, from);
  }

  protected emitNil(first: number, count: number): void {
    this.instruction(Op54.LoadNil, first, count - 1);
  }

  protected emitBoolean(register: number, value: boolean): void {
    this.instruction(value ? Op54.LoadTrue : Op54.LoadFalse, register);
  }

  protected emitFalseAndSkip(register: number): void {
    this.instruction(Op54.LFalseSkip, register);
  }

  protected emitConstant(register: number, constant: number): void {
    if (constant <= Field54.MaxBx) {
      this.emit(encodeBx54(Op54.LoadK, register, constant));
    } else {
      this.instruction(Op54.LoadKX, register);
      this.emit(encodeAx54(Op54.ExtraArg, constant));
    }
  }

  protected emitNumeral(register: number, literal: Expression): void {
    const { number } = literal;
    if (typeof number === 'number' && Number.isInteger(number)) {
      const operand = number + Field54.BiasBx;
      if (operand >= 0 && operand <= Field54.MaxBx) {
        this.emit(encodeBx54(literal.kind === Kind.Integer ? Op54.LoadI : Op54.LoadF, register, operand));
        return;
      }
    }
    this.emitConstant(register, this.pool(literal));
  }

  /**
   * The reference remembers a whole float under the next float up, where it can displace the entry of another
   * number. That shows in which constants are listed twice.
   */
  override floatConstant(value: number): number {
    if (floatToInteger(value) === undefined) return super.floatConstant(value);
    const { integers, others } = this.lexer.constantCache;
    const key = value === 0 ? Number.EPSILON : value + value * Number.EPSILON;
    const whole = floatToInteger(key);
    if (whole === undefined) return this.constant(others, key, value);
    return this.constant(integers, compactInteger(whole), value);
  }

  emitGetUpvalue(upvalue: number): number {
    return this.instruction(Op54.GetUpval, 0, upvalue);
  }

  protected emitSetUpvalue(upvalue: number, register: number): void {
    this.instruction(Op54.SetUpval, register, upvalue);
  }

  override toValue(expression: Expression): void {
    // The table may still have to be loaded from an upvalue, which must not come between a test and its booleans.
    if (expression.kind === Kind.Comparison) this.toRegister(expression);
    else super.toValue(expression);
  }

  index(table: Expression, key: Expression): void {
    if (key.kind === Kind.String) key.become(Kind.Pooled, this.pool(key));
    const name = key.kind === Kind.Pooled && key.index <= Field54.Max ? this.constants[key.index] : undefined;
    if (typeof name === 'string' && name.length <= MAX_SHORT_STRING) {
      table.kind = table.kind === Kind.Upvalue ? Kind.UpvalueIndexed : Kind.Indexed;
      table.keyKind = KeyKind.Constant;
      table.key = key.index;
      return;
    }
    table.become(Kind.Indexed, this.toRegister(table));
    const isSmall = key.kind === Kind.Integer && key.number >= 0 && key.number <= Field54.Max;
    table.keyKind = isSmall ? KeyKind.Integer : KeyKind.Register;
    table.key = isSmall ? Number(key.number) : this.toRegister(key);
  }

  /** How far the opcode for `indexed` is from the first of the four that read, or that write, a table. */
  private accessForm({ kind, keyKind }: Expression): number {
    if (kind === Kind.UpvalueIndexed) return 0;
    return keyKind === KeyKind.Register ? 1 : keyKind === KeyKind.Integer ? 2 : 3;
  }

  protected emitGetIndexed(indexed: Expression): number {
    return this.instruction(Op54.GetTabUp + this.accessForm(indexed), 0, indexed.index, indexed.key);
  }

  protected emitSetIndexed(indexed: Expression, value: Expression): void {
    this.emitWithValue(Op54.SetTabUp + this.accessForm(indexed), indexed.index, indexed.key, value);
  }

  protected emitSelf(base: number, object: number, key: Expression): void {
    this.emitWithValue(Op54.Self, base, object, key);
  }

  /** Emits an instruction whose operand C is a constant or a register. */
  private emitWithValue(opcode: Op54, a: number, b: number, value: Expression): void {
    if (this.toConstantOperand(value)) this.instruction(opcode, a, b, value.index, 1);
    else this.instruction(opcode, a, b, this.toRegister(value));
  }

  protected emitUnary(operator: Unary, register: number): number {
    return this.instruction(Op54.Unm + operator, 0, register);
  }

  protected holdOperand(operator: Binary, left: Expression): void {
    holdLeftOperand(this, operator, left);
  }

  protected emitBinary(operator: Binary, left: Expression, right: Expression, line: number): Expression {
    return emitOperator(this, operator, left, right, line);
  }

  emitNewTable(register: number): number {
    const pc = this.instruction(Op54.NewTable, register);
    this.emit(Op54.ExtraArg);
    return pc;
  }

  sizeTable(pc: number, listCount: number, recordCount: number): void {
    const hashBits = recordCount === 0 ? 0 : 33 - Math.clz32(recordCount - 1);
    const extra = listCount >>> 8;
    this.code[pc] = encode54(Op54.NewTable, this.destination(pc), hashBits, listCount & 0xff, extra > 0 ? 1 : 0);
    this.code[pc + 1] = encodeAx54(Op54.ExtraArg, extra);
  }

  emitSetList(table: number, stored: number, count: number): void {
    const extra = stored >>> 8;
    this.instruction(Op54.SetList, table, count === OPEN ? 0 : count, stored & 0xff, extra > 0 ? 1 : 0);
    if (extra > 0) this.emit(encodeAx54(Op54.ExtraArg, extra));
  }

  emitClosure(proto: number): number {
    return this.emit(encodeBx54(Op54.Closure, 0, proto));
  }

  override acceptVarargs(): void {
    super.acceptVarargs();
    this.instruction(Op54.VarargPrep, this.parameterCount);
  }

  emitVararg(): number {
    return this.instruction(Op54.Vararg, 0, 0, 1);
  }

  emitCall(base: number, argumentCount: number): number {
    return this.instruction(Op54.Call, base, argumentCount + 1, 2);
  }

  makeTailCall(pc: number): void {
    this.code[pc] += Op54.TailCall - Op54.Call;
  }

  emitReturn(first: number, count: number): void {
    this.instruction(count === 0 ? Op54.Return0 : count === 1 ? Op54.Return1 : Op54.Return, first, count + 1);
  }

  /** Tells returns what they must undo, now that it is known, and makes jumps to jumps go straight to the end. */
  override finish(): void {
    const { code, needsClose, isVararg } = this;
    const closeFlag = needsClose ? 1 : 0;
    const frameShift = isVararg ? this.parameterCount + 1 : 0;
    for (let pc = 0; pc < this.pc; pc++) {
      const word = code[pc];
      const opcode: Op54 = word & 0x7f;
      if (opcode === Op54.Jmp) {
        let target = pc;
        for (let n = 0; n < MAX_JUMP_CHAIN && opcode54(code[target]) === Op54.Jmp; n++) {
          target += sJ54(code[target]) + 1;
        }
        this.setTarget(pc, target);
      } else if (opcode >= Op54.TailCall && opcode <= Op54.Return1 && (needsClose || isVararg)) {
        const general = opcode === Op54.TailCall ? opcode : Op54.Return;
        code[pc] = encode54(general, a54(word), b54(word), frameShift, closeFlag);
      }
    }
  }
}
