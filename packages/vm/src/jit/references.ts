/**
 * Names for what portable code refers to, which hold in any state that has loaded the same chunk. Tables, closures and
 * boxes have none, and so portable code is never given one.
 */
import { intern } from '../bytecode/intern';
import { Instruction } from '../code/instruction';
import { hasSignBit } from '../numbers/float-bits';
import { NativeFunction } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { Unit } from '../runtime/state/unit';
import { Field, Shape } from '../values/shape';
import { float, LuaFloat } from '../values/value';
import { SafePoint } from './safe-point';
import { SUPPORT } from './support';
import type { SupportName } from './support';

/** A support function is its name alone. */
export type Reference =
  | SupportName
  | [kind: 'shape', keys: readonly string[], hasCells: boolean]
  | [kind: 'field' | 'native' | 'doubles' | 'integer', name: string]
  | [kind: 'child' | 'instruction' | 'safe point' | 'constant', number: number]
  | [kind: 'float', sign: number, magnitude: string]
  | [kind: 'plain', value?: string | number | boolean];

/** Thrown for a name that stands for nothing in this state, such as a function of a library that is not open. */
export class MissingReference {}

let supportNames: Map<unknown, SupportName> | undefined;

function nameOfFloat(value: number): Reference {
  return ['float', hasSignBit(value) ? -1 : 1, `${Math.abs(value)}`];
}

function nameOfFunction({ vm }: Unit, implementation: unknown): Reference {
  supportNames ??= new Map(Object.entries(SUPPORT).map(([name, value]) => [value, name as SupportName]));
  const support = supportNames.get(implementation);
  if (support !== undefined) return support;
  for (const [name, { onDoubles }] of vm.intrinsics) if (onDoubles === implementation) return ['doubles', name];
  throw new MissingReference();
}

export function nameOf(unit: Unit, thing: unknown): Reference {
  if (thing instanceof Shape) return ['shape', thing.keys, thing.hasCells];
  if (thing instanceof Field) return ['field', thing.name];
  if (thing instanceof NativeFunction && thing.intrinsic !== undefined) return ['native', thing.intrinsic];
  if (thing instanceof Unit) return ['child', thing.place];
  if (thing instanceof Instruction) return ['instruction', thing.index];
  if (thing instanceof SafePoint) return ['safe point', thing.spent];
  if (thing instanceof LuaFloat) return nameOfFloat(thing.value);
  if (typeof thing === 'bigint') return ['integer', `${thing}`];
  if (typeof thing === 'number') return Number.isFinite(thing) ? ['plain', thing] : nameOfFloat(thing);
  if (typeof thing === 'string' && unit.proto.constants.includes(thing))
    return ['constant', unit.proto.constants.indexOf(thing)];
  if (typeof thing === 'boolean') return ['plain', thing];
  return thing === undefined ? ['plain'] : nameOfFunction(unit, thing);
}

export function shapeNamed({ heap }: Machine, keys: readonly string[]): Shape | undefined {
  let shape: Shape | undefined = heap.emptyShape;
  for (let index = 0; index < keys.length; index++) shape = shape?.extended(intern(keys[index]), false)?.base;
  return shape;
}

function present<Thing>(thing: Thing | undefined): Thing {
  if (thing === undefined) throw new MissingReference();
  return thing;
}

export function thingNamed(unit: Unit, reference: Reference, linker: Linker): unknown {
  const { vm } = unit;
  if (typeof reference === 'string') return SUPPORT[reference];
  switch (reference[0]) {
    case 'shape': {
      const shape = present(shapeNamed(vm, reference[1]));
      return reference[2] ? shape.withCells() : shape;
    }
    case 'field':
      return vm.heap.field(intern(reference[1]));
    case 'native':
      return present(vm.intrinsics.get(reference[1]));
    case 'doubles':
      return present(vm.intrinsics.get(reference[1])).onDoubles;
    case 'integer':
      return BigInt(reference[1]);
    case 'child':
      return unit.child(reference[1]);
    case 'instruction':
      return linker.instruction(reference[1]);
    case 'safe point':
      return linker.safePoint(reference[1]);
    case 'constant':
      return present(unit.proto.constants[reference[1]]);
    case 'float':
      return float(reference[1] < 0 ? -Number(reference[2]) : Number(reference[2]));
    case 'plain':
      return reference[1];
  }
}

export interface Linker {
  instruction(index: number): Instruction;
  safePoint(spent: number): SafePoint;
}
