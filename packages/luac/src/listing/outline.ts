import { instructionAt, type Proto } from '@perilune/vm/bytecode';
import { describe51 } from './describe51';
import { describe52, describe53 } from './describe53';
import { describe54 } from './describe54';
import { describe55 } from './describe55';
import type { Description } from './description';

const DESCRIBERS = { '5.1': describe51, '5.2': describe52, '5.3': describe53, '5.4': describe54, '5.5': describe55 };

/** The lines of the source files, by chunk name. */
export type Sources = ReadonlyMap<string | undefined, readonly string[]>;

export interface Row extends Description {
  /** Counted from 1, as are all places in a listing. */
  number: number;
  /** Absent in a stripped chunk. */
  line: number | undefined;
  name: string;
}

/** The functions of a chunk in the order of a listing, each before those inside it. */
export class Outline {
  /** Each function's place in that order. */
  readonly functions = new Map<Proto, number>();

  constructor(main: Proto) {
    this.add(main);
  }

  private add(proto: Proto): void {
    this.functions.set(proto, this.functions.size);
    for (const nested of proto.protos) this.add(nested);
  }

  /** Stands where the reference has a memory address. It is the same in every run, so listings can be compared. */
  readonly address = (proto: Proto): string => `0x${(this.functions.get(proto)! + 1).toString(16).padStart(12, '0')}`;

  *rows(proto: Proto): Generator<Row> {
    const { version, code, lines } = proto;
    for (let pc = 0; pc < code.length; pc++) {
      const instruction = instructionAt(version, code, pc)!;
      const place = { proto, pc, address: this.address, next: () => instructionAt(version, code, pc + 1)! };
      const description = DESCRIBERS[version](instruction, place);
      yield { number: pc + 1, line: lines[pc] || undefined, name: instruction.info.name, ...description };
      if (description.absorbsNext) pc++;
    }
  }
}
