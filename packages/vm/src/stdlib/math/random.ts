/** `math.random` and `math.randomseed`, which give the reference's sequence for a seed. */
import { Operator } from '../../numbers/operators';
import { checkDouble, checkInteger } from '../../runtime/calls/arguments';
import { variadic } from '../../runtime/calls/natives';
import { argumentError, libraryError } from '../../runtime/errors/faults';
import { onIntegers } from '../../runtime/operators/arithmetic';
import type { Draws, Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { truncate } from '../../values/convert';
import { float, integer, MAX_INTEGER } from '../../values/value';
import type { LuaInteger, LuaValue } from '../../values/value';
import { defineLibrary } from '../library';
import { AdditiveGenerator } from './additive';
import { Xoshiro } from './xoshiro';

export interface RandomSource extends Draws {
  random(args: readonly LuaValue[]): Outcome;
  seed(args: readonly LuaValue[]): Outcome;
}

const TWO_TO_53 = 9007199254740992;

function lowerBound(args: readonly LuaValue[]): LuaInteger {
  if (args.length > 2) throw libraryError('wrong number of arguments');
  return args.length === 2 ? checkInteger(args[0], 1) : 1;
}

function upperBound(args: readonly LuaValue[], lower: LuaInteger): LuaInteger {
  const upper = checkInteger(args[args.length - 1], args.length);
  if (upper < lower) throw argumentError(1, 'interval is empty');
  return upper;
}

function arbitrarySeed(): number {
  return Math.floor(Math.random() * TWO_TO_53);
}

function wholeOutput(generator: Xoshiro): bigint {
  return (BigInt(generator.high) << 32n) | BigInt(generator.low);
}

/** Draws until the bits of an output that are needed for `span` make a number no greater than it. */
function drawSmall(generator: Xoshiro, span: number): number {
  const mask = span === 0 ? 0 : -1 >>> Math.clz32(span);
  while ((generator.low & mask) >>> 0 > span) generator.advance();
  return (generator.low & mask) >>> 0;
}

function drawLarge(generator: Xoshiro, span: bigint): bigint {
  const bits = span === 0n ? 0 : span.toString(2).length;
  while (BigInt.asUintN(bits, wholeOutput(generator)) > span) generator.advance();
  return BigInt.asUintN(bits, wholeOutput(generator));
}

class XoshiroSource implements RandomSource {
  private generator: Xoshiro | undefined = undefined;

  constructor(private readonly vm: Machine) {}

  private advanced(): Xoshiro {
    const generator = this.generator ?? this.start(arbitrarySeed(), arbitrarySeed());
    generator.advance();
    return generator;
  }

  fraction(): number {
    const generator = this.advanced();
    return (generator.high * 2097152 + (generator.low >>> 11)) * (1 / TWO_TO_53);
  }

  between(lower: number, upper: number): number {
    return lower + drawSmall(this.advanced(), upper - lower);
  }

  random(args: readonly LuaValue[]): Outcome {
    if (args.length === 0) return float(this.fraction());
    const generator = this.advanced();
    const lower = lowerBound(args);
    if (args.length === 1 && checkInteger(args[0], 1) === 0) return integer(wholeOutput(generator));
    const upper = upperBound(args, lower);
    if (typeof lower === 'number' && typeof upper === 'number' && upper - lower <= 0xffffffff) {
      return lower + drawSmall(generator, upper - lower);
    }
    return integer(BigInt(lower) + drawLarge(generator, BigInt(upper) - BigInt(lower)));
  }

  seed(args: readonly LuaValue[]): Outcome {
    const first = args.length === 0 ? arbitrarySeed() : checkInteger(args[0], 1);
    const second = args.length === 0 ? arbitrarySeed() : checkInteger(args[1] ?? 0, 2);
    this.start(first, second);
    return this.vm.pair(first, second);
  }

  private start(first: LuaInteger, second: LuaInteger): Xoshiro {
    this.generator ??= new Xoshiro();
    this.generator.seed(first, second);
    return this.generator;
  }
}

/** The whole number between two bounds that a fraction stands for. */
export function scaled(fraction: number, lower: number, upper: number): number {
  return lower + Math.floor(fraction * (upper - lower + 1));
}

class CLibrarySource implements RandomSource {
  private generator: AdditiveGenerator | undefined = undefined;

  constructor(private readonly vm: Machine) {}

  fraction(): number {
    return (this.generator ??= new AdditiveGenerator(1)).next();
  }

  between(lower: number, upper: number): number {
    return scaled(this.fraction(), lower, upper);
  }

  random(args: readonly LuaValue[]): Outcome {
    const fraction = this.fraction();
    if (args.length === 0) return float(fraction);
    const lower = lowerBound(args);
    const upper = upperBound(args, lower);
    if (typeof lower === 'number' && typeof upper === 'number' && upper - lower <= 0xffffffff) {
      return scaled(fraction, lower, upper);
    }
    const span = BigInt(upper) - BigInt(lower);
    if (span > MAX_INTEGER) throw argumentError(1, 'interval too large');
    return onIntegers(Operator.Add, lower, truncate(fraction * (Number(span) + 1)));
  }

  seed(args: readonly LuaValue[]): Outcome {
    const seed = BigInt(truncate(checkDouble(args[0], 1)));
    this.generator = new AdditiveGenerator(Number(BigInt.asIntN(32, seed)));
    this.generator.next();
    return this.vm.none();
  }
}

export function openRandom(vm: Machine, source: RandomSource): void {
  const random = variadic(vm, (args) => source.random(args));
  random.draws = source;
  defineLibrary(vm, 'math', {
    random,
    randomseed: variadic(vm, (args) => source.seed(args)),
  });
}

/** xoshiro256**, seeded at random. */
export function openXoshiroRandom(vm: Machine): void {
  openRandom(vm, new XoshiroSource(vm));
}

/** The C library's generator, which starts from the same seed in every run. */
export function openCLibraryRandom(vm: Machine): void {
  openRandom(vm, new CLibrarySource(vm));
}
