/** The names that `require` would find something for. */
import { readdirSync } from 'node:fs';
import { bundledModuleNames } from '@perilune/modules';
import { forEachEntry, LuaTable } from '@perilune/vm/internal';
import type { Host, LuaValue, Machine } from '@perilune/vm/internal';
import { toBytes, toPath } from '@perilune/vm/node';

const fieldOf = (table: LuaValue, name: string): LuaValue =>
  table instanceof LuaTable ? table.getString(name) : undefined;

function keysOf(table: LuaValue): string[] {
  const keys: string[] = [];
  if (table instanceof LuaTable) forEachEntry(table, (key) => void (typeof key === 'string' && keys.push(key)));
  return keys;
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(toPath(folder || '.')).map(toBytes);
  } catch {
    return [];
  }
}

/**
 * What one template of a search path has under a parent, such as `pl.`. A folder of modules is offered with its dot.
 * The host has the say on each file, so a sandbox's limits hold.
 */
function namesAlong(host: Host, template: string, parent: string, stem: string): string[] {
  const [before, after, ...others] = template.split('?');
  if (after === undefined || others.length > 0 || /[^/\\]$/.test(before)) return [];
  const folderOf = (prefix: string): string => before + prefix.replaceAll('.', host.separator);
  const isModule = (name: string): boolean => host.isReadable(folderOf(name) + after);
  const children = (prefix: string): string[] =>
    entriesOf(folderOf(prefix)).flatMap((entry) => (/^[\w-]/.test(entry) ? [prefix + entry.split('.')[0]] : []));
  return children(parent)
    .filter((name) => name.startsWith(parent + stem))
    .flatMap((name) => [
      ...(isModule(name) ? [name] : []),
      ...(children(`${name}.`).some(isModule) ? [`${name}.`] : []),
    ]);
}

/** The names that start with a text, as far as its next dot. */
export function moduleNames(vm: Machine, host: Host, start: string): string[] {
  const { loaded } = vm;
  const library = fieldOf(loaded, 'package');
  const parent = start.slice(0, start.lastIndexOf('.') + 1);
  const templates = ['path', 'cpath'].map((name) => fieldOf(library, name)).filter((path) => typeof path === 'string');
  const names = [
    ...[...keysOf(loaded), ...keysOf(fieldOf(library, 'preload')), ...bundledModuleNames()]
      .filter((name) => name.startsWith(start) && /^[\w.-]+$/.test(name))
      .map((name) => parent + name.slice(parent.length).replace(/\..*/, '.')),
    ...templates
      .flatMap((path) => path.split(';'))
      .flatMap((template) => namesAlong(host, template, parent, start.slice(parent.length))),
  ];
  return [...new Set(names)].filter((name) => /^[\w.-]+$/.test(name)).sort();
}
