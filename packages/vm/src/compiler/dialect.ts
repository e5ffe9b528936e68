import type { Format } from './generator/format';
import type { Syntax } from './syntax';

/** All that the compiler knows of a Lua version. */
export interface Dialect {
  readonly syntax: Syntax;
  readonly format: Format;
}
