/** C functions as Lua values, and the reverse. */
import { Size } from '@perilune/vm/vocabulary';
import type { LuaValue, NativeFunction, Outcome } from '@perilune/vm/vocabulary';
import { addon } from './addon';
import type { Bridge } from './bridge';
import { Call } from './call';
import { Entry } from './layout';
import { runtime } from './runtime';
import type { Stack } from './stack';

export class Functions {
  /** The hook of every thread that has a C hook. */
  readonly hook: NativeFunction;
  /** The functions that are written in JavaScript and have been given a pointer. */
  readonly adopted: NativeFunction[] = [];
  private readonly addresses = new WeakMap<NativeFunction, number>();
  /** Those without upvalues, which from 5.2 on are equal when their pointers are. */
  private readonly light = new Map<number, NativeFunction>();
  /** What has been finalized since the last collection. Another finalizer may yet use its memory. */
  private finalized: LuaValue[] = [];
  private collections = 0;

  constructor(private readonly bridge: Bridge) {
    this.hook = this.make(addon.hookFunction(), []);
    bridge.vm.collector.roots.add(() => [...this.light.values(), ...this.adopted]);
  }

  make(address: number, upvalues: LuaValue[]): NativeFunction {
    const { vm } = this.bridge;
    const isLight = upvalues.length === 0 && !vm.version.language.hasEnvironments;
    const known = isLight ? this.light.get(address) : undefined;
    if (known !== undefined) return known;
    const made: NativeFunction = runtime.variadic(vm, (args) => this.call(made, address, args));
    // Each wait of the call says for itself whether it can be yielded across.
    made.yieldable = true;
    made.upvalues = upvalues;
    vm.heap.allocate(Size.Native + upvalues.length * Size.Element);
    this.addresses.set(made, address);
    if (isLight) this.light.set(address, made);
    return made;
  }

  private call(callee: NativeFunction, address: number, args: readonly LuaValue[]): Outcome {
    const { bridge } = this;
    if (bridge.vm.collector.finalizing) this.keepFinalized(args[0]);
    const stack = bridge.stackFor(callee);
    stack.pushAll(args);
    return new Call(stack).run(Entry.Function, address);
  }

  private keepFinalized(object: LuaValue): void {
    const { collections } = this.bridge.vm.collector;
    if (collections !== this.collections) this.finalized = [];
    this.collections = collections;
    if (this.finalized.at(-1) !== object) this.finalized.push(object);
  }

  /** Runs a `lua_Reader` to its end, with the stack of the function that gave it. */
  read(stack: Stack, reader: number): Outcome {
    return new Call(stack).run(Entry.Reader, reader);
  }

  /** A function's pointer, or the complement of its place among the adopted, or 0 if they would be too many. */
  pointerTo(callee: NativeFunction, mostAdopted: number): number {
    const { adopted } = this;
    const address = this.addresses.get(callee);
    if (address !== undefined) return address;
    if (!adopted.includes(callee) && adopted.length < mostAdopted) adopted.push(callee);
    return ~adopted.indexOf(callee);
  }
}
