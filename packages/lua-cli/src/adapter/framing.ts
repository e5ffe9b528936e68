/** Cuts a client's bytes into messages. The library's own reader gives up, unheard, at the first that is malformed. */
import type { DebugProtocol } from '@vscode/debugprotocol';

const LONGEST_HEADER = 4096;
const LONGEST_BODY = 64 << 20;
const END_OF_HEADER = '\r\n\r\n';

export interface Reader {
  onRequest(request: DebugProtocol.Request): void;
  /** @param seq that of the message, if it has one */
  onMalformed(problem: string, seq?: number): void;
  /** A web page can make a browser send these to any local port, so nothing after one may be obeyed. */
  onHttp(): void;
}

export function frame(message: object): string {
  const json = JSON.stringify(message);
  return `Content-Length: ${Buffer.byteLength(json)}${END_OF_HEADER}${json}`;
}

function deliver(body: string, reader: Reader): void {
  let message: Partial<DebugProtocol.Request> | null;
  try {
    message = JSON.parse(body) as typeof message;
  } catch (error) {
    return reader.onMalformed(`a message is not JSON: ${(error as Error).message}`);
  }
  const seq = typeof message?.seq === 'number' ? message.seq : undefined;
  if (message?.type === 'request' && typeof message.command === 'string' && seq !== undefined)
    reader.onRequest(message as DebugProtocol.Request);
  else reader.onMalformed('a message must be a request, with a seq and a command', seq);
}

/** Gives the function that takes the bytes as they come. */
export function createParser(reader: Reader): (bytes: Buffer) => void {
  let pending = Buffer.alloc(0);
  let length: number | undefined;
  let isRefused = false;

  function readHeader(): boolean {
    if (/^[A-Z]+ \//.test(pending.toString('latin1', 0, 16))) {
      isRefused = true;
      reader.onHttp();
      return false;
    }
    const end = pending.indexOf(END_OF_HEADER);
    if (end < 0 && pending.length <= LONGEST_HEADER) return false;
    // What stands before the name is the body of a message whose header was lost.
    const given = end < 0 ? undefined : /content-length: *(\d+) *$/im.exec(pending.toString('latin1', 0, end))?.[1];
    pending = pending.subarray(end < 0 ? pending.length : end + END_OF_HEADER.length);
    if (Number(given) <= LONGEST_BODY) length = Number(given);
    else reader.onMalformed(`a message needs a Content-Length of at most ${LONGEST_BODY}`);
    return true;
  }

  return (bytes) => {
    if (isRefused) return;
    pending = Buffer.concat([pending, bytes]);
    while (length === undefined ? readHeader() : pending.length >= length) {
      if (length === undefined || pending.length < length) continue;
      const body = pending.toString('utf8', 0, length);
      pending = pending.subarray(length);
      length = undefined;
      deliver(body, reader);
    }
  };
}
