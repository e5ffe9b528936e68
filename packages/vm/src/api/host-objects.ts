/** The host's objects as userdata. Lua reaches nothing of an object but what its type defines. */
import { encode } from '../host/text';
import { argumentTypeError } from '../runtime/errors/faults';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import { setMetatable } from '../runtime/state/metatables';
import { Size } from '../values/heap';
import type { LuaTable } from '../values/table';
import { LuaUserdata } from '../values/userdata';
import type { LuaValue } from '../values/value';
import { HostObject } from './markers';
import type { State } from './state';
import { OWN_EVENTS } from './types';
import type { HostFunction, Method, UserdataType } from './types';

type AnyType = UserdataType<never>;

/** One type in one state. */
class Binding {
  private readonly metatable: LuaTable;
  private readonly methods: LuaTable;
  /** An object is one userdata, until that is finalized. */
  private readonly instances = new WeakMap<object, LuaUserdata>();

  constructor(
    private readonly state: State,
    private readonly type: AnyType,
  ) {
    this.methods = state.vm.newDictionary();
    for (const [name, method] of Object.entries(type.methods ?? {})) {
      this.methods.setString(encode(name), this.bind(method));
    }
    this.metatable = state.vm.newDictionary();
    this.metatable.setString('__name', encode(type.name));
    // With the metatable in hand, a script could call `__gc` on an object that is still in use.
    this.metatable.setString('__metatable', encode(type.name));
    this.metatable.setString('__index', this.methods);
    for (const [event, handler] of Object.entries(type)) {
      if (typeof handler === 'function') this.metatable.setString(event, this.metamethod(event, handler));
    }
  }

  userdataOf(wrapped: HostObject): LuaUserdata {
    let userdata = this.instances.get(wrapped.object);
    if (userdata === undefined) {
      userdata = new LuaUserdata(wrapped, [undefined]);
      this.state.vm.heap.allocate(Size.Userdata);
      setMetatable(this.state.vm, userdata, this.metatable);
      this.instances.set(wrapped.object, userdata);
    }
    return userdata;
  }

  private metamethod(event: string, handler: Method<never>): NativeFunction {
    const { functions } = this.state;
    if (event === '__index') return functions.define((args) => this.methods.get(args[1]) ?? this.invoke(handler, args));
    if (event === '__gc') {
      return functions.define((args) => {
        this.instances.delete(this.selfOf(args[0]));
        return this.invoke(handler, args);
      });
    }
    const takesSelf = (OWN_EVENTS as readonly string[]).includes(event);
    return takesSelf ? this.bind(handler) : functions.nativeOf(handler as HostFunction);
  }

  private bind(method: Method<never>): NativeFunction {
    return this.state.functions.define((args) => this.invoke(method, args));
  }

  private invoke(method: Method<never>, args: readonly LuaValue[]): Outcome {
    const self = this.selfOf(args[0]) as never;
    return this.state.functions.invoke(() => method(self, ...this.state.allToHost(args.slice(1))));
  }

  private selfOf(value: LuaValue): object {
    const payload: unknown = value instanceof LuaUserdata ? value.payload : undefined;
    if (payload instanceof HostObject && payload.type === this.type) return payload.object as object;
    throw argumentTypeError(1, encode(this.type.name));
  }
}

export class HostObjects {
  private readonly bindings = new WeakMap<AnyType, Binding>();

  constructor(private readonly state: State) {}

  userdataOf(wrapped: HostObject): LuaUserdata {
    let binding = this.bindings.get(wrapped.type);
    if (binding === undefined) this.bindings.set(wrapped.type, (binding = new Binding(this.state, wrapped.type)));
    return binding.userdataOf(wrapped);
  }
}
