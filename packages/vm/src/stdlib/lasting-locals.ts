/**
 * Top-level locals that last from one chunk to the next, for a REPL. A chunk is compiled as the inner function of
 *
 *     local <earlier locals>; return function (...) <chunk>; return function () <new locals> end, <new constants> end
 *
 * and run alone, with the earlier variables as its upvalues. Its results then hold the new ones. Closures of
 * different chunks share variables, just as if the chunks were one.
 */
import type { Proto } from '../bytecode/proto';
import { instantiate, protoOrMessage } from '../runtime/control/loading';
import { Box, LuaClosure } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import type { LuaValue } from '../values/value';

interface Variable {
  readonly box: Box;
  readonly isConstant: boolean;
}

export interface Entry {
  readonly chunk: LuaClosure;
  /** Takes note of the chunk's locals once it has run, and gives the results that are its own. */
  finish(results: LuaValue[]): LuaValue[];
}

const NAME = /[A-Za-z_]\w*/g;
const NAME_WITH_ATTRIBUTE = /[A-Za-z_]\w*(?=\s*<\s*(?:const|close)\s*>)/g;

export class LastingLocals {
  private readonly variables = new Map<string, Variable>();

  constructor(
    private readonly vm: Machine,
    private readonly chunkName: string,
  ) {
    vm.collector.roots.add(() => this.values().values());
  }

  values(): Map<string, LuaValue> {
    return new Map([...this.variables].map(([name, { box }]) => [name, box.value]));
  }

  private compile(source: string): Proto | string {
    return protoOrMessage(this.vm, source, this.chunkName);
  }

  /** Compiles source text, or gives its syntax error. */
  load(source: string): Entry | string {
    const alone = this.compile(source);
    if (typeof alone === 'string') return alone;
    // The compiler leaves no trace of some constants, but it does refuse an assignment to one.
    const constants = [...new Set(source.match(NAME_WITH_ATTRIBUTE))].filter((name) =>
      `${this.compile(`${source}\n;${name} = nil`)}`.includes('const variable'),
    );
    const lasting = alone.locals.filter(({ name, endPc }) => endPc === alone.code.length && !constants.includes(name));
    // Assigning each variable keeps the JIT from taking it for a constant.
    const handOver = [`function () ${lasting.map(({ name }) => `${name} = ${name};`).join(' ')} end`, ...constants];
    const keeping = lasting.length + constants.length > 0 && this.wrap(source, `return ${handOver.join()}`);
    // A chunk that ends in a `return` of its own keeps nothing.
    const keeps = typeof keeping === 'object';
    const proto = keeps ? keeping : this.wrap(source, '');
    if (typeof proto === 'string') return proto;
    const carrier = keeps ? proto.protos.at(-1) : undefined;
    return { chunk: this.close(proto), finish: (results) => this.keep(carrier, constants, results) };
  }

  private wrap(source: string, ending: string): Proto | string {
    const mentioned = new Set(source.match(NAME)).add('_ENV');
    const declarations = [...this.variables]
      .filter(([name]) => mentioned.has(name))
      .map(([name, { isConstant }]) => (isConstant ? `local ${name} <const> = ...;` : `local ${name};`));
    const outer = this.compile(`${declarations.join('')} return function (...) ${source}\n${ending} end`);
    return typeof outer === 'string' ? outer : { ...outer.protos[0], lineDefined: 0, lastLineDefined: 0 };
  }

  private close(proto: Proto): LuaClosure {
    const closure = instantiate(this.vm, proto, undefined);
    proto.upvalues.forEach(({ name }, index) => {
      closure.setUpvalue(index, this.variables.get(name as string)?.box ?? new Box(this.vm.globals));
    });
    return closure;
  }

  private keep(carrier: Proto | undefined, constants: readonly string[], results: LuaValue[]): LuaValue[] {
    const [closure, ...values] = results;
    if (!(closure instanceof LuaClosure) || closure.unit.proto !== carrier) return results;
    carrier.upvalues.forEach(({ name }, index) => {
      if (name !== undefined) this.variables.set(name, { box: closure.upvalue(index), isConstant: false });
    });
    constants.forEach((name, index) => this.variables.set(name, { box: new Box(values[index]), isConstant: true }));
    return [];
  }
}
