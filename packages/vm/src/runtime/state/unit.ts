import type { Proto } from '../../bytecode/proto';
import type { Body } from '../../code/body';
import type { Archive } from './archive';
import type { Code, LuaClosure } from './functions';
import type { Machine } from './machine';

/** What the JIT keeps about a unit. The JIT adds the members, which nothing below it may look at. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Compilations {}

/** A prototype as one state runs it: its decoded body, its feedback and its compiled code. */
export class Unit {
  mark = 0;
  hasBeenCalled = false;
  /** Decoded when it is first needed, which archived code may put off for good. */
  body: Body | undefined = undefined;
  /** The one closure made of this unit, while there has been only one. Compiled code may then assume its upvalues. */
  onlyClosure: LuaClosure | undefined = undefined;
  hasManyClosures = false;
  /** The closure made last, where the version reuses closures. */
  private lastClosure: LuaClosure | undefined = undefined;
  /** Roughly, instructions interpreted since the last compilation. */
  heat = 0;
  /** The heat at which the JIT is next asked about it. */
  threshold = 0;
  /** The types that each parameter has had. */
  readonly parameterTypes: number[];
  /** Visit counters, when coverage is on: see `decode`. */
  counters: Float64Array | undefined = undefined;
  /** The lines at which a debugger wants it, as of one of the debugger's generations. */
  stops: { readonly generation: number; readonly lines: ReadonlySet<number> } | undefined = undefined;
  /** What messages call its chunk, once one has. */
  shortName: string | undefined = undefined;
  /** What the JIT keeps about this unit. */
  compilations: Compilations | undefined = undefined;
  private readonly children: (Unit | undefined)[] = [];

  /** The code that new closures start with. */
  entry: Code;

  constructor(
    readonly vm: Machine,
    readonly proto: Proto,
    readonly parent: Unit | undefined,
    /** Which child of its parent it is. */
    readonly place: number,
    readonly archive: Archive | undefined,
  ) {
    this.entry = vm.engine.entry;
    this.parameterTypes = new Array<number>(proto.parameterCount).fill(0);
  }

  child(index: number): Unit {
    return (this.children[index] ??= new Unit(this.vm, this.proto.protos[index], this, index, this.archive));
  }

  /** Its name in its archive. */
  get path(): string {
    return this.parent === undefined ? '' : `${this.parent.path}/${this.place}`;
  }

  /** The unit of a nested function, if a closure of it has been made. */
  existingChild(index: number): Unit | undefined {
    return this.children[index];
  }

  noteClosure(closure: LuaClosure): void {
    if (this.hasManyClosures) return;
    if (this.onlyClosure === undefined) this.onlyClosure = closure;
    else this.share();
  }

  /** The last closure if it captures the same variables as this new one, which otherwise takes its place. */
  reuse(closure: LuaClosure): LuaClosure {
    const last = this.lastClosure;
    let isSame = last !== undefined;
    for (let index = this.proto.upvalues.length - 1; isSame && index >= 0; index--) {
      isSame = last?.upvalue(index) === closure.upvalue(index);
    }
    return isSame ? (last as LuaClosure) : (this.lastClosure = closure);
  }

  /** Gives up on treating the unit and a closure as one. */
  share(): void {
    this.hasManyClosures = true;
    this.onlyClosure = undefined;
  }
}
