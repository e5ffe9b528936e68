/** `math.random` by C's `rand`. */
import { argumentError, libraryError } from '../../runtime/errors/faults';
import type { Machine } from '../../runtime/state/machine';
import { AdditiveGenerator } from '../../stdlib/math/additive';
import { openRandom, scaled } from '../../stdlib/math/random';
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
  const draw = (): number => (((generator ??= new AdditiveGenerator(1)).next() * (GREATEST + 1)) % GREATEST) / GREATEST;
  openRandom(vm, {
    fraction: draw,
    between: (lower, upper) => scaled(draw(), lower, upper),
    random(args) {
      const fraction = draw();
      if (args.length === 0) return float(fraction);
      if (args.length > 2) throw libraryError('wrong number of arguments');
      const lower = args.length === 2 ? checkBound(args[0], 1) : 1;
      const upper = checkBound(args[args.length - 1], args.length);
      if (!(lower <= upper)) throw argumentError(args.length, 'interval is empty');
      return held(scaled(fraction, lower, upper));
    },
    seed(args) {
      generator = new AdditiveGenerator(checkSeed(args[0], 1) | 0);
      if (dropsFirst) generator.next();
      return vm.none();
    },
  });
}
