/**
 * Runs the user's code as if it stood in a frame. It is compiled as the inner function of
 *
 *     local <the frame's variables that it mentions>; return function (...) <code> end
 *
 * and gets copies of those for its upvalues. The ones that it changes are written back.
 */
import { apply } from '../runtime/calls/calls';
import { execute } from '../runtime/control/host-calls';
import type { Completion } from '../runtime/control/host-calls';
import { instantiate, protoOrMessage } from '../runtime/control/loading';
import { Halt } from '../runtime/errors/faults';
import type { LuaFrame } from '../runtime/state/frames';
import { Box } from '../runtime/state/functions';
import type { LuaClosure } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { LuaTable } from '../values/table';
import type { LuaValue } from '../values/value';
import { localsOf, upvaluesOf } from './variables';
import type { Variable } from './variables';

const MOST_KEPT = 100;
const CHUNK_NAME = '=evaluation';

function visibleIn(frame: LuaFrame | undefined): Map<string, Variable> {
  const variables = frame === undefined ? [] : [...upvaluesOf(frame.closure), ...localsOf(frame)];
  return new Map(variables.map((variable) => [variable.name, variable]));
}

/** Where a frame's globals are. */
export function environmentIn(vm: Machine, frame: LuaFrame | undefined): LuaValue {
  if (frame === undefined || !vm.version.language.hasEnvironments)
    return visibleIn(frame).get('_ENV')?.value ?? vm.globals;
  return frame.closure.upvalue(frame.body.proto.upvalues.length - 1).value;
}

/** The value of a path such as `a.b.c`, read without metamethods. Nothing if it is no such path. */
export function peek(vm: Machine, frame: LuaFrame | undefined, path: string): [LuaValue] | undefined {
  if (!/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/.test(path)) return undefined;
  const names = path.split('.');
  const variable = visibleIn(frame).get(names[0]);
  let value = variable === undefined ? environmentIn(vm, frame) : variable.value;
  for (const name of names.slice(variable === undefined ? 0 : 1)) {
    if (!(value instanceof LuaTable)) return undefined;
    value = value.getString(name);
  }
  return [value];
}

export class Evaluator {
  /** By their whole text, for conditions that are tested again and again. */
  private readonly functions = new Map<string, LuaClosure | string>();

  /** @param timeLimit in milliseconds */
  constructor(
    private readonly vm: Machine,
    private readonly timeLimit: number,
  ) {}

  /** @param source a list of expressions or, failing that, statements */
  evaluate(frame: LuaFrame | undefined, source: string, allowsStatements: boolean): Completion {
    const { vm } = this;
    const visible = visibleIn(frame);
    const mentioned = [...new Set(source.match(/[A-Za-z_]\w*/g))].filter((name) => visible.has(name));
    let closure = this.functionOf(mentioned, `return ${source}`);
    if (typeof closure === 'string' && allowsStatements) {
      const statements = this.functionOf(mentioned, source);
      if (typeof statements !== 'string') closure = statements;
    }
    if (typeof closure === 'string') return { kind: 'error', value: closure };
    const copies = closure.unit.proto.upvalues.map(({ name }, index) => {
      const variable = visible.get(name as string);
      const box = new Box(variable === undefined ? environmentIn(vm, frame) : variable.value);
      closure.setUpvalue(index, box);
      return { variable, box };
    });
    const completion = this.run(closure, frame?.varargs ?? []);
    for (const { variable, box } of copies) if (!Object.is(box.value, variable?.value)) variable?.assign(box.value);
    return completion;
  }

  private functionOf(names: readonly string[], code: string): LuaClosure | string {
    // In 5.1, `...` would declare `arg`.
    const parameters = code.includes('...') ? '...' : '';
    const source = `${names.map((name) => `local ${name};`).join('')} return function (${parameters}) ${code}\nend`;
    if (this.functions.size >= MOST_KEPT) this.functions.clear();
    if (!this.functions.has(source)) {
      // Alone first, so that the code cannot close the function around it.
      const alone = protoOrMessage(this.vm, code, CHUNK_NAME);
      const outer = typeof alone === 'string' ? alone : protoOrMessage(this.vm, source, CHUNK_NAME);
      const closure = typeof outer === 'string' ? outer : instantiate(this.vm, outer.protos[0], undefined);
      if (typeof closure !== 'string') this.vm.engine.forgetUpvalues(closure);
      this.functions.set(source, closure);
    }
    return this.functions.get(source) as LuaClosure | string;
  }

  private run(closure: LuaClosure, args: readonly LuaValue[]): Completion {
    const { vm, timeLimit } = this;
    const { monitor, thread } = vm;
    const { hooksPaused } = thread;
    const deadline = Date.now() + timeLimit;
    vm.monitor = () => {
      if (Date.now() > deadline) throw new Halt(`evaluation was stopped after ${timeLimit / 1000} s`);
    };
    thread.hooksPaused = true;
    try {
      return execute(vm, () => apply(vm, closure, args));
    } finally {
      vm.monitor = monitor;
      thread.hooksPaused = hooksPaused;
      vm.switchTo(thread);
    }
  }
}
