/** `os.date` and `os.time`. */
import type { Host, Zone } from '../../host/host';
import { checkInteger, checkTable, optionalString } from '../../runtime/calls/arguments';
import { perform } from '../../runtime/calls/tasks';
import { libraryError } from '../../runtime/errors/faults';
import type { Fault } from '../../runtime/errors/faults';
import { index, setIndex } from '../../runtime/operators/indexing';
import type { Task } from '../../runtime/state/frames';
import type { Outcome } from '../../runtime/state/functions';
import type { Machine } from '../../runtime/state/machine';
import { toInteger, toNumber } from '../../values/convert';
import type { LuaTable } from '../../values/table';
import { isTruthy } from '../../values/value';
import type { LuaValue } from '../../values/value';
import { untilZero } from '../system';
import { TextBuilder } from '../text-builder';
import { formatDate } from './date-format';
import { BASE_YEAR, momentAt, timeOf } from './moment';
import type { Moment } from './moment';

const UNIVERSAL: Zone = { offset: 0, isDaylight: false, name: 'GMT' };

function unrepresentable(what: 'date' | 'time'): Fault {
  return libraryError(`${what} result cannot be represented in this installation`);
}

function fieldsOf(moment: Moment): Record<string, LuaValue> {
  const { year, month, day, hour, minute, second, dayOfYear, weekday, zone } = moment;
  return {
    year,
    month,
    day,
    hour,
    min: minute,
    sec: second,
    yday: dayOfYear + 1,
    wday: weekday + 1,
    isdst: zone.isDaylight,
  };
}

/** Its keys are constants, so it keeps a shape. */
function dateTable(vm: Machine, moment: Moment): LuaTable {
  const table = vm.newTable();
  const fields = fieldsOf(moment);
  for (const name in fields) table.setField(vm.heap.field(name), fields[name]);
  return table;
}

export function date(vm: Machine, host: Host, formatArgument: LuaValue, timeArgument: LuaValue): Outcome {
  const given = optionalString(formatArgument, 1, '%c');
  const when = timeArgument === undefined ? Math.floor(host.time()) : checkInteger(timeArgument, 2);
  vm.beforeScanning(given);
  const isUniversal = given.startsWith('!');
  const format = isUniversal ? given.slice(1) : given;
  const moment = momentAt(when, isUniversal ? () => UNIVERSAL : host.zoneAt);
  if (moment === undefined && vm.version.os.isLenient) return undefined;
  if (moment === undefined) throw unrepresentable(vm.version.os.dateResult);
  if (untilZero(format) === '*t') return dateTable(vm, moment);
  const output = new TextBuilder(vm);
  formatDate(format, moment, output);
  return output.outcome();
}

interface DateField {
  readonly key: string;
  readonly fallback?: number;
  /** What C counts the field from. */
  readonly base: number;
}

const DATE_FIELDS: readonly DateField[] = [
  { key: 'year', base: BASE_YEAR },
  { key: 'month', base: 1 },
  { key: 'day', base: 0 },
  { key: 'hour', base: 0, fallback: 12 },
  { key: 'min', base: 0, fallback: 0 },
  { key: 'sec', base: 0, fallback: 0 },
];

function checkField(vm: Machine, value: LuaValue, { key, fallback, base }: DateField): number {
  if (vm.version.os.isLenient) value = toNumber(value);
  if (value === undefined && fallback === undefined) throw libraryError(`field '${key}' missing in date table`);
  const exact = toInteger(value === undefined ? fallback : value);
  if (exact === undefined) throw libraryError(`field '${key}' is not an integer`);
  if (vm.version.os.isLenient) return Number(BigInt.asIntN(32, BigInt(exact)));
  const field = Number(exact);
  if (!vm.version.os.dateFieldFits(field, base)) throw libraryError(`field '${key}' is out-of-bound`);
  return field;
}

function* timeFromTable(vm: Machine, host: Host, table: LuaTable): Task {
  const values: Record<string, number> = {};
  for (const field of vm.version.os.readsDateFrom === 'year' ? DATE_FIELDS : DATE_FIELDS.toReversed()) {
    values[field.key] = checkField(vm, yield index(vm, table, field.key), field);
  }
  const { year, month, day, hour, min: minute, sec: second } = values;
  const daylight = yield index(vm, table, 'isdst');
  const isDaylight = daylight === undefined ? undefined : isTruthy(daylight);
  const result = timeOf({ year, month, day, hour, minute, second }, isDaylight, host.zoneAt);
  const moment = momentAt(result, host.zoneAt);
  if (vm.version.os.isLenient) return moment === undefined || result === -1 ? undefined : toNumber(`${result}`);
  if (moment === undefined) throw unrepresentable('time');
  for (const [key, value] of Object.entries(fieldsOf(moment))) yield setIndex(vm, table, key, value);
  // C reports a failure as -1, so the reference refuses that second.
  if (result === -1) throw unrepresentable('time');
  return result;
}

export function time(vm: Machine, host: Host, fields: LuaValue): Outcome {
  return fields === undefined ? Math.floor(host.time()) : perform(vm, timeFromTable(vm, host, checkTable(fields, 1)));
}
