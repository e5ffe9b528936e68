/** Downloads over HTTP, through the proxy that the environment names if there is one. */
import { STATUS_CODES } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { EnvHttpProxyAgent, request } from 'undici';
import type { Dispatcher } from 'undici';
import { codeOf, Failure, messageOf } from './failure';
import type { Progress } from './progress';

const MOST_REDIRECTS = 10;
const MILLISECONDS_OF_SILENCE = 30_000;
const MILLISECONDS_BEFORE_RETRY = 300;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut',
  UND_ERR_SOCKET: 'the connection was cut',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection was cut',
  ENOTFOUND: 'the host is unknown',
  EAI_AGAIN: 'the host could not be looked up',
  ENETUNREACH: 'the network cannot be reached',
  UND_ERR_CONNECT_TIMEOUT: 'the server does not answer',
  UND_ERR_HEADERS_TIMEOUT: 'the server does not answer',
  UND_ERR_BODY_TIMEOUT: 'the server stopped sending',
};

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** Text without the names and passwords of the URLs in it. */
export const withoutCredentials = (text: string): string => text.replace(/(?<=https?:\/\/)[^/\s]*@/g, '');

class Refusal extends Error {
  constructor(readonly status: number) {
    super(`the server answered ${status} ${STATUS_CODES[status] ?? ''}`.trim());
  }
}

/** Whether the server has given its last word, so that neither a second try nor a mirror would help. */
const isFinal = (reason: unknown): boolean => reason instanceof Refusal && reason.status < 500 && reason.status !== 429;

function causeOf(reason: unknown): string {
  const code = codeOf(reason) ?? '';
  const advice = /CERT|SIGNATURE/.test(code) ? '. NODE_EXTRA_CA_CERTS names further authorities to trust' : '';
  return CAUSES[code] ?? (messageOf(reason) || code) + advice;
}

function headersFor({ username, password }: URL): Record<string, string> {
  const headers = { 'user-agent': 'perilune' };
  if (username === '' && password === '') return headers;
  const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
  return { ...headers, authorization: `Basic ${credentials}` };
}

export class Downloader {
  private dispatcher: Dispatcher | undefined = undefined;

  constructor(
    private readonly progress: Progress,
    private readonly signal: AbortSignal,
  ) {}

  /** The contents of a file. The other URLs are mirrors of the first, whose failure is the one reported. */
  async download(urls: readonly string[]): Promise<Buffer> {
    const reasons: unknown[] = [];
    for (const url of urls.length > 1 ? urls : [urls[0], urls[0]]) {
      if (reasons.length > 0) await setTimeout(MILLISECONDS_BEFORE_RETRY, undefined, { signal: this.signal });
      try {
        return await this.get(new URL(url));
      } catch (reason) {
        reasons.push(reason);
        if (isFinal(reason)) break;
      }
    }
    throw new Failure(`cannot download ${withoutCredentials(urls[0])}: ${causeOf(reasons[0])}`);
  }

  private async open(url: URL, redirects = 0): Promise<Dispatcher.ResponseData> {
    const response = await request(url, {
      // The timeouts do the work of TCP's own probes, which Wine refuses.
      dispatcher: (this.dispatcher ??= new EnvHttpProxyAgent({ connect: { keepAlive: false } })),
      headers: headersFor(url),
      signal: this.signal,
      headersTimeout: MILLISECONDS_OF_SILENCE,
      bodyTimeout: MILLISECONDS_OF_SILENCE,
    });
    const { statusCode, headers, body } = response;
    if (statusCode === 200) return response;
    await body.dump();
    if (Math.floor(statusCode / 100) !== 3 || typeof headers.location !== 'string') throw new Refusal(statusCode);
    if (redirects === MOST_REDIRECTS) throw new Error('there are too many redirections');
    return this.open(new URL(headers.location, url), redirects + 1);
  }

  private async get(url: URL): Promise<Buffer> {
    const { progress } = this;
    const name = url.pathname.slice(url.pathname.lastIndexOf('/') + 1);
    const kilobytes = (bytes: number): string => `${Math.ceil(bytes / 1000)} kB`;
    progress.status(`Asking ${url.host} for ${name}`);
    const { headers, body } = await this.open(url);
    const size = Number(headers['content-length']);
    progress.say(`Downloading ${name}${size > 0 ? ` (${kilobytes(size)})` : ''}`);
    const pieces: Buffer[] = [];
    let received = 0;
    for await (const piece of body as AsyncIterable<Buffer>) {
      pieces.push(piece);
      progress.status(`  ${kilobytes((received += piece.length))}`);
    }
    progress.clear();
    return Buffer.concat(pieces);
  }

  async close(): Promise<void> {
    await this.dispatcher?.destroy();
  }
}
