/** The Gregorian calendar, for any year. Days are counted from 1 January 1970, and months from 1. */

export const DAY = 86400;
export const HOUR = 3600;

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function modulo(dividend: number, divisor: number): number {
  return ((dividend % divisor) + divisor) % divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** The calendar repeats every 400 years, so any date has a twin that a Date can hold. */
const CYCLE_YEARS = 400;
const CYCLE_DAYS = 146097;
const DAY_MILLISECONDS = DAY * 1000;

/** The month and the day may be out of their ranges. */
export function daysFromDate(year: number, month: number, day: number): number {
  const wholeYear = year + Math.floor((month - 1) / 12);
  const cycles = Math.floor((wholeYear - 2000) / CYCLE_YEARS);
  const twin = Date.UTC(wholeYear - cycles * CYCLE_YEARS, modulo(month - 1, 12), 1) / DAY_MILLISECONDS;
  return twin + cycles * CYCLE_DAYS + day - 1;
}

export function dateFromDays(days: number): CalendarDate {
  const cycles = Math.floor(days / CYCLE_DAYS);
  const twin = new Date((days - cycles * CYCLE_DAYS) * DAY_MILLISECONDS);
  return { year: twin.getUTCFullYear() + cycles * CYCLE_YEARS, month: twin.getUTCMonth() + 1, day: twin.getUTCDate() };
}

/** Sunday is 0. */
export function weekdayOf(days: number): number {
  return modulo(days + 4, 7);
}
