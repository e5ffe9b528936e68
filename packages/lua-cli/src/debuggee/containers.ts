/** The things that an editor can unfold, by the numbers that it knows them by during one stop. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  entriesOf,
  framesOf,
  localsOf,
  LuaClosure,
  LuaTable,
  LuaThread,
  getMetatable,
  statusName,
  typeName,
  upvaluesOf,
} from '@perilune/vm/internal';
import type { LuaFrame, LuaValue, Machine, Variable } from '@perilune/vm/internal';
import { Failure } from '../failure';
import { decodeBytes, show } from './text';

/** An editor that does not ask for a page gets this many, and then an item that holds the rest. */
const PAGE = 1000;

/** A value, or else a label with items of its own. */
type Item = (Omit<Variable, 'assign'> & Partial<Variable>) | { name: string; label: string; inner?: Items };
type Items = (filter: 'indexed' | 'named' | undefined, skipped: number) => Iterable<Item>;

interface Container {
  readonly items: Items;
  /** Where a new value for one of them is evaluated. */
  readonly frame: LuaFrame | undefined;
}

type Presentation = Omit<DebugProtocol.Variable, 'name'>;

export const listed =
  (list: () => readonly Item[]): Items =>
  (filter, skipped) =>
    filter === 'indexed' ? [] : list().slice(skipped);

export class Containers {
  private readonly containers: Container[] = [];

  constructor(private readonly vm: Machine) {}

  add(items: Items | undefined, frame: LuaFrame | undefined): number {
    return items === undefined ? 0 : this.containers.push({ items, frame });
  }

  get(reference: number): Container {
    const container = this.containers[reference - 1];
    if (container === undefined) throw new Failure(`there are no variables with the reference ${reference}`);
    return container;
  }

  present(value: LuaValue, frame: LuaFrame | undefined): Presentation {
    const variablesReference = this.add(this.itemsOf(value), frame);
    const presentation = { value: show(this.vm, value), type: typeName(value), variablesReference };
    return value instanceof LuaTable ? { ...presentation, indexedVariables: Number(value.length()) } : presentation;
  }

  page({ variablesReference, filter, start = 0, count }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const { items, frame } = this.get(variablesReference);
    const page: DebugProtocol.Variable[] = [];
    for (const item of items(filter, start)) {
      if (count && page.length === count) break;
      if (!count && page.length === PAGE) {
        const rest: Items = (_, skipped) => items(filter, start + PAGE + skipped);
        return [...page, { name: '(more)', value: '...', variablesReference: this.add(rest, frame) }];
      }
      const shown =
        'label' in item
          ? { value: decodeBytes(item.label), variablesReference: this.add(item.inner, frame) }
          : this.present(item.value, frame);
      page.push({ name: decodeBytes(item.name), ...shown });
    }
    return page;
  }

  /** The way to assign an item. */
  assigner(reference: number, name: string): Variable['assign'] {
    for (const item of this.get(reference).items(undefined, 0)) {
      if ('assign' in item && item.assign !== undefined && decodeBytes(item.name) === name) return item.assign;
    }
    throw new Failure(`'${name}' cannot be assigned`);
  }

  itemsOf(value: LuaValue): Items | undefined {
    if (typeof value !== 'object') return undefined;
    if (value instanceof LuaClosure) return upvaluesOf(value).length > 0 ? listed(() => upvaluesOf(value)) : undefined;
    if (value instanceof LuaThread) return listed(() => this.describeThread(value));
    const metatable = getMetatable(this.vm, value);
    const extras = metatable === undefined ? [] : [{ name: '(metatable)', value: metatable }];
    if (value instanceof LuaTable) return (filter, skipped) => this.tableItems(value, extras, filter, skipped);
    return extras.length > 0 ? listed(() => extras) : undefined;
  }

  private *tableItems(table: LuaTable, extras: Item[], ...[filter, skipped]: Parameters<Items>): Generator<Item> {
    if (filter !== 'named') yield* entriesOf(this.vm, table, 'indexed', skipped);
    if (filter === 'indexed') return;
    if (filter === undefined) skipped = Math.max(skipped - Number(table.length()), 0);
    yield* extras.slice(skipped);
    yield* entriesOf(this.vm, table, 'named', Math.max(skipped - extras.length, 0));
  }

  private describeThread(thread: LuaThread): Item[] {
    const levels = framesOf(this.vm, thread).map(({ frame, name, line }, place) => ({
      name: `[${place + 1}]`,
      label: frame === undefined ? name : `${name}, line ${line}`,
      inner: frame && listed(() => localsOf(frame)),
    }));
    return [{ name: '(status)', label: statusName(thread) }, ...levels];
  }
}
