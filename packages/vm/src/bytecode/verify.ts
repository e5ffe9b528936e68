import type { Proto } from './proto';
import { Verifier53 } from './verifier53';
import { Verifier54 } from './verifier54';

const VERIFIERS = { '5.3': Verifier53, '5.4': Verifier54 };

/** Checks a function and all those inside it, and calls `fail` with the first problem. See `Verifier`. */
export function verify(proto: Proto, fail: (problem: string) => never): void {
  new VERIFIERS[proto.version](proto, fail).run();
  for (const nested of proto.protos) verify(nested, fail);
}
