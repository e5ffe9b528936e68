/** The switches that `@perilune/vm/native` publishes for telling versions apart. The VM itself reads a `Version`. */
import type { LuaVersion } from '../../bytecode/proto';
import type { Version } from './version';

const SINCE_54 = [
  'loopErrorsNameType',
  'detailedNames',
  'shortEventNames',
  'warnings',
  'closing',
  'collectorModes',
  'manyUserValues',
  'detailedDebugInfo',
  'namesFinalizers',
  'typedArgumentErrors',
  'loaderData',
  'literalPaths',
  'wideDates',
  'extendedCommand',
  'checkedFormats',
  'startPositions',
  'removeBlamesPosition',
  'ownRandom',
  'laxUtf8',
  'callChains',
  'namesAllHooks',
] as const;
const BEFORE_54 = [
  'operatorsCoerceStrings',
  'loopsWrap',
  'cachesClosures',
  'openUpvaluesLinger',
  'ipairsMetamethod',
  'printCallsToString',
  'emptyMeansDead',
] as const;

export type Dialect = Readonly<Record<(typeof SINCE_54 | typeof BEFORE_54)[number], boolean>> & {
  readonly version: LuaVersion;
  readonly unnamed: Readonly<Record<'temporary' | 'native' | 'vararg' | 'upvalue', string>>;
};

const made: Partial<Record<LuaVersion, Dialect>> = {};

export function dialectOf({ name, names }: Version): Dialect {
  return (made[name] ??= {
    version: name,
    ...Object.fromEntries(SINCE_54.map((flag) => [flag, name >= '5.4'])),
    ...Object.fromEntries(BEFORE_54.map((flag) => [flag, name < '5.4'])),
    unnamed: {
      temporary: names.temporary,
      native: names.nativeTemporary,
      vararg: names.vararg,
      upvalue: names.upvalue,
    },
  } as Dialect);
}
