/**
 * Feedback as JSON, so that code which a later run has to generate again still knows what every earlier run has met.
 * Feedback is only ever a guess behind a guard, so none can make a program go wrong.
 */
import type { Body } from '../code/body';
import { Flag, Op } from '../code/instruction';
import type { Instruction } from '../code/instruction';
import { OPERATIONS } from '../code/operations';
import { ConcatSite, ConstructorSite, FieldSite, VARIOUS } from '../code/sites';
import { constructorSite } from '../runtime/operators/constructors';
import { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';
import { shapeNamed } from './references';

type StoredReceiver = [keys: readonly string[], missed: boolean];

/** The library function that was called, or VARIOUS; the receivers of a field; the types of pieces; or just evidence. */
type Detail = string | typeof VARIOUS | StoredReceiver[] | number[] | null;

type Stored = [parameterTypes: number[], seen: number[], flags: number[], details: Detail[]];

function detailOf({ op, site, met }: Instruction): Detail {
  if (site instanceof FieldSite)
    return site.portableReceivers()?.map(({ shape, missed }): StoredReceiver => [shape.keys, missed]) ?? VARIOUS;
  if (site instanceof ConcatSite) return site.types;
  if (site instanceof ConstructorSite) return VARIOUS;
  if (OPERATIONS[op].evidence !== 'met' || met === undefined) return null;
  return (met instanceof NativeFunction ? met.intrinsic : undefined) ?? VARIOUS;
}

export function storeFeedback(unit: Unit, { instructions }: Body): string {
  const stored: Stored = [
    unit.parameterTypes,
    instructions.map(({ op, seen }) => (op === Op.Loop ? 0 : seen)),
    instructions.map(({ flags }) => flags),
    instructions.map(detailOf),
  ];
  return JSON.stringify(stored);
}

function restoreReceivers(vm: Machine, at: Instruction, receivers: readonly StoredReceiver[]): void {
  const site = (at.site = new FieldSite(vm.heap.field((at.op === Op.GetField ? at.kc : at.kb) as string)));
  for (const [keys, missed] of receivers) {
    const shape = shapeNamed(vm, keys);
    if (shape !== undefined) site.recall(shape, missed);
  }
}

function restoreDetail(vm: Machine, at: Instruction, detail: NonNullable<Detail>): void {
  if (at.op === Op.GetField || at.op === Op.SetField) {
    if (detail === VARIOUS) at.flags |= Flag.SawStrangers;
    else restoreReceivers(vm, at, detail as StoredReceiver[]);
  } else if (at.op === Op.Concat) {
    at.site = new ConcatSite(detail as number[]);
  } else if (at.op === Op.NewTable) {
    constructorSite(vm, at);
  } else {
    at.met = vm.intrinsics.get(detail as string) ?? VARIOUS;
  }
}

export function restoreFeedback(unit: Unit, { instructions }: Body, text: string): void {
  const [parameterTypes, seen, flags, details]: Stored = JSON.parse(text);
  parameterTypes.forEach((types, index) => (unit.parameterTypes[index] |= types));
  for (let index = 0; index < instructions.length; index++) {
    const at = instructions[index];
    const detail = details[index];
    at.seen = seen[index];
    at.flags = flags[index];
    if (detail !== null) restoreDetail(unit.vm, at, detail);
  }
}
