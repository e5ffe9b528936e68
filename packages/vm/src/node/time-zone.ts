/**
 * The local time zone, found as the C library finds it. JavaScript's dates lack the abbreviations, the daylight flag
 * and most POSIX rules, so they serve only where the system has no zone files.
 */
import { readFileSync } from 'node:fs';
import { zoneFromDate } from '../host/date-zone';
import type { Zone } from '../host/host';
import { parseZoneRule } from './zone-rule';
import type { ZoneRule } from './zone-rule';

const HEADER_SIZE = 44;
const COUNTS_AT = 20;
const ZONE_SIZE = 6;

/** Where the parts of one of a zone file's two data blocks are. */
function layout(
  file: Buffer,
  start: number,
  timeSize: number,
): Record<'changes' | 'times' | 'kinds' | 'zones' | 'names' | 'end', number> {
  const count = (index: number): number => file.readUInt32BE(start + COUNTS_AT + index * 4);
  const changes = count(3);
  const times = start + HEADER_SIZE;
  const kinds = times + changes * timeSize;
  const zones = kinds + changes;
  const names = zones + count(4) * ZONE_SIZE;
  return {
    changes,
    times,
    kinds,
    zones,
    names,
    end: names + count(5) + count(2) * (timeSize + 4) + count(1) + count(0),
  };
}

/** Reads a file in the TZif format (RFC 8536), version 2 or later. */
function parseZoneFile(file: Buffer): ZoneRule | undefined {
  if (!/^TZif[2-9]/.test(file.toString('latin1', 0, 5))) return undefined;
  const { changes, times, kinds, zones, names, end } = layout(file, layout(file, 0, 4).end, 8);
  const zoneOf = (kind: number): Zone => {
    const at = zones + kind * ZONE_SIZE;
    const name = names + file[at + 5];
    return {
      offset: file.readInt32BE(at),
      isDaylight: file[at + 4] !== 0,
      name: file.toString('latin1', name, file.indexOf(0, name)),
    };
  };
  const first = zoneOf(0);
  const history = Array.from({ length: changes }, (_, index) => ({
    since: Number(file.readBigInt64BE(times + index * 8)),
    zone: zoneOf(file[kinds + index]),
  }));
  const future = parseZoneRule(file.toString('latin1', end).trim());
  return (time) => {
    const latest = history.findLastIndex(({ since }) => since <= time);
    return latest === changes - 1 && future !== undefined ? future(time) : (history[latest]?.zone ?? first);
  };
}

function ruleFor(setting: string | undefined): ZoneRule {
  const name = (setting ?? '/etc/localtime').replace(/^:/, '') || 'UTC0';
  let rule: ZoneRule | undefined;
  try {
    rule = parseZoneFile(
      readFileSync(name.startsWith('/') ? name : `${process.env.TZDIR || '/usr/share/zoneinfo'}/${name}`),
    );
  } catch {
    // A missing or damaged file leaves the other two ways.
  }
  return rule ?? parseZoneRule(name) ?? zoneFromDate;
}

/** The zone that `TZ` names at the time of each call. */
export function localZone(): ZoneRule {
  let setting: string | undefined;
  let rule: ZoneRule | undefined;
  return (time) => {
    const current = process.env.TZ;
    if (rule === undefined || current !== setting) rule = ruleFor((setting = current));
    return rule(time);
  };
}
