import type { Host } from '../host/host';
import { orSystemError } from '../host/system-error';
import { checkString } from '../runtime/calls/arguments';
import { variadic } from '../runtime/calls/natives';
import type { Outcome } from '../runtime/state/functions';
import type { Machine } from '../runtime/state/machine';
import { workOfBytes } from '../values/meter';
import type { LuaValue } from '../values/value';
import type { Stream } from './io/stream';
import { streamsOf } from './io/streams';
import { defineLibrary } from './library';
import { untilZero } from './system';

/** The reference's warning function, which is off until it gets `@on`. */
function standardWarnings(stderr: Stream): Machine['warn'] {
  let isOn = false;
  let isInMessage = false;
  return (text, continued) => {
    if (!isInMessage && !continued && text.startsWith('@')) {
      if (text === '@on' || text === '@off') isOn = text === '@on';
    } else if (isOn) {
      orSystemError(() => stderr.write(`${isInMessage ? '' : 'Lua warning: '}${text}${continued ? '' : '\n'}`));
      isInMessage = continued;
    }
  };
}

function warn(vm: Machine, args: readonly LuaValue[]): Outcome {
  checkString(args[0], 1);
  const pieces = args.map((piece, position) => untilZero(checkString(piece, position + 1)));
  pieces.forEach((piece, position) => {
    vm.spend(1 + workOfBytes(piece.length));
    vm.warn(piece, position < pieces.length - 1);
  });
  return vm.none();
}

export function openWarnings(vm: Machine, host: Host): void {
  vm.warn = standardWarnings(streamsOf(vm, host).stderr);
  defineLibrary(vm, '_G', { warn: variadic(vm, (args) => warn(vm, args)) });
}
