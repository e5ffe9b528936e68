/** Time zones in the POSIX notation, such as `CET-1CEST,M3.5.0,M10.5.0/3`. */
import { dateFromDays, DAY, daysFromDate, HOUR, isLeapYear, modulo, weekdayOf } from '../host/calendar';
import type { Zone } from '../host/host';

export type ZoneRule = (time: number) => Zone;

const NAME = '([A-Za-z]{3,}|<[\\w+-]{3,}>)';
const SPAN = '([+-]?\\d+(?::\\d+){0,2})';
const CHANGE = `,(J?\\d+|M\\d+\\.\\d\\.\\d)(?:/${SPAN})?`;
const RULE = `^${NAME}${SPAN}(?:${NAME}${SPAN}?(?:${CHANGE}${CHANGE})?)?$`;
const LEAP_DAY = 60;

/** `[-]h[:m[:s]]` */
function seconds(span: string): number {
  const [hours, minutes = 0, rest = 0] = span.split(':').map((part) => Math.abs(Number(part)));
  return (span.startsWith('-') ? -1 : 1) * (hours * HOUR + minutes * 60 + rest);
}

/** `Mmonth.week.weekday`, `Jday` that never counts a leap day, or a day from 0. */
function dayOfChange(year: number, date: string): number {
  if (date[0] === 'M') {
    const [month, week, weekday] = date.slice(1).split('.').map(Number);
    const first = daysFromDate(year, month, 1);
    const day = first + modulo(weekday - weekdayOf(first), 7) + (week - 1) * 7;
    return day < daysFromDate(year, month + 1, 1) ? day : day - 7;
  }
  if (date[0] !== 'J') return daysFromDate(year, 1, Number(date) + 1);
  const day = Number(date.slice(1));
  return daysFromDate(year, 1, day >= LEAP_DAY && isLeapYear(year) ? day + 1 : day);
}

export function parseZoneRule(text: string): ZoneRule | undefined {
  const match = new RegExp(RULE).exec(text);
  if (match === null) return undefined;
  // Without dates, the changes are those of the United States.
  const [, name, west, summerName, summerWest, start = 'M3.2.0', startTime = '2', end = 'M11.1.0', endTime = '2'] =
    match;
  const unquoted = (quoted: string): string => quoted.replace(/[<>]/g, '');
  const standard: Zone = { offset: 0 - seconds(west), isDaylight: false, name: unquoted(name) };
  if (summerName === undefined) return () => standard;
  const offset = summerWest === undefined ? standard.offset + HOUR : 0 - seconds(summerWest);
  const summer: Zone = { offset, isDaylight: true, name: unquoted(summerName) };
  return (time) => {
    const { year } = dateFromDays(Math.floor((time + standard.offset) / DAY));
    const from = dayOfChange(year, start) * DAY + seconds(startTime) - standard.offset;
    const until = dayOfChange(year, end) * DAY + seconds(endTime) - summer.offset;
    return (from < until ? time >= from && time < until : time >= from || time < until) ? summer : standard;
  };
}
