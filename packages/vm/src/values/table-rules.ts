import type { LuaTable } from './table';
import type { LuaInteger } from './value';

/** What a version leaves open about tables, and yet always does alike, so that programs have come to lean on it. */
export interface TableRules {
  /** An integer key's home among n places is its remainder by n, or by n - 1. */
  readonly homeDivisor: 'size' | 'odd';
  /** What stands for the key there, where keys are floats. */
  hashOfWhole?(key: number): number;
  /** The end from which entries move to a new set of places. */
  readonly movesFrom: 'first' | 'last';
  /** Whether `#` starts from the border that it found last time. */
  readonly remembersBorder: boolean;
  /** Finds a border, when the table's last is none. */
  findBorder?(table: LuaTable): LuaInteger;
}
