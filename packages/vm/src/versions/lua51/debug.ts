/** The debug library and the tracebacks of 5.1, where each function that a tail call has replaced is still a level. */
import { checkIndex, checkTable, optionalString } from '../../runtime/calls/arguments';
import { native, newString, setFields, variadic } from '../../runtime/calls/natives';
import { libraryError } from '../../runtime/errors/faults';
import { frameAt, LOST_FRAME, nameOfFrame } from '../../runtime/errors/levels';
import { FrameKind, isVisible } from '../../runtime/state/frames';
import type { Frame, VisibleFrame } from '../../runtime/state/frames';
import { isFunction, LuaClosure } from '../../runtime/state/functions';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { getInfo } from '../../stdlib/debug/getinfo';
import { getLocal } from '../../stdlib/debug/locals';
import { namesActiveLevel, threadFunction, withFrames } from '../../stdlib/debug/target';
import type { Target } from '../../stdlib/debug/target';
import { defineLibrary, libraryNamed, removeFields, variadicBodyOf } from '../../stdlib/library';
import { toInteger, toNumber, toText } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { describeUnnamed, placeOf } from '../older/messages';
import { CANNOT_CHANGE, environmentOf, setEnvironment } from './environments';

/** A traceback that has reached this level, with more than the last few to go, skips to those. */
const FIRST_LEVELS = 12;
const LAST_LEVELS = 10;

function describeLevel(vm: Machine, frame: VisibleFrame): string {
  if (frame === LOST_FRAME) return '\n\t(tail call): ?';
  const name = nameOfFrame(vm, frame)?.name;
  const description = name === undefined ? describeUnnamed(frame) : `function '${name}'`;
  return `${placeOf(frame)} ${description === undefined ? '?' : `in ${description}`}`;
}

export function traceback51(vm: Machine, top: Frame | undefined, level: number): string {
  let count = 0;
  for (let frame = top; frame !== undefined; frame = frame.parent) {
    vm.charge(1);
    if (isVisible(frame)) count += 1 + (frame.kind === FrameKind.Lua ? frame.tailCalls : 0);
  }
  let text = 'stack traceback:';
  for (let next = level; next >= 0 && next < count; next++) {
    if (next >= FIRST_LEVELS && next + LAST_LEVELS + 1 < count) {
      text += '\n\t...';
      next = count - LAST_LEVELS;
    }
    text += describeLevel(vm, frameAt(top, next) as VisibleFrame);
  }
  return text;
}

function describeStack(vm: Machine, { thread, args }: Target): Outcome {
  const hasLevel = toNumber(args[1]) !== undefined;
  const level = hasLevel ? Number(toInteger(args[1])) : thread === vm.thread ? 1 : 0;
  const message = args.length === 0 ? '' : toText(args[0]);
  if (message === undefined) return args[0];
  return newString(vm, (args.length === 0 ? '' : `${message}\n`) + traceback51(vm, thread.top, level));
}

function describeFunction(vm: Machine, target: Target): Outcome {
  const { thread, args, shift } = target;
  const [subject] = args;
  const info = getInfo(vm, target) as LuaTable | undefined;
  if (info === undefined) return info;
  const options = optionalString(args[1], shift + 2, 'flnSu');
  const frame = isFunction(subject) ? undefined : frameAt(thread.top, checkIndex(subject, shift + 1));
  removeFields(info, 'nparams', 'isvararg');
  if (options.includes('u') && (subject instanceof LuaClosure || frame?.kind === FrameKind.Lua))
    info.setString('nups', (info.getString('nups') as number) - 1);
  if (frame !== LOST_FRAME) return info;
  removeFields(info, 'func');
  if (options.includes('n')) info.setString('name', '');
  return options.includes('S')
    ? setFields(vm, info, { source: '=(tail call)', short_src: '(tail call)', what: 'tail' })
    : info;
}

export function openDebug51(vm: Machine): void {
  const library = libraryNamed(vm, 'debug');
  const setMetatable = variadicBodyOf(library, 'setmetatable');
  removeFields(library, 'getuservalue', 'setuservalue', 'upvalueid', 'upvaluejoin');
  defineLibrary(vm, 'debug', {
    getfenv: native(vm, (value) => environmentOf(vm, value), 1),
    getinfo: threadFunction(vm, (target) => describeFunction(vm, target), namesActiveLevel),
    getlocal: threadFunction(vm, (target) => {
      checkIndex(target.args[0], target.shift + 1);
      return getLocal(vm, target);
    }),
    setfenv: (value, table) => {
      const environment = checkTable(table, 2);
      return withFrames(vm, () => {
        if (!setEnvironment(vm, value, environment)) throw libraryError(CANNOT_CHANGE);
        return value;
      });
    },
    setmetatable: variadic(vm, (args) => {
      setMetatable(args);
      return true;
    }),
    traceback: threadFunction(vm, (target) => describeStack(vm, target)),
  });
}
