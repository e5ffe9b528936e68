/** A global has instructions of its own, and any other table is in a register. */
import { a53, b53, encode53, Op53, opcode53 } from '../../bytecode/opcodes53';
import type { Operand, Place } from '../generator/format';
import type { Generator } from '../generator/generator';
import { get as get53, keyOperand, set as set53 } from '../lua53/tables';
import type { Index, Mark, Word } from '../tree/expressions';
import { Draft, encodeDraft } from './instructions';
import { ENVIRONMENT } from './resolver';

/** The place of a global has its constant in `table`, inverted, so that no variable is taken for its table or key. */
export function place(generator: Generator, { object, objectEnd, key, keyEnd, end }: Index): Place {
  if (object === ENVIRONMENT) {
    return { isUpvalue: true, table: ~generator.constants.string(key as Word, end), key: -1, takesRegister: true };
  }
  const table = generator.toRegister(object, objectEnd);
  return { isUpvalue: false, table, key: keyOperand(generator, key, keyEnd, end), takesRegister: false };
}

export function get(place: Place, target: number): number {
  return place.isUpvalue ? encodeDraft(Draft.GetGlobal, target, ~place.table) : get53(place, target);
}

export function set(place: Place, value: Operand): number {
  return place.isUpvalue ? encodeDraft(Draft.SetGlobal, value, ~place.table) : set53(place, value);
}

/** A function starts with nils in its free registers. The instruction before is widened only upward. */
export function loadNils({ code, active }: Generator, first: number, count: number, mark: Mark): void {
  const { pc, buffers } = code;
  if (code.joinPc < pc && pc === code.start && first >= active.length) return;
  const previous = code.joinPc < pc && pc > code.start ? buffers.words[pc - 1] : 0;
  const start = a53(previous);
  if (opcode53(previous) !== Op53.LoadNil || first < start || first > start + b53(previous) + 1) {
    code.emit(encode53(Op53.LoadNil, first, count - 1, 0), mark);
  } else {
    buffers.words[pc - 1] = encode53(Op53.LoadNil, start, Math.max(b53(previous), first + count - 1 - start), 0);
  }
}
