/**
 * The debugged program's line to the adapter: JSON, one message to a line, over a local socket. The program holds the
 * main thread, so a worker has the socket, and two shared counters tell what has come and what has gone.
 */
import type { MessagePort } from 'node:worker_threads';
import { startThread } from '@perilune/vm/internal';
import { builtin } from '@perilune/vm/node';
import { Failure } from '../failure';
import type { Order, Report } from './messages';

const RECEIVED = 0;
const SENT = 1;

const RELAY = `
  const { address, counters } = workerData;
  const count = (place) => (Atomics.add(counters, place, 1), Atomics.notify(counters, place));
  const socket = require('node:net').connect(address);
  socket.on('error', () => {}).on('close', () => {
    try { process.kill(-process.pid, 'SIGKILL'); } catch { process.kill(process.pid, 'SIGKILL'); }
  });
  parentPort.once('message', (port) => {
    port.on('message', (line) => socket.write(line, () => count(${SENT})));
    require('node:readline').createInterface({ input: socket }).on('error', () => {}).on('line', (line) => {
      port.postMessage(line);
      count(${RECEIVED});
    });
  });`;

export class Channel {
  private readonly counters = new Int32Array(new SharedArrayBuffer(8));
  private readonly port: MessagePort;
  private readonly threads = builtin('worker_threads');
  private taken = 0;

  constructor(address: string) {
    const relay = startThread(RELAY, { address, counters: this.counters });
    if (relay === undefined) throw new Failure('debugging needs a worker thread, which is not allowed here');
    const { port1, port2 } = new this.threads.MessageChannel();
    this.port = port1;
    relay.postMessage(port2, [port2]);
  }

  get hasOrders(): boolean {
    return Atomics.load(this.counters, RECEIVED) !== this.taken;
  }

  /** Waits for the next order. */
  receive(): Order {
    while (!this.hasOrders) Atomics.wait(this.counters, RECEIVED, this.taken);
    this.taken++;
    return JSON.parse(this.threads.receiveMessageOnPort(this.port)?.message as string) as Order;
  }

  /** Returns once the report has left, since the process may end at any time. */
  send(report: Report): void {
    const sent = Atomics.load(this.counters, SENT);
    this.port.postMessage(`${JSON.stringify(report)}\n`);
    while (Atomics.load(this.counters, SENT) === sent) Atomics.wait(this.counters, SENT, sent);
  }
}
