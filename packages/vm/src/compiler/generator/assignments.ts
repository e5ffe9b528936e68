import { Kind, type Expression, type Item, type Mark, type Upvalue } from '../tree/expressions';
import { Attribute, type Variable } from '../tree/scopes';
import type { Assignment, FunctionStatement, Local, Target } from '../tree/statements';
import { pushValues } from './calls';
import { passIdleGuards } from './conditions';
import type { Operand, Place } from './format';
import type { Generator } from './generator';

/** A target whose table and key, if it has them, are evaluated. */
type Destination = Variable | Upvalue | (Place & { readonly kind?: undefined });

export function generateLocal(generator: Generator, { variables, values, end }: Local): void {
  if (variables[variables.length - 1].constant === undefined) pushValues(generator, values, variables.length, end);
  else passIdleGuards(generator, pushAllButLast(generator, values as Item));

  let closing: Variable | undefined;
  for (let index = 0; index < variables.length; index++) {
    const variable = variables[index];
    if (variable.constant === undefined) generator.declare(variable, end);
    if (variable.attribute === Attribute.Close) closing = variable;
  }
  if (closing !== undefined) generator.format.markToClose?.(generator, closing.register, end);
}

function pushAllButLast(generator: Generator, item: Item): Expression {
  for (; item.next !== undefined; item = item.next) generator.push(item.value, item.mark);
  return item.value;
}

function destinationOf(generator: Generator, target: Target): Destination {
  return target.kind === Kind.Index ? generator.format.place(generator, target) : target;
}

/** The instruction that stores a value. Only a place takes one that is not in a register. */
function storeInstruction({ format }: Generator, destination: Destination, value: Operand): number {
  switch (destination.kind) {
    case Kind.Local:
      return format.encode(format.opcodes.move, destination.register, value, 0);
    case Kind.Upvalue:
      return format.encode(format.opcodes.setUpvalue, value, destination.index, 0);
    case undefined:
      return format.set(destination, value);
  }
}

function assign(generator: Generator, destination: Destination, value: Expression, mark: Mark): void {
  if (destination.kind === Kind.Local) return generator.into(value, destination.register, mark);
  const isPlace = destination.kind === undefined && !destination.takesRegister;
  const operand = isPlace ? generator.format.operand(generator, value, mark) : generator.toRegister(value, mark);
  generator.code.emit(storeInstruction(generator, destination, operand), mark);
}

export function generateFunctionStatement(generator: Generator, { target, value, position }: FunctionStatement): void {
  assign(generator, destinationOf(generator, target), value, value.end);
  generator.code.moveLastTo(position);
}

/** Evaluates the targets and then the values from left to right, and stores from right to left. */
export function generateAssignment(generator: Generator, { targets, values, end }: Assignment): void {
  if (targets !== undefined && targets.next === undefined && values.next === undefined) {
    return assign(generator, destinationOf(generator, targets.value), values.value, end);
  }
  const destinations: Destination[] = [];
  for (let item = targets; item !== undefined; item = item.next) {
    if (item.value.kind !== Kind.Index) preserve(generator, item.value, destinations, item.mark);
    destinations.push(destinationOf(generator, item.value));
  }

  let valueCount = 0;
  for (let item: Item | undefined = values; item !== undefined; item = item.next) valueCount++;
  const first = generator.top;
  // With a value for each target, the last need not wait in a register.
  if (valueCount !== destinations.length) pushValues(generator, values, destinations.length, end);
  else assign(generator, destinations.pop() as Destination, pushAllButLast(generator, values), end);
  for (let index = destinations.length - 1; index >= 0; index--) {
    generator.code.emit(storeInstruction(generator, destinations[index], first + index), end);
  }
}

/** In `t[i], i = ...`, the variable changes first. So the places before it that use it are given a copy. */
function preserve(generator: Generator, variable: Variable | Upvalue, earlier: Destination[], mark: Mark): void {
  const isUpvalue = variable.kind === Kind.Upvalue;
  const index = isUpvalue ? variable.index : variable.register;
  let copy: number | undefined;
  for (const place of earlier) {
    if (place.kind !== undefined) continue;
    if (place.isUpvalue === isUpvalue && place.table === index) {
      place.isUpvalue = false;
      place.table = copy ??= generator.push(variable, mark);
    }
    if (!isUpvalue && place.key === index) place.key = copy ??= generator.push(variable, mark);
  }
}
