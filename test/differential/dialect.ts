// What the generators need to know of a version. Where there are no integers, the kind `integer` is a whole float.
import { Version } from '../support/commands';

export const hasGoto = (version: Version) => version >= '5.2';
export const hasIntegers = (version: Version) => version >= '5.3';
export const hasAttributes = (version: Version) => version >= '5.4';
export const hasVarargTables = (version: Version) => version >= '5.5';

/** The end of a list of parameters that takes any further arguments. */
export const dots = (version: Version) => (hasVarargTables(version) ? '...rest' : '...');

export const unpack = (version: Version) => (version === '5.1' ? 'unpack' : 'table.unpack');

export function floorDivision(version: Version, left: string, right: string): string {
  return hasIntegers(version) ? `(${left} // ${right})` : `math.floor(${left} / ${right})`;
}

/** A condition on a variable of any type. */
export function isWhole(version: Version, name: string): string {
  return hasIntegers(version) ? `math.type(${name}) == "integer"` : `type(${name}) == "number" and ${name} % 1 == 0`;
}
