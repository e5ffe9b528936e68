/** The structures of `addon/bridge.h`, as offsets in 32-bit words. */
import type { LuaInteger } from '@perilune/vm/vocabulary';

export const enum Kind {
  None = -1,
  Nil,
  Boolean,
  Pointer,
  Float,
  String,
  Table,
  Function,
  Userdata,
  Thread,
  Integer = Float + 16,
  Text = String + 16,
}

export const enum Slot {
  Kind = 0,
  Handle = 1,
  Value = 2,
  Size = 4,
  Recent = 6,
  Serial = 7,
  Words = 8,
}

export const enum StackField {
  Slots = 0,
  Capacity = 2,
  Top = 3,
  Closing = 4,
  TextUsed = 5,
  Patience = 6,
  OutcomeIndex = 7,
  IsContinued = 9,
  Handles = 14,
  Deferred = 15,
  Text = 16,
}

export const enum Limit {
  TextBytes = 4096,
  RecentTexts = 2048,
  StepSlots = 3,
  /** Those below slot 0. */
  DeferredSlots = 16 * StepSlots,
}

export const enum StateField {
  /** The module's own pointer, which the macro `lua_getextraspace` finds. */
  ExtraSpace = -2,
  Stack = 0,
  Main = 2,
  Id = 4,
  Version = 5,
  RegistryIndex = 6,
  ChangedHook = 7,
  HookMask = 8,
  HookCount = 9,
  Hook = 10,
  HasNewHook = 12,
  Words = 20,
}

export const enum Mail {
  Request = 0,
  State = 1,
  First = 2,
  Second = 3,
  Wanted = 4,
  Sequel = 5,
  Fiber = 6,
  Entry = 7,
  Wide = 8,
  Address = 10,
  Entered = 12,
  IsLate = 14,
  HasForked = 15,
  Words = 16,
}

export const enum Sequel {
  Resume,
  ResumeUnlessYielded,
  Continue,
}

export const enum Entry {
  Request,
  Function,
  Continuation,
  Reader,
}

export const ALL_RESULTS = -1;

const TWO_TO_32 = 4294967296;
const SAFE_HIGH_WORD = 0x1fffff;

/** Any 64 bits. An address is always a number. */
export function readInteger(words: Int32Array, place: number): LuaInteger {
  const low = words[place];
  const high = words[place + 1];
  if (high === low >> 31) return low;
  if (high >= -SAFE_HIGH_WORD && high <= SAFE_HIGH_WORD) return high * TWO_TO_32 + (low >>> 0);
  const wide = (BigInt(high) << 32n) + BigInt(low >>> 0);
  return Number.isSafeInteger(Number(wide)) ? Number(wide) : wide;
}

export function readAddress(words: Int32Array, place: number): number {
  return words[place + 1] * TWO_TO_32 + (words[place] >>> 0);
}

export function writeInteger(words: Int32Array, place: number, integer: LuaInteger): void {
  if (typeof integer === 'number') {
    words[place] = integer;
    words[place + 1] = Math.floor(integer / TWO_TO_32);
  } else {
    words[place] = Number(BigInt.asIntN(32, integer));
    words[place + 1] = Number(integer >> 32n);
  }
}
