import type { Host } from '../../host/host';
import { checkString } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import type { Machine } from '../../runtime/state/machine';
import { defineLibrary } from '../library';
import { StringAddresses } from './addresses';
import { byte, char, dump, lower, rep, reverse, sub, upper } from './basic';
import { Formatter } from './format';
import { Packer } from './pack';
import { Matcher } from './patterns/matcher';
import { find, gmatch, match } from './search';
import { Substituter } from './substitute';

export function openString(vm: Machine, host: Host): void {
  const matcher = new Matcher(vm);
  const substituter = new Substituter(vm, matcher);
  const formatter = new Formatter(vm, new StringAddresses(vm, host.isSameString));
  const packer = new Packer(vm);
  const library = defineLibrary(vm, 'string', {
    byte: (text, first, last) => byte(vm, text, first, last),
    char: variadic(vm, (args) => char(vm, args)),
    dump: (value, strip) => dump(vm, value, strip),
    find: (text, pattern, start, plain) => find(vm, matcher, text, pattern, start, plain),
    format: variadic(vm, (args) => formatter.format(args)),
    gmatch: (text, pattern, start) => gmatch(vm, matcher, text, pattern, start),
    gsub: (text, pattern, replacement, limit) => substituter.gsub(text, pattern, replacement, limit),
    len: (text) => checkString(text, 1).length,
    lower: (text) => lower(vm, text),
    match: (text, pattern, start) => match(vm, matcher, text, pattern, start),
    pack: variadic(vm, (args) => packer.pack(args)),
    packsize: (format) => packer.size(format),
    rep: (text, times, separator) => rep(vm, text, times, separator),
    reverse: (text) => reverse(vm, text),
    sub: (text, first, last) => sub(vm, text, first, last),
    unpack: (format, data, start) => packer.unpack(format, data, start),
    upper: (text) => upper(vm, text),
  });
  vm.stringMetatable = vm.newTable();
  vm.stringMetatable.setField(vm.events.__index, library);
}
