/** Times as the calendar and the clock show them: C's `localtime` and `mktime`. */
import { dateFromDays, DAY, daysFromDate, HOUR, modulo, weekdayOf } from '../../host/calendar';
import type { CalendarDate } from '../../host/calendar';
import type { Zone } from '../../host/host';
import { integer } from '../../values/value';
import type { LuaInteger } from '../../values/value';

export const LARGEST_INT = 2 ** 31 - 1;
/** C keeps a year as an `int` counted from this one. */
export const BASE_YEAR = 1900;
/** How far apart, and how far away, to look for a time of year with the other kind of time. */
const SEASON_STEP = 7 * DAY;
const SEASON_SEARCH = 8 * 365 * DAY;

export type ZoneAt = (time: number) => Zone;

export interface WallClock extends CalendarDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
}

export interface Moment extends WallClock {
  /** Sunday is 0. */
  readonly weekday: number;
  /** 1 January is 0. */
  readonly dayOfYear: number;
  readonly zone: Zone;
}

/** Gives nothing if the year is more than C could hold. */
export function momentAt(time: LuaInteger, zoneAt: ZoneAt): Moment | undefined {
  const zone = zoneAt(Number(time));
  const local = BigInt(time) + BigInt(zone.offset);
  const seconds = modulo(Number(local % BigInt(DAY)), DAY);
  const days = Number((local - BigInt(seconds)) / BigInt(DAY));
  const { year, month, day } = dateFromDays(days);
  if (year - BASE_YEAR > LARGEST_INT || year - BASE_YEAR < -LARGEST_INT - 1) return undefined;
  return {
    year,
    month,
    day,
    hour: Math.floor(seconds / HOUR),
    minute: Math.floor(seconds / 60) % 60,
    second: seconds % 60,
    weekday: weekdayOf(days),
    dayOfYear: days - daysFromDate(year, 1, 1),
    zone,
  };
}

/** The offset that was in force at a local time. One that the clocks skipped is read as standard time. */
function offsetAtLocal(local: number, isDaylight: boolean | undefined, zoneAt: ZoneAt): number {
  const guess = zoneAt(local - zoneAt(local).offset);
  const check = zoneAt(local - guess.offset);
  const zone = check.offset !== guess.offset && guess.isDaylight ? check : guess;
  if (isDaylight === undefined || isDaylight === zone.isDaylight) return zone.offset;
  for (let distance = SEASON_STEP; distance < SEASON_SEARCH; distance += SEASON_STEP) {
    const other = [zoneAt(local - distance), zoneAt(local + distance)].find((near) => near.isDaylight === isDaylight);
    if (other !== undefined) return other.offset;
  }
  return zone.offset + (isDaylight ? HOUR : -HOUR);
}

/** The time at which the local clock shows these fields, which may be out of their ranges. */
export function timeOf(clock: WallClock, isDaylight: boolean | undefined, zoneAt: ZoneAt): LuaInteger {
  const days = daysFromDate(clock.year, clock.month, clock.day);
  const seconds = clock.hour * HOUR + clock.minute * 60;
  // As in C, surplus seconds elapse after the zone is chosen.
  const offset = offsetAtLocal(days * DAY + seconds + Math.max(0, Math.min(clock.second, 59)), isDaylight, zoneAt);
  return integer(BigInt(days) * BigInt(DAY) + BigInt(seconds + clock.second - offset));
}
