/** Lua 5.5, as its stock build is, told as changes to 5.4. */
import { DECODERS } from '../../code/decode';
import { addFrontEnd55 } from '../../compiler/lua55/index';
import { formatGeneral } from '../../numbers/format';
import { nameOfFrame } from '../../runtime/errors/levels';
import type { VisibleFrame } from '../../runtime/state/frames';
import { FrameKind } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import type { Version } from '../../runtime/state/version';
import { openDebug } from '../../stdlib/debug/index';
import type { LibraryName, LibraryPart } from '../../runtime/state/library-rules';
import { VERSIONS } from '../index';
import { defineLua54 } from '../lua54';
import { decoder55 } from './decoder';
import { findNearBorder } from './length';
import { openString55 } from './string';
import { openBase55, openCoroutine55, openDebug55, openMath55, openTable55, openUtf855 } from './libraries';

/** With 15 digits if they read back as the same float, and otherwise with 17. */
function formatExactly(value: number): string {
  const short = formatGeneral(value, 15);
  if (!Number.isFinite(value)) return short;
  const text = Number(short) === value ? short : formatGeneral(value, 17);
  return text.includes('.') || text.includes('e') ? text : `${text}.0`;
}

/** The name from the calling code comes ahead of the one in a module. */
function describeFunction(vm: Machine, frame: VisibleFrame): string | undefined {
  const name = nameOfFrame(vm, frame);
  if (name !== undefined) return `${name.kind} '${name.name}'`;
  return frame.kind === FrameKind.Lua && frame.closure.unit.proto.lineDefined === 0 ? 'main chunk' : undefined;
}

function defineLua55(): Version {
  const lua54 = defineLua54();
  const extended = (name: LibraryName, part: LibraryPart): LibraryPart[] => [...(lua54.libraries[name] ?? []), part];
  return {
    ...lua54,
    name: '5.5',
    libraries: {
      ...lua54.libraries,
      base: extended('base', openBase55),
      coroutine: extended('coroutine', openCoroutine55),
      table: extended('table', openTable55),
      string: extended('string', openString55),
      math: extended('math', openMath55),
      utf8: extended('utf8', openUtf855),
      debug: [openDebug, openDebug55],
    },
    language: {
      ...lua54.language,
      lessEqualNeedsHandler: true,
      longestCallChain: 15,
      closesWithOneArgument: true,
      nilError: '<no error object>',
    },
    predefined: (vm) => [false, vm.globals, vm.mainThread],
    numbers: { hasIntegers: true, format: formatExactly },
    tables: { ...lua54.tables, findBorder: findNearBorder },
    names: { ...lua54.names, unknownLine: '?' },
    messages: { ...lua54.messages, describeFunction },
    command: {
      ...lua54.command,
      printsOnly: 'expressions',
      localWarning: 'warning: locals do not survive across lines in interactive mode',
    },
    base: { ...lua54.base, pairsCloses: true },
    io: { ...lua54.io, writesFully: true },
  };
}

export function addLua55(): void {
  addFrontEnd55();
  DECODERS.add('5.5', decoder55);
  VERSIONS.add('5.5', defineLua55);
}
