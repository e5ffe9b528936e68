/** A thread as C sees it: a `lua_State`, which points to the stack of its innermost C function, or else to its own. */
import { Status } from '@perilune/vm/vocabulary';
import type { Hook, LuaThread, LuaValue } from '@perilune/vm/vocabulary';
import { addon } from './addon';
import type { Bridge } from './bridge';
import { readAddress, StateField, writeInteger } from './layout';
import { Arena } from './memory';
import { Stack } from './stack';

/** The words before a `lua_State`. It stays aligned. */
const LEAD = 4;

const enum Mask {
  Call = 1,
  Return = 2,
  Line = 4,
  Count = 8,
}

const arena = new Arena();
let lastId = 0;
let emptyStack: number | undefined;

export class CThread {
  readonly id = (lastId = (lastId % 0x7fffffff) + 1);
  readonly address: number;
  isSeen = true;
  /** How often it has been resumed since `watchResumptions`. */
  resumptions = 0;
  shown: Stack | undefined = undefined;
  /** The hook that the `lua_State` describes. */
  hook: Hook | undefined = undefined;
  private luaHook: Hook | undefined = undefined;
  private own: Stack | undefined = undefined;
  private isWatched = false;
  private readonly words: Int32Array;

  /** @param main nothing if this is the main thread */
  constructor(
    readonly bridge: Bridge,
    readonly thread: LuaThread,
    main: CThread | undefined,
  ) {
    const block = arena.allocate((LEAD + StateField.Words) * 4);
    const words = (this.words = block.words());
    this.address = block.address + LEAD * 4;
    writeInteger(words, LEAD + StateField.Stack, (emptyStack ??= addon.emptyStack()));
    writeInteger(words, LEAD + StateField.Main, (main ?? this).address);
    words[LEAD + StateField.Id] = this.id;
    words[LEAD + StateField.Version] = bridge.interface.number;
    words[LEAD + StateField.RegistryIndex] = bridge.interface.registryIndex;
    if (main !== undefined)
      words.set(main.words.subarray(LEAD + StateField.ExtraSpace, LEAD), LEAD + StateField.ExtraSpace);
  }

  get isActive(): boolean {
    const { status } = this.thread;
    return status === Status.Running || status === Status.Normal;
  }

  /** The stack that C has in sight. */
  get stack(): Stack {
    return this.shown ?? this.rest();
  }

  /** Points the `lua_State` to the stack of a call, or with none to the thread's own. */
  show(stack: Stack | undefined): void {
    this.shown = stack ?? this.own;
    writeInteger(this.words, LEAD + StateField.Stack, this.shown?.address ?? (emptyStack as number));
  }

  /** Shows the thread's own stack, which starts with its function if that has yet to be called. */
  rest(): Stack {
    if (this.own === undefined) {
      const own = (this.own = new Stack(this.bridge));
      own.thread = this;
      this.bridge.anchor(own);
      if (this.thread.body !== undefined) own.push(this.thread.body);
      this.thread.body = undefined;
      this.watchResumptions();
    }
    this.show(undefined);
    return this.own;
  }

  /** For `lua_xmove`. */
  receive(values: readonly LuaValue[]): void {
    this.bridge.touch(this);
    this.stack.pushAll(values);
  }

  watchResumptions(): void {
    if (this.isWatched) return;
    this.isWatched = true;
    const { thread } = this;
    const { onResume } = thread;
    thread.onResume = () => {
      this.resumptions++;
      if (thread.status === Status.Fresh && this.own !== undefined && this.own.top > 0) {
        thread.body = this.own.pop();
        this.own.beneath = this.own.take(this.own.top);
      }
      onResume?.();
    };
  }

  /** A thread with no call under way can be resumed if, and only if, it has a value to call. */
  settleStatus(): void {
    const { thread } = this;
    const isIdle = thread.status === Status.Fresh || (thread.status === Status.Dead && thread.failure === undefined);
    if (isIdle && !thread.isRoot && this.own !== undefined)
      thread.status = this.own.top > 0 ? Status.Fresh : Status.Dead;
  }

  /** Of the main thread: the id of a thread whose hook C has set, -1 for several, or 0. */
  get changedHook(): number {
    return this.words[LEAD + StateField.ChangedHook];
  }

  forgetChangedHook(): void {
    this.words[LEAD + StateField.ChangedHook] = 0;
  }

  /** Lets `lua_gethook` tell of a change that Lua has made. */
  describeHook(): void {
    const { words } = this;
    const { hook } = this.thread;
    if (hook === this.hook || words[LEAD + StateField.HasNewHook] !== 0) return;
    this.hook = this.luaHook = hook;
    const { onCall = false, onReturn = false, onLine = false, period = 0 } = hook ?? {};
    words[LEAD + StateField.HookMask] =
      (onCall ? Mask.Call : 0) |
      (onReturn ? Mask.Return : 0) |
      (onLine ? Mask.Line : 0) |
      (period > 0 ? Mask.Count : 0);
    words[LEAD + StateField.HookCount] = period;
    writeInteger(words, LEAD + StateField.Hook, hook === undefined ? 0 : addon.luaHook());
  }

  /** Carries out a `lua_sethook`. All frames must be exposed. */
  applyHook(): void {
    const { words } = this;
    if (words[LEAD + StateField.HasNewHook] === 0) return;
    words[LEAD + StateField.HasNewHook] = 0;
    const mask = words[LEAD + StateField.HookMask];
    const isLuas = readAddress(words, LEAD + StateField.Hook) === addon.luaHook();
    const callback = isLuas ? this.luaHook?.callback : this.bridge.functions.hook;
    const period = mask & Mask.Count ? Math.max(words[LEAD + StateField.HookCount], 0) : 0;
    const [onCall, onReturn, onLine] = [Mask.Call, Mask.Return, Mask.Line].map((event) => (mask & event) !== 0);
    this.thread.hook = this.hook =
      mask === 0 || callback === undefined
        ? undefined
        : { callback, onCall, onReturn, onLine, period, remaining: period };
  }

  /** Gives a new thread the C hook of the one that made it. */
  inheritHook({ words, hook }: CThread): void {
    if (hook?.callback !== this.bridge.functions.hook) return;
    this.words.set(
      words.subarray(LEAD + StateField.HookMask, LEAD + StateField.HasNewHook),
      LEAD + StateField.HookMask,
    );
    this.words[LEAD + StateField.HasNewHook] = 1;
    this.applyHook();
  }
}
