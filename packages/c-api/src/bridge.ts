/** One state's side of the C API. */
import { Size } from '@perilune/vm/vocabulary';
import type {
  CLibraries,
  Host,
  LuaTable,
  LuaThread,
  LuaUserdata,
  Machine,
  NativeFunction,
  Streams,
  Task,
} from '@perilune/vm/vocabulary';
import { shareFile } from './files';
import { Functions } from './functions';
import { Holdings } from './holdings';
import { Arena } from './memory';
import type { Block } from './memory';
import { runtime } from './runtime';
import { misuse, Stack } from './stack';
import { CThread } from './thread';
import { interfaceOf } from './versions';
import type { Interface } from './versions';

const MOST_SPARE_STACKS = 32;

export class Bridge {
  readonly interface: Interface;
  readonly holdings: Holdings;
  readonly functions: Functions;
  readonly streams: Streams;
  readonly main: CThread;
  /** For userdata. */
  readonly arena = new Arena();
  /** The thread that called C last. */
  private latest: CThread;
  private readonly spareStacks: Stack[] = [];
  /** The other threads whose stacks C has used since a function last returned. */
  private readonly touched = new Set<CThread>();
  /** From threads to the anchors of their own stacks. Its keys are weak. */
  private anchors: LuaTable | undefined = undefined;

  /** @param librariesOf gives a state that C has made its way to C libraries */
  constructor(
    readonly vm: Machine,
    readonly host: Host,
    private readonly librariesOf: (bridge: Bridge) => CLibraries,
    family = new Map<number, CThread>(),
  ) {
    this.interface = interfaceOf(vm);
    this.holdings = new Holdings(vm, family);
    this.functions = new Functions(this);
    this.streams = runtime.streamsOf(vm, host);
    this.latest = this.main = new CThread(this, vm.mainThread, undefined);
    this.holdings.addThread(this.main);
    vm.collector.roots.add(() => [this.anchors]);
    const { sampler } = vm.observers;
    vm.observers.sampler = () => this.due() ?? sampler?.();
  }

  /** The work for a safe point. A signal handler may have set a hook while Lua was running. */
  private due(): Task | undefined {
    if (this.main.changedHook !== 0) return this.applyHooks();
    return this.holdings.wantsCollection ? this.vm.collector.collect() : undefined;
  }

  threadOf(thread: LuaThread): CThread {
    let known = this.holdings.threads.get(thread);
    if (known === undefined) this.holdings.addThread((known = new CThread(this, thread, this.main)));
    return known;
  }

  threadWithId(id: number): CThread {
    const thread = this.holdings.family.get(id);
    if (thread === undefined) throw misuse('used a thread that has been collected, or is of another state');
    return thread;
  }

  /** An empty stack for a call on the running thread. */
  stackFor(callee: NativeFunction): Stack {
    const { thread } = this.vm;
    if (this.latest.thread !== thread) this.latest = this.threadOf(thread);
    if (this.latest.hook !== thread.hook) this.latest.describeHook();
    const stack = this.spareStacks.pop() ?? new Stack(this);
    stack.thread = this.latest;
    stack.callee = callee;
    return stack;
  }

  /** Takes back the stack of a call that has ended. */
  retire(stack: Stack): void {
    stack.clear();
    if (stack.isModest && this.spareStacks.length < MOST_SPARE_STACKS) this.spareStacks.push(stack);
    if (this.touched.size === 0) return;
    for (const thread of this.touched) thread.settleStatus();
    this.touched.clear();
  }

  touch(thread: CThread): void {
    if (thread.isActive) return;
    // A function that never returns, such as an event loop, may go through any number.
    if (this.touched.size > MOST_SPARE_STACKS) this.touched.delete(this.touched.values().next().value as CThread);
    this.touched.add(thread);
  }

  /** Has a thread keep the values of its own stack alive. */
  anchor(stack: Stack): void {
    const { vm } = this;
    if (this.anchors === undefined) {
      const metatable = vm.newTable();
      metatable.setString('__mode', 'k');
      runtime.setMetatable(vm, (this.anchors = vm.newTable()), metatable);
    }
    this.anchors.set(stack.thread.thread, stack.anchor[0]);
    vm.heap.allocate(Size.Thread);
  }

  /** The bytes that C is to see for a userdata. One that JavaScript has made has none to speak of. */
  memoryOf(userdata: LuaUserdata): Block {
    if (userdata.payload instanceof runtime.Stream) shareFile(this, userdata, userdata.payload);
    return (userdata.memory ??= this.arena.allocate(0)) as Block;
  }

  *applyHooks(): Task {
    const { vm, main, holdings } = this;
    yield runtime.exposeFrames(vm);
    const one = holdings.family.get(main.changedHook);
    main.forgetChangedHook();
    for (const thread of one === undefined ? holdings.threads.values() : [one]) thread.applyHook();
    vm.switchTo(vm.thread);
    return undefined;
  }

  /** For `luaL_newstate`. */
  newState(): Bridge {
    const vm = runtime.createMachine({ version: this.vm.version.name });
    runtime.guardHeap(vm);
    vm.monitor = this.vm.monitor;
    const bridge = new Bridge(vm, this.host, this.librariesOf, this.holdings.family);
    runtime.provideCLibraries(vm, () => this.librariesOf(bridge));
    return bridge;
  }
}
