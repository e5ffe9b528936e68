/** The host's objects as userdata. Lua reaches nothing of an object but what its type defines. */
import { encode } from '../host/text';
import { argumentTypeError } from '../runtime/errors/faults';
import type { NativeFunction, Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { setMetatable } from '../runtime/state/metatables';
import { Size } from '../values/heap';
import type { LuaTable } from '../values/table';
import { LuaUserdata } from '../values/userdata';
import type { LuaValue } from '../values/value';
import type { Reader } from './handles';
import type { HostFunctions } from './host-functions';
import { HostObject, Instance, OWN_EVENTS } from './inputs';
import type { HostFunction, Method, UserdataType } from './inputs';

type AnyType = UserdataType<never>;

/** One type in one state. */
class Binding {
  private readonly metatable: LuaTable;
  private readonly methods: LuaTable;
  /** An object is one userdata, until that is finalized. */
  private readonly instances = new WeakMap<object, LuaUserdata>();

  constructor(
    private readonly vm: Machine,
    private readonly functions: HostFunctions,
    private readonly type: AnyType,
    private readonly read: Reader | undefined,
  ) {
    this.methods = vm.newDictionary();
    for (const [name, method] of Object.entries(type.methods ?? {})) {
      this.methods.setString(encode(name), this.bind(method));
    }
    this.metatable = vm.newDictionary();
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
      this.vm.heap.allocate(Size.Userdata);
      setMetatable(this.vm, userdata, this.metatable);
      this.instances.set(wrapped.object, userdata);
    }
    return userdata;
  }

  private metamethod(event: string, handler: Method<never>): LuaValue {
    const { functions } = this;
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
    return this.functions.define((args) => this.invoke(method, args));
  }

  private invoke(method: Method<never>, args: readonly LuaValue[]): Outcome {
    const self = this.selfOf(args[0]) as never;
    return this.functions.invoke(args.slice(1), (values) => method(self, ...values), this.read);
  }

  private selfOf(value: LuaValue): object {
    const payload: unknown = value instanceof LuaUserdata ? value.payload : undefined;
    if (payload instanceof HostObject && payload.type === this.type) return payload.object as object;
    throw argumentTypeError(1, encode(this.type.name));
  }
}

export class HostObjects {
  private readonly bindings = new WeakMap<AnyType, Binding>();

  /** @param readerOfClasses gives the way in which the members of exposed classes take their arguments */
  constructor(
    private readonly vm: Machine,
    private readonly functions: HostFunctions,
    private readonly readerOfClasses: () => Reader,
  ) {}

  userdataOf(wrapped: HostObject): LuaUserdata {
    let binding = this.bindings.get(wrapped.type);
    if (binding === undefined) {
      const read = wrapped instanceof Instance ? this.readerOfClasses() : undefined;
      this.bindings.set(wrapped.type, (binding = new Binding(this.vm, this.functions, wrapped.type, read)));
    }
    return binding.userdataOf(wrapped);
  }
}
