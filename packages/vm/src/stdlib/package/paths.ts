/** Search paths: their defaults, the environment's say, and looking along them. */
import type { Host } from '../../host/host';
import { libraryError } from '../../runtime/errors/faults';
import type { Fault } from '../../runtime/errors/faults';
import { index } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { Machine } from '../../runtime/state/machine';
import type { Version } from '../../runtime/state/version';
import { toText } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { isTruthy } from '../../values/value';
import { patiently, untilZero } from '../system';
import { TextBuilder } from '../text-builder';

export type PathField = 'path' | 'cpath';

/** The registry field that, set to true before the library is opened, makes it ignore the environment. */
export const NO_ENVIRONMENT = 'LUA_NOENV';

const DEBIAN_LIBRARIES = ['/usr/lib/x86_64-linux-gnu', '/usr/lib/aarch64-linux-gnu'];

/** A project's own rocks come first, and then the places where Debian's build of the reference looks. */
function defaultTemplates(
  field: PathField,
  { name: version, package: rules }: Version,
  hasSystemFolders: boolean,
): string[] {
  function foldersOf(own: string, system: readonly string[]): string[] {
    const [first, ...rest] = [own, ...system].map((prefix) => `${prefix}/lua/${version}`);
    return rules.startsHere ? [first, '.', ...rest] : [first, ...rest, '.'];
  }
  if (field === 'path') {
    const system = hasSystemFolders ? ['/usr/local/share', '/usr/local/lib', '/usr/share'] : [];
    const folders = foldersOf('./lua_modules/share', system);
    return folders.flatMap((folder) => [`${folder}/?.lua`, `${folder}/?/init.lua`]);
  }
  const suffix = hasSystemFolders ? 'so' : 'dll';
  const system = hasSystemFolders ? ['/usr/local/lib', ...DEBIAN_LIBRARIES, '/usr/lib'] : [];
  const folders = foldersOf('./lua_modules/lib', system);
  return [`${folders[0]}/?.js`, ...folders.map((folder) => `${folder}/?.${suffix}`)];
}

/** The value that `package.path` or `package.cpath` starts with. */
export function initialPath(vm: Machine, host: Host, field: PathField): string {
  const version = vm.version.name;
  const fallback = defaultTemplates(field, vm.version, host.separator === '/')
    .join(';')
    .replaceAll('/', host.separator);
  if (isTruthy(vm.registry.getString(NO_ENVIRONMENT))) return fallback;
  const variable = `LUA_${field.toUpperCase()}`;
  const own = vm.version.command.isTerse ? undefined : host.environment(`${variable}_${version.replace('.', '_')}`);
  const given = own ?? host.environment(variable);
  if (given === undefined) return fallback;
  if (vm.version.package.defaultMarks === 'all') return given.split(';;').join(`;${fallback};`);
  const mark = given.indexOf(';;');
  return mark < 0 ? given : [given.slice(0, mark), fallback, given.slice(mark + 2)].filter(Boolean).join(';');
}

/** What a searcher gives to say where it looked in vain. */
export function searcherMessage(vm: Machine, lines: readonly string[]): string {
  return vm.version.package.linesStartedBy === 'require'
    ? lines.join('\n\t')
    : lines.map((line) => `\n\t${line}`).join('');
}

export type Search = { readonly file: string } | { readonly file?: undefined; readonly message: string };

/** As `split`, without making a list that a script could choose the length of. */
function* pieces(text: string, separator: string): Generator<string> {
  let start = 0;
  for (let end; (end = text.indexOf(separator, start)) >= 0; start = end + separator.length)
    yield text.slice(start, end);
  yield text.slice(start);
}

function counted(vm: Machine, builder: TextBuilder): string {
  const text = builder.finish();
  vm.heap.allocateString(text.length);
  return text;
}

function replaceAll(vm: Machine, text: string, old: string, replacement: string): string {
  vm.beforeScanning(text);
  const result = new TextBuilder(vm);
  let joint = '';
  for (const piece of pieces(text, old)) {
    result.add(joint + piece);
    joint = replacement;
  }
  return counted(vm, result);
}

/** The first readable file that a path has for a name, in which each `dot` has become `separator`. */
export function* searchPath(
  vm: Machine,
  host: Host,
  name: string,
  path: string,
  dot: string,
  separator: string,
): Task<Search> {
  const stem = dot === '' ? name : replaceAll(vm, name, dot, separator);
  const { triesEmptyTemplates, linesStartedBy } = vm.version.package;
  const message = new TextBuilder(vm);
  let lineStart = linesStartedBy === 'require' ? '' : '\n\t';
  for (const piece of pieces(triesEmptyTemplates ? replaceAll(vm, path, '?', stem) : path, ';')) {
    vm.checkpoint();
    if (piece === '' && !triesEmptyTemplates) continue;
    const file = triesEmptyTemplates ? piece : replaceAll(vm, piece, '?', stem);
    if (yield* patiently(() => host.isReadable(file))) return { file };
    message.add(`${lineStart}no file '${file}'`);
    lineStart = '\n\t';
  }
  return { message: counted(vm, message) };
}

/** Looks for a module along `package.path` or `package.cpath`. */
export function* findModule(vm: Machine, host: Host, library: LuaTable, field: PathField, name: string): Task<Search> {
  const path = toText(yield index(vm, library, field));
  if (path === undefined) throw libraryError(`'package.${field}' must be a string`);
  return yield* searchPath(vm, host, name, untilZero(path), '.', host.separator);
}

/** The error for a module's file that was found but is of no use. */
export function loadingError(name: string, file: string, problem: string): Fault {
  return libraryError(`error loading module '${name}' from file '${file}':\n\t${problem}`);
}
