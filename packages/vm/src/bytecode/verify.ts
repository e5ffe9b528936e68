import { PerVersion } from './per-version';
import type { Proto } from './proto';
import type { Verifier } from './verifier';
import { Verifier53 } from './verifier53';
import { Verifier54 } from './verifier54';

type Fail = (problem: string) => never;

export const VERIFIERS = new PerVersion<new (proto: Proto, fail: Fail) => Verifier>({
  '5.3': () => Verifier53,
  '5.4': () => Verifier54,
});

/** Checks a function and all those inside it, and calls `fail` with the first problem. See `Verifier`. */
export function verify(proto: Proto, fail: Fail): void {
  new (VERIFIERS.get(proto.version))(proto, fail).run();
  for (const nested of proto.protos) verify(nested, fail);
}
