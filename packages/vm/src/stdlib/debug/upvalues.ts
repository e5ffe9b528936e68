/** The debug functions for upvalues. */
import { checkAny, checkFunction, checkIndex } from '../../runtime/calls/arguments';
import { native, variadic } from '../../runtime/calls/natives';
import { argumentError } from '../../runtime/errors/faults';
import { LuaClosure } from '../../runtime/state/functions';
import type { LuaFunction, NativeFunction } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { LightUserdata } from '../../values/userdata';
import type { LuaValue } from '../../values/value';
import { withFrames } from './target';

interface Upvalue {
  readonly owner: LuaFunction;
  readonly index: number;
  readonly name: string;
}

/** The upvalue that a function at `position` and the number after it name. */
function find(vm: Machine, subject: LuaValue, number: LuaValue, position: number): Upvalue | undefined {
  const index = checkIndex(number, position + 1) - 1;
  const owner = checkFunction(subject, position);
  const { hasEnvironments } = vm.version.language;
  if (!(owner instanceof LuaClosure))
    return index in owner.upvalues && !hasEnvironments ? { owner, index, name: '' } : undefined;
  const description = owner.unit.proto.upvalues[index];
  if (hasEnvironments && description?.name === undefined) return undefined;
  return description && { owner, index, name: description.name ?? vm.version.names.upvalue };
}

function check(vm: Machine, subject: LuaValue, number: LuaValue, position: number): Upvalue {
  const upvalue = find(vm, subject, number, position);
  if (upvalue === undefined) throw argumentError(position + 1, 'invalid upvalue index');
  return upvalue;
}

export function upvalueFunctions(vm: Machine): Record<string, NativeFunction> {
  const identities = new WeakMap<object, LightUserdata[]>();

  function identity({ owner, index }: Upvalue): LightUserdata {
    const [home, place] = owner instanceof LuaClosure ? [owner.upvalue(index), 0] : [owner, index];
    if (!identities.has(home)) identities.set(home, []);
    return ((identities.get(home) as LightUserdata[])[place] ??= new LightUserdata());
  }

  return {
    getupvalue: native(vm, (subject, number) => {
      const upvalue = find(vm, subject, number, 1);
      if (upvalue === undefined) return vm.none();
      const { owner, index, name } = upvalue;
      return vm.pair(name, owner instanceof LuaClosure ? owner.upvalue(index).value : owner.upvalues[index]);
    }),
    setupvalue: variadic(vm, (args) => {
      const value = checkAny(args, 3);
      const upvalue = find(vm, args[0], args[1], 1);
      if (upvalue === undefined) return vm.none();
      const { owner, index, name } = upvalue;
      return withFrames(vm, () => {
        if (owner instanceof LuaClosure) {
          vm.engine.forgetConstant(owner.upvalue(index));
          owner.upvalue(index).value = value;
        } else {
          owner.upvalues[index] = value;
        }
        return name;
      });
    }),
    upvalueid: native(vm, (subject, number) => {
      const upvalue = (vm.version.debug.upvalueidChecksIndex ? check : find)(vm, subject, number, 1);
      return upvalue && identity(upvalue);
    }),
    upvaluejoin: native(vm, (first, firstNumber, second, secondNumber) => {
      const target = check(vm, first, firstNumber, 1);
      const source = check(vm, second, secondNumber, 3);
      if (!(first instanceof LuaClosure)) throw argumentError(1, 'Lua function expected');
      if (!(second instanceof LuaClosure)) throw argumentError(3, 'Lua function expected');
      return withFrames(vm, () => {
        const box = second.upvalue(source.index);
        vm.engine.forgetConstant(box);
        vm.engine.forgetUpvalues(first);
        first.setUpvalue(target.index, box);
        return vm.none();
      });
    }),
  };
}
