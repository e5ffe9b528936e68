import type { Zone } from './host';

/** The furthest from 1970 that a Date goes, in seconds, less a year. */
const DATE_RANGE = 8.6e12;

const offsetOf = (date: Date): number => 0 - Math.round(date.getTimezoneOffset() * 60);

/** The local time zone as JavaScript's dates know it. They have few of the usual abbreviations. */
export function zoneFromDate(time: number): Zone {
  const date = new Date(Math.max(-DATE_RANGE, Math.min(time, DATE_RANGE)) * 1000);
  const offset = offsetOf(date);
  const inMonth = (month: number): number => offsetOf(new Date(new Date(date).setMonth(month, 1)));
  return {
    offset,
    isDaylight: offset > Math.min(inMonth(0), inMonth(6)),
    get name() {
      const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts(date);
      return parts.find((part) => part.type === 'timeZoneName')?.value ?? '';
    },
  };
}
