/** C's `strftime`, in the C locale. */
import { isLeapYear, modulo } from '../../host/calendar';
import { argumentError } from '../../runtime/errors/faults';
import { untilZero } from '../system';
import type { TextBuilder } from '../text-builder';
import type { Moment } from './moment';

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const MONTHS = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
];

/** The conversions that may follow each modifier. In the C locale a modifier changes nothing. */
const MODIFIED: Record<string, string | undefined> = { E: 'cCxXyY', O: 'deHImMSuUVwWy' };

const padded = (value: number, width = 2, fill = '0'): string => `${value}`.padStart(width, fill);
const sinceMonday = (moment: Moment): number => (moment.weekday + 6) % 7;
const yearLength = (year: number): number => (isLeapYear(year) ? 366 : 365);

/** An ISO week belongs to the year of its Thursday. */
function isoWeek(moment: Moment): { year: number; week: number } {
  let { year } = moment;
  let thursday = moment.dayOfYear - sinceMonday(moment) + 3;
  if (thursday < 0) thursday += yearLength(--year);
  else if (thursday >= yearLength(year)) thursday -= yearLength(year++);
  return { year, week: Math.floor(thursday / 7) + 1 };
}

function zoneOffset({ zone }: Moment): string {
  const minutes = Math.floor(Math.abs(zone.offset) / 60);
  return (zone.offset < 0 ? '-' : '+') + padded(Math.floor(minutes / 60)) + padded(minutes % 60);
}

/** A string is a format to use in the conversion's place. */
const CONVERSIONS: Record<string, string | ((moment: Moment) => string | number) | undefined> = {
  a: ({ weekday }) => WEEKDAYS[weekday].slice(0, 3),
  A: ({ weekday }) => WEEKDAYS[weekday],
  b: ({ month }) => MONTHS[month - 1].slice(0, 3),
  B: ({ month }) => MONTHS[month - 1],
  c: '%a %b %e %T %Y',
  C: ({ year }) => Math.floor(year / 100),
  d: ({ day }) => padded(day),
  D: '%m/%d/%y',
  e: ({ day }) => padded(day, 2, ' '),
  F: '%Y-%m-%d',
  g: (moment) => padded(modulo(isoWeek(moment).year, 100)),
  G: (moment) => isoWeek(moment).year,
  h: '%b',
  H: ({ hour }) => padded(hour),
  I: ({ hour }) => padded(hour % 12 || 12),
  j: ({ dayOfYear }) => padded(dayOfYear + 1, 3),
  m: ({ month }) => padded(month),
  M: ({ minute }) => padded(minute),
  n: '\n',
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  r: '%I:%M:%S %p',
  R: '%H:%M',
  S: ({ second }) => padded(second),
  t: '\t',
  T: '%H:%M:%S',
  u: (moment) => sinceMonday(moment) + 1,
  U: ({ dayOfYear, weekday }) => padded(Math.floor((dayOfYear + 7 - weekday) / 7)),
  V: (moment) => padded(isoWeek(moment).week),
  w: ({ weekday }) => weekday,
  W: (moment) => padded(Math.floor((moment.dayOfYear + 7 - sinceMonday(moment)) / 7)),
  x: '%D',
  X: '%T',
  y: ({ year }) => padded(modulo(year, 100)),
  Y: ({ year }) => year,
  z: zoneOffset,
  Z: ({ zone }) => zone.name,
  '%': () => '%',
};

export function formatDate(format: string, moment: Moment, output: TextBuilder): void {
  for (const { 0: piece, 1: modifier, 2: letter, index } of format.matchAll(/%([EO]?)(.?)|[^%]+/gs)) {
    if (letter === undefined) {
      output.add(piece);
      continue;
    }
    const conversion = CONVERSIONS[letter];
    if (conversion === undefined || MODIFIED[modifier]?.includes(letter) === false) {
      throw argumentError(1, `invalid conversion specifier '${untilZero(format.slice(index))}'`);
    }
    if (typeof conversion === 'string') formatDate(conversion, moment, output);
    else output.add(`${conversion(moment)}`);
  }
}

export function isKnownConversion(letter: string): boolean {
  return CONVERSIONS[letter] !== undefined;
}
