/** `lua --dap`: serves one client of the Debug Adapter Protocol. This is a bundle of its own. */
import { createServer } from 'node:net';
import type { AddressInfo } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { createParser, frame } from './adapter/framing';
import type { Services } from './adapter/services';
import { AdapterSession } from './adapter/session';

const LOOPBACK = '127.0.0.1';

/** Ends when the client has gone, and says whether it made any request. */
function converse(services: Services, input: Readable, output: Writable): Promise<boolean> {
  return new Promise((done) => {
    let hasSpoken = false;
    const session = new AdapterSession(services, end);
    const dispose = (): void => session.dispose();
    function end(): void {
      dispose();
      process.off('exit', dispose);
      output.write('', () => done(hasSpoken));
    }
    process.on('exit', dispose);
    session.onDidSendMessage((message) => output.writable && output.write(frame(message)));
    const parse = createParser({
      onRequest(request) {
        hasSpoken = true;
        session.handleMessage(request);
      },
      onMalformed: (problem, seq = 0) =>
        session.refuse({ seq: 0, type: 'response', request_seq: seq, command: '', success: false }, problem),
      onHttp: end,
    });
    output.on('error', end);
    input.on('data', parse).on('error', end).on('end', end);
  });
}

/**
 * @param port without one, the client has standard input and output
 * @param announce told where the adapter listens
 */
export async function serve(
  services: Services,
  port: number | undefined,
  announce: (address: string) => void,
): Promise<void> {
  if (port === undefined) return void (await converse(services, process.stdin, process.stdout));
  await new Promise<void>((done, fail) => {
    // A connection that only tries the port is no client.
    const server = createServer((socket) => {
      void converse(services, socket, socket).then((hasSpoken) => (hasSpoken ? done() : socket.destroy()));
    });
    server
      .on('error', fail)
      .listen(port, LOOPBACK, () => announce(`${LOOPBACK}:${(server.address() as AddressInfo).port}`));
  });
}
