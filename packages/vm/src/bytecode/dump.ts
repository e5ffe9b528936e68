import { CHUNK_SIGNATURE } from './chunk-format';
import { ChunkWriter } from './chunk-writer';
import type { Proto } from './proto';
import { CHUNK_FORMATS } from './versions';

/** The binary chunk of a function, as a byte string. `strip` leaves out its source name, lines and variable names. */
export function dump(proto: Proto, strip: boolean): string {
  const format = CHUNK_FORMATS.get(proto.version);
  const writer = new ChunkWriter(format, strip);
  writer.bytes(CHUNK_SIGNATURE);
  writer.byte(format.versionByte);
  for (const [bytes] of format.header) writer.bytes(bytes);
  writer.function(proto, undefined);
  return writer.toString();
}
