/** Completes names from the values that exist. It reads tables raw and follows `__index` tables: no Lua code runs. */
import { forEachEntry, isFunction, LuaTable, metafield } from '@perilune/vm/internal';
import type { Host, LuaValue, Machine } from '@perilune/vm/internal';
import { toBytes } from '@perilune/vm/node';
import { moduleNames } from './module-names';
import { isName, KEYWORDS, tokensOf } from './syntax';

const NAME = String.raw`[A-Za-z_]\w*`;
const TEXT = String.raw`"[^"\\]*"|'[^'\\]*'`;
const STEP = String.raw`\.(${NAME})|\[(\d+|${TEXT})\]`;
/** A variable or a string in brackets, the fields taken from it, and the separator before the word being typed. */
const OWNER = String.raw`(?<![\w\])]|[^.]\.|^\.)(?<root>${NAME}|\((?:${TEXT})\))(?<steps>(?:${STEP})*)(?<separator>[.:])$`;
const REQUIRE = /\brequire\s*[(,]?\s*$/;

/** The tables that indexing a value would look in, in order. */
function lookupChain(vm: Machine, value: LuaValue): LuaTable[] {
  const chain = new Set(value instanceof LuaTable ? [value] : []);
  for (let next = metafield(vm, value, '__index'); next instanceof LuaTable && !chain.has(next);) {
    chain.add(next);
    next = metafield(vm, next, '__index');
  }
  return [...chain];
}

function fieldOf(vm: Machine, value: LuaValue, key: string | number): LuaValue {
  return lookupChain(vm, value)
    .map((table) => table.get(key))
    .find((field) => field !== undefined);
}

function fieldNames(vm: Machine, value: LuaValue, onlyMethods: boolean): string[] {
  const names: string[] = [];
  for (const table of lookupChain(vm, value)) {
    forEachEntry(table, (key, field) => {
      const isCallable = isFunction(field) || metafield(vm, field, '__call') !== undefined;
      if (typeof key === 'string' && isName(key) && (isCallable || !onlyMethods)) names.push(key);
    });
  }
  return names;
}

/** The names that may follow some text. */
function candidates(vm: Machine, locals: ReadonlyMap<string, LuaValue>, before: string): string[] {
  if (!/(?<!\.)\.$|:$/.test(before)) return [...locals.keys(), ...fieldNames(vm, vm.globals, false), ...KEYWORDS];
  const owner = new RegExp(OWNER).exec(before)?.groups;
  if (owner === undefined) return [];
  const { root, steps, separator } = owner;
  let value = root.startsWith('(') ? '' : locals.has(root) ? locals.get(root) : fieldOf(vm, vm.globals, root);
  for (const [, name, literal] of steps.matchAll(new RegExp(STEP, 'g'))) {
    value = fieldOf(vm, value, name ?? (/^\d/.test(literal) ? Number(literal) : toBytes(literal.slice(1, -1))));
  }
  return fieldNames(vm, value, separator === ':');
}

/** The words that could finish the last one of a text, and that word so far, as readline wants them. */
export function complete(
  vm: Machine,
  host: Host,
  locals: ReadonlyMap<string, LuaValue>,
  text: string,
): [string[], string] {
  const last = tokensOf(text).at(-1);
  const isInToken = last !== undefined && last.end === text.length;
  if (isInToken && last.kind === 'string' && REQUIRE.test(text.slice(0, last.start))) {
    const start = /^["']([\w.-]*)$/.exec(text.slice(last.start))?.[1];
    if (start !== undefined) return [moduleNames(vm, host, start), start];
  }
  if (isInToken && ['string', 'comment', 'number'].includes(last.kind)) return [[], ''];
  const word = isInToken ? text.slice(last.start) : '';
  const names = candidates(vm, locals, text.slice(0, text.length - word.length));
  // Metamethods would crowd out the rest, so they wait for an underscore.
  const matching = names.filter((name) => name.startsWith(word) && (word !== '' || !name.startsWith('__')));
  return [[...new Set(matching)].sort(), word];
}
