/** The instructions of 5.1 and 5.2 have the fields of 5.3's, and nearly all have its meanings. So they are renumbered. */
import type { Constant, Proto } from '../../bytecode/proto';

function heldConstant(constant: Constant): Constant {
  return Number.isSafeInteger(constant) && !Object.is(constant, -0) ? BigInt(constant as number) : constant;
}

/** A function with other code, and with the integer form for the constants that can have it. */
export function withCode(proto: Proto, code: Int32Array): Proto {
  return Object.create(proto, { code: { value: code }, constants: { value: proto.constants.map(heldConstant) } });
}
