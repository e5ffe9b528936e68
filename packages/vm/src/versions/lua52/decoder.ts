/** Decodes verified Lua 5.2 bytecode, whose instructions all mean what 5.3's of their names do. */
import { word52As53 } from '../../bytecode/opcodes52';
import { DECODERS } from '../../code/decode';
import type { Decoder } from '../../code/decode';
import { withCode } from '../older/translation';

export function decoder52(): Decoder {
  return { ...DECODERS.get('5.3'), translate: (proto) => withCode(proto, proto.code.map(word52As53)) };
}
