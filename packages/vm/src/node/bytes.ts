/** The edge between Node's text and Lua's byte strings. */
import { readFileSync } from 'node:fs';
import { IS_WINDOWS } from './platform';

const NOT_ASCII = /[^\0-\x7f]/;
/** What Node puts in the place of bytes that are not UTF-8. */
export const REPLACEMENT = '\ufffd';

/** Text as UTF-8 bytes. */
export function toBytes(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** UTF-8 bytes as text. */
export function fromBytes(bytes: string): string {
  return NOT_ASCII.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

/** The device that a name stands for in every folder, on Windows. */
export function deviceNamed(path: string): string | undefined {
  return IS_WINDOWS
    ? /(?:^|[\\/:])(NUL|CON|CONIN\$|CONOUT\$|PRN|AUX|COM[1-9]|LPT[1-9]):?$/i.exec(path)?.[1]
    : undefined;
}

/** A name for Node's file functions, with its bytes intact. */
export function toPath(bytes: string): string | Buffer {
  // Node would make an ordinary file of that name, which few programs can remove.
  const device = deviceNamed(bytes);
  if (device !== undefined) return `\\\\.\\${device}`;
  return NOT_ASCII.test(bytes) ? Buffer.from(bytes, 'latin1') : bytes;
}

/** The bytes that the process was started with, which Linux keeps. */
export function original(list: 'cmdline' | 'environ'): string[] | undefined {
  try {
    return readFileSync(`/proc/self/${list}`, 'latin1').split('\0').slice(0, -1);
  } catch {
    return undefined;
  }
}

/** The arguments after the name of the JavaScript program. */
export function commandArguments(): string[] {
  const decoded = process.argv.slice(2);
  const isMangled = decoded.some((argument) => argument.includes(REPLACEMENT));
  return (isMangled ? original('cmdline')?.slice(-decoded.length) : undefined) ?? decoded.map(toBytes);
}
