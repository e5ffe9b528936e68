import { Version } from '../support/commands';
import { Random } from './random';

export type Kind = 'integer' | 'float' | 'string';

export interface Variable {
  name: string;
  /** What a variable holds, or what a function returns first. */
  kind: Kind;
  writable?: boolean;
}

/** How much a program leans on each feature. Programs that leave features out keep the others on fast paths. */
export interface Taste {
  records: number;
  lists: number;
  calls: number;
  strings: number;
  bits: number;
  /** The probability that a literal lies at a boundary. */
  wildness: number;
}

/** What the code being generated can see. */
export interface Scope {
  random: Random;
  version: Version;
  taste: Taste;
  newName(prefix: string): string;
  variables: Variable[];
  /** Only functions that are already complete, so that there is no unbounded recursion. */
  functions: Variable[];
  records: string[];
  variadic: boolean;
  /** Statements that leave the innermost loop or function. */
  exits: (() => string)[];
}

/** The scope of a nested block: what it declares stays inside. */
export function nested(scope: Scope, variables: Variable[] = [], changes: Partial<Scope> = {}): Scope {
  const { functions, records } = scope;
  return {
    ...scope,
    variables: [...scope.variables, ...variables],
    functions: [...functions],
    records: [...records],
    ...changes,
  };
}

/** Lines of Lua. A body is always indented under a head that ends its loop by itself; the reducer relies on both. */
export function block(head: string, body: string[], tail = 'end'): string[] {
  return [head, ...body.map((line) => `  ${line}`), tail];
}
