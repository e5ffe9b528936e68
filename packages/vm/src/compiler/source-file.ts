import { CHUNK_SIGNATURE } from '../bytecode/chunk-format';

const UTF8_MARK = '\xef\xbb\xbf';

/** The contents of a file, ready to load, or why they cannot be. */
export type SourceFile =
  | { kind: 'text' | 'binary'; bytes: string }
  /** `problem` reads well after the file's name and a colon. */
  | { kind: 'unreadable'; problem: string };

/** The encoding of text in 16- or 32-bit units, known by its mark or by the zeros beside its first ASCII characters. */
function wideEncoding(bytes: string): string | undefined {
  const start = bytes.slice(0, 4);
  if (/^(\xff\xfe\0\0|[\t-~]\0\0\0)/.test(start)) return 'UTF-32LE';
  if (/^\0\0(\xfe\xff|\0[\t-~])/.test(start)) return 'UTF-32BE';
  if (/^(\xff\xfe|([\t-~]\0){2})/.test(start)) return 'UTF-16LE';
  return /^(\xfe\xff|(\0[\t-~]){2})/.test(start) ? 'UTF-16BE' : undefined;
}

/**
 * Does what loading a file does before compiling it: skips a UTF-8 mark, and a first line that starts with `#`.
 * Text keeps that line's break, so that its lines keep their numbers.
 */
export function prepareSourceFile(bytes: string): SourceFile {
  const encoding = wideEncoding(bytes);
  if (encoding !== undefined) return { kind: 'unreadable', problem: `source is ${encoding} text; save it as UTF-8` };
  const start = bytes.startsWith(UTF8_MARK) ? UTF8_MARK.length : 0;
  let code = start;
  if (bytes[start] === '#') {
    code = bytes.indexOf('\n', start) + 1;
    if (code === 0) return { kind: 'text', bytes: '\n' };
  }
  if (bytes[code] === CHUNK_SIGNATURE[0]) return { kind: 'binary', bytes: bytes.slice(code) };
  return { kind: 'text', bytes: bytes.slice(code > start ? code - 1 : start) };
}
