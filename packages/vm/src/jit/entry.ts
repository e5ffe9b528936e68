/** The start of compiled code: takes the registers from the arguments or from a frame, and unboxes them. */
import { Flag, Op } from '../code/instruction';
import { bit, registersOf } from '../code/masks';
import { only, Type } from '../code/types';
import { isInteger } from '../values/value';
import type { Emitter } from './emitter';
import { ANY, constant, NIL, RUN, typed } from './facts';
import type { Fact } from './facts';
import { whole } from './held';
import type { Held } from './held';
import { guardUnboxed, wantsUnboxed } from './unboxing';

/** The register that holds an open-ended run on entry, if any. */
function runRegister({ at }: Emitter): number {
  let consumer = at;
  while ([Op.Cover, Op.Line, Op.LoadBox, Op.CloseValue].includes(consumer.op)) consumer = consumer.next;
  if ((consumer.flags & Flag.Open) === 0) return -1;
  return consumer.op === Op.Return ? consumer.a + consumer.b - 1 : consumer.a + consumer.b;
}

/** Takes one register for what it has been so far, behind a guard. Numbers are unboxed if they are computed with. */
function specialise(e: Emitter, register: number, types: number, isStep: boolean): Held | undefined {
  const variable = `r${register}`;
  const sample = e.job.entryValues?.[register];
  const known = (fact: Fact, failure: string): Held => (e.guard(failure), whole(variable, fact));
  if (isStep && isInteger(sample) && typeof sample === 'number')
    return known(constant(sample), `${variable}!==${e.literal(sample)}`);
  if (wantsUnboxed(e, register, types, e.at)) return guardUnboxed(e, variable, types);
  if (!e.job.region.fromFrame) return undefined;
  if (types === Type.Int32) return guardUnboxed(e, variable, types);
  if (types === Type.Nil) return known(NIL, `${variable}!==undefined`);
  return only(types, Type.Table)
    ? known(typed(Type.Table), `${variable}===undefined||${variable}.shape===undefined`)
    : undefined;
}

export function emitEntry(e: Emitter): void {
  const { region, entryTypes, speculates } = e.job;
  const { proto, instructions } = e.body;
  e.begin(region.entry);
  let registers = registersOf(e.live[region.entry.index]);
  if (region.fromFrame) {
    const { read, written } = region.touched();
    e.written = written;
    registers = registers.filter((register) => (read | written) & bit(register));
    const loads = registers.map((register) => `${e.variable(`r${register}`)}=frame.registers[${register}];`);
    if (proto.isVararg) loads.push(`${e.variable('varargs')}=frame.varargs;`);
    if (e.job.hook !== undefined) loads.push(`${e.variable('hook')}=vm.thread.hook;`);
    e.effect(loads.join(''));
    for (const register of registers) e.facts[register] = ANY;
  } else {
    for (const register of registers) e.facts[register] = NIL;
    registers = Array.from({ length: proto.parameterCount }, (_, register) => register);
    for (const register of registers) e.facts[register] = ANY;
  }
  e.openEntryExit(registers);
  const run = region.fromFrame ? runRegister(e) : -1;
  const steps = new Set(instructions.filter(({ op }) => op === Op.ForLoop).map(({ a }) => a + 2));
  const taken = registers.map((register) => {
    if (register === run) return whole(`${e.use('isArray')}(r${run})?r${run}:[r${run}]`, RUN);
    return speculates ? specialise(e, register, entryTypes[register] ?? 0, steps.has(register)) : undefined;
  });
  e.flush();
  taken.forEach((number, place) => number !== undefined && e.assign(registers[place], number));
  e.jump(region.entry);
}
