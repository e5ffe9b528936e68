/** `math.random` by C's `rand`. */
import { argumentError, libraryError } from '../../runtime/errors/faults';
import type { Machine } from '../../runtime/state/machine';
import { AdditiveGenerator } from '../../stdlib/math/additive';
import { openRandom } from '../../stdlib/math/random';
import { float } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { held } from './numbers';

const GREATEST = 0x7fffffff;

export interface RandomRules {
  checkBound(value: LuaValue, position: number): number;
  checkSeed(value: LuaValue, position: number): number;
  readonly dropsFirst: boolean;
}

export function openFloatRandom(vm: Machine, { checkBound, checkSeed, dropsFirst }: RandomRules): void {
  let generator: AdditiveGenerator | undefined;
  openRandom(vm, {
    random(args) {
      const fraction = (((generator ??= new AdditiveGenerator(1)).next() * (GREATEST + 1)) % GREATEST) / GREATEST;
      if (args.length === 0) return float(fraction);
      if (args.length > 2) throw libraryError('wrong number of arguments');
      const lower = args.length === 2 ? checkBound(args[0], 1) : 1;
      const upper = checkBound(args[args.length - 1], args.length);
      if (!(lower <= upper)) throw argumentError(args.length, 'interval is empty');
      return held(Math.floor(fraction * (upper - lower + 1)) + lower);
    },
    seed(args) {
      generator = new AdditiveGenerator(checkSeed(args[0], 1) | 0);
      if (dropsFirst) generator.next();
      return vm.none();
    },
  });
}
