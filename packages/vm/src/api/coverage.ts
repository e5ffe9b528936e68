/** Reads the counters that the interpreter and compiled code keep when coverage is on. */
import type { Proto } from '../bytecode/proto';
import { decode } from '../code/decode';
import { Op } from '../code/instruction';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';

export interface FunctionCoverage {
  /** 0 for a main chunk. */
  readonly line: number;
  calls: number;
  /** How often each line with code ran. */
  readonly lines: Map<number, number>;
}

/** One chunk's code, and each time that it was loaded. */
export class ChunkCoverage {
  private readonly units: Unit[] = [];

  constructor(private readonly main: Proto) {}

  /** @internal Takes in a load of the same code. Gives false for any other. */
  add(unit: Unit): boolean {
    if (!haveSameLines(unit.proto, this.main)) return false;
    this.units.push(unit);
    return true;
  }

  /** Every function, called or not, in the order of the source. */
  functions(): FunctionCoverage[] {
    return functionsOf(this.main, this.units);
  }
}

function haveSameLines(left: Proto, right: Proto): boolean {
  return (
    left.lines.length === right.lines.length &&
    left.protos.length === right.protos.length &&
    left.lines.every((line, pc) => line === right.lines[pc]) &&
    left.protos.every((child, index) => haveSameLines(child, right.protos[index]))
  );
}

function functionsOf(proto: Proto, units: readonly Unit[]): FunctionCoverage[] {
  const total = (counter: number): number => units.reduce((sum, { counters }) => sum + (counters?.[counter] ?? 0), 0);
  const lines = new Map<number, number>();
  for (const { op, c: counter } of decode(proto, Op.Cover).instructions) {
    if (op !== Op.Cover || counter === 0) continue;
    // Control may enter a line at several places each time that it runs.
    const line = proto.lines[counter - 1];
    lines.set(line, Math.max(lines.get(line) ?? 0, total(counter)));
  }
  const nested = proto.protos.flatMap((child, index) =>
    functionsOf(
      child,
      units.flatMap((unit) => unit.existingChild(index) ?? []),
    ),
  );
  return [{ line: proto.lineDefined, calls: total(0), lines }, ...nested];
}

/**
 * Turns coverage on, before any chunk is loaded. Gives a Map that fills with the chunks by key. If a key's code
 * changes, the last version stands.
 * @param keyOf says under what key to count the chunk of a name, if at all
 */
export function startCoverage(
  vm: Machine,
  keyOf: (chunkName: string) => string | undefined,
): Map<string, ChunkCoverage> {
  const chunks = new Map<string, ChunkCoverage>();
  vm.observers.onCoveredChunk = (unit) => {
    const { source, lineDefined } = unit.proto;
    // A function that was dumped on its own is not its file's code.
    const key = source === undefined || lineDefined > 0 ? undefined : keyOf(source);
    if (key === undefined || chunks.get(key)?.add(unit)) return;
    const chunk = new ChunkCoverage(unit.proto);
    chunk.add(unit);
    chunks.set(key, chunk);
  };
  return chunks;
}
