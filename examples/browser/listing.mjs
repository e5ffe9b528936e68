// What `luac -l` prints, by the command's own code.
import { compile, CompileError } from '@perilune/vm/bytecode';
import { textListing } from '../../packages/luac/src/listing/text.ts';

const plain = (text) => text;
const palette = { heading: plain, position: plain, opcode: plain, remark: plain, source: plain };

// The compiler's strings have a byte in each character.
const toBytes = (text) => Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
const fromBytes = (bytes) => new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));

/** The listing of a source, or its syntax error. */
export function listingOf(source, name, version) {
  try {
    const main = compile(toBytes(source), `@${name}`, version);
    return fromBytes([...textListing(main, { full: false, sources: new Map(), palette })].join('').trimStart());
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return fromBytes(error.message);
  }
}
