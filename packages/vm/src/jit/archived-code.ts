/**
 * Portable code on its way into an archive and out again. A function is kept as some texts and a script for each entry
 * point. The first text is read when it is first called; the others, its feedback and each script's exits, only once
 * the code is left, which is also when the function has to be decoded.
 */
import { Type } from '../code/types';
import type { Archive, Script } from '../runtime/state/archive';
import type { Machine } from '../runtime/state/machine';
import type { Unit } from '../runtime/state/unit';
import type { LuaValue } from '../values/value';
import { storeFeedback } from './archived-feedback';
import { bodyOf } from './bodies';
import { compilationsOf } from './entry-points';
import type { Compiled } from './entry-points';
import { Exit } from './exits';
import type { ExitKind } from './exits';
import { constant, typed } from './facts';
import type { Fact, Form } from './facts';
import { MissingReference, nameOf, thingNamed } from './references';
import type { Linker, Reference } from './references';

type Entry = [index: number, isCut: boolean, depth: number, stack: number, references: Reference[]];
type Contents = [settings: string, entries: Entry[]];
/** Each register's form, or the name of the constant that it holds. */
type StoredExit = [
  kind: ExitKind,
  at: number,
  covered: number[],
  registers: readonly number[],
  contents: (Form | Reference)[],
];

/** What portable code has built in, other than its references. */
function settingsOf({ depthLimit, fuelBatch, collector }: Machine): string {
  return `${depthLimit} ${fuelBatch} ${collector.limit}`;
}

/** Code that marks its lines is not kept, and none that is kept would mark them. */
export function archiveOf({ archive, vm }: Unit): Archive | undefined {
  return vm.observers.onCoveredChunk === undefined && vm.observers.supervisor === undefined ? archive : undefined;
}

function storeExits(unit: Unit, exits: readonly Exit[]): string {
  const store = ({ kind, at, covered, registers, facts }: Exit): StoredExit => [
    kind,
    at.index,
    covered.map(({ index }) => index),
    registers,
    facts.map(({ isConstant, value, form }) => (isConstant ? nameOf(unit, value) : form)),
  ];
  return JSON.stringify(exits.map(store));
}

function restoreExits(unit: Unit, text: string, linker: Linker): Exit[] {
  const { instructions } = bodyOf(unit);
  const factOf = (content: Form | Reference): Fact =>
    typeof content === 'number' ? typed(Type.Any, content) : constant(thingNamed(unit, content, linker) as LuaValue);
  return (JSON.parse(text) as StoredExit[]).map(([kind, at, covered, registers, contents]) =>
    new Exit(
      kind,
      instructions[at],
      registers,
      contents.map(factOf),
      covered.map((index) => instructions[index]),
    ).noteFeedback(),
  );
}

/** The latest portable code of one entry point, as an archive needs it. */
export interface Portable {
  readonly script: Script;
  describe(): [entry: Entry, exits: string];
}

export function portableOf(
  compiled: Compiled,
  index: number,
  script: Script,
  references: readonly unknown[],
): Portable {
  const { unit, isCut, depth, stack } = compiled;
  return {
    script,
    describe: () => [
      [index, isCut, depth, stack, references.map((thing) => nameOf(unit, thing))],
      storeExits(unit, compiled.exits()),
    ],
  };
}

/** Has a function's archive take its portable code and its feedback, as they are when it is saved. */
export function archiveLater(unit: Unit): void {
  const settings = settingsOf(unit.vm);
  archiveOf(unit)?.write(unit.path, () => {
    const portables = [...compilationsOf(unit).portables.values()];
    try {
      const described = portables.map((portable) => portable.describe());
      const contents: Contents = [settings, described.map(([entry]) => entry)];
      const texts = [
        JSON.stringify(contents),
        storeFeedback(unit, bodyOf(unit)),
        ...described.map(([, exits]) => exits),
      ];
      return { texts, scripts: portables.map(({ script }) => script) };
    } catch (error) {
      if (error instanceof MissingReference) return undefined;
      throw error;
    }
  });
}

/** Code from an archive that has yet to be linked. */
export class ArchivedCode implements Portable {
  constructor(
    private readonly entry: Entry,
    readonly script: Script,
    private readonly exitsText: string,
  ) {}

  describe(): [entry: Entry, exits: string] {
    return [this.entry, this.exitsText];
  }

  /** Fills in all but the code, and gives the references for that, unless this state lacks one. */
  prepare(compiled: Compiled, safePoint: Linker['safePoint']): unknown[] | undefined {
    const { unit } = compiled;
    const linker: Linker = { safePoint, instruction: (index) => bodyOf(unit).instructions[index] };
    const { entry } = this;
    let exits: Exit[] | undefined;
    compiled.isCut = entry[1];
    compiled.depth = entry[2];
    compiled.stack = entry[3];
    compiled.exits = () => (exits ??= restoreExits(unit, this.exitsText, linker));
    try {
      return entry[4].map((reference) => thingNamed(unit, reference, linker));
    } catch (error) {
      if (error instanceof MissingReference) return undefined;
      throw error;
    }
  }
}

/** Takes over what the archive has for a function, if that was made with this state's settings. */
export function readArchive(unit: Unit): boolean {
  const archived = archiveOf(unit)?.read(unit.path);
  if (archived === undefined) return false;
  const { texts, scripts } = archived;
  const contents: Contents = JSON.parse(texts[0]);
  if (contents[0] !== settingsOf(unit.vm)) return false;
  const compilations = compilationsOf(unit);
  compilations.archivedFeedback = texts[1];
  contents[1].forEach((entry, place) =>
    compilations.portables.set(entry[0], new ArchivedCode(entry, scripts[place], texts[place + 2])),
  );
  return true;
}
