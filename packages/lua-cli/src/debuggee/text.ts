/** Lua's values and bytes as the protocol's text. */
import { describeValue } from '@perilune/vm/internal';
import type { Completion, LuaValue, Machine } from '@perilune/vm/internal';

const LONGEST = 10_000;

/** Bytes that are not UTF-8 are shown as escapes. */
export function decodeBytes(bytes: string): string {
  const decodeRun = (run: string): string => {
    const text = Buffer.from(run, 'latin1').toString();
    return text.includes('\ufffd') ? run.replace(/./gs, (byte) => `\\${byte.charCodeAt(0)}`) : text;
  };
  return bytes.replace(/[\x80-\xff]+/g, decodeRun);
}

export const show = (vm: Machine, value: LuaValue): string => decodeBytes(describeValue(vm, value, LONGEST));

/** As `show`, but a string is not quoted. */
export const say = (vm: Machine, value: LuaValue): string =>
  typeof value === 'string' ? decodeBytes(value.slice(0, LONGEST)) : show(vm, value);

export const failureOf = (vm: Machine, completion: Exclude<Completion, { kind: 'results' }>): string =>
  completion.kind === 'halt' ? completion.halt.message : say(vm, completion.value);
