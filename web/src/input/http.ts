import {changedError, type HICError} from '../errors.js';
import type {Input} from './input.js';
import {endOf, type Chunk, type Range} from './ranges.js';
import type {Server} from './server.js';

/** What libhic reads first. For most files it holds the header and the coarsest levels. */
const START_LENGTH = 16 << 10;
/** Browsers fail requests when too many wait. */
const MAX_REQUESTS = 32;

const [OK, PARTIAL, PAST_THE_END] = [200, 206, 416];

/** Another origin sees Content-Range only if the server exposes it. */
function contentRange(response: Response): {offset?: number; total?: number} {
  const match = /^bytes (\d+)-\d+\/(?:(\d+)|\*)$/i.exec(
    response.headers.get('Content-Range') ?? '',
  );
  return match ? {offset: Number(match[1]), total: match[2] ? Number(match[2]) : undefined} : {};
}

function refusal(server: Server, response: Response): HICError {
  void response.body?.cancel().catch(() => undefined);
  if (response.status === OK) {
    return server.error('no-ranges', 'the server does not support range requests');
  }
  const status = `${response.status} ${response.statusText}`.trim();
  return server.error('http', `the server answered ${status}`);
}

function wrongBytes(server: Server): HICError {
  return server.error('http', 'the server sent other bytes than were asked for');
}

/** A signed URL may allow GET alone. Its answer is then dropped after the headers. */
async function askLength(server: Server, signal?: AbortSignal): Promise<number> {
  for (const method of ['HEAD', 'GET']) {
    const response = await server.request(method, '0-', signal).catch((error: unknown) => {
      if (method === 'GET') throw error;
    });
    await response?.body?.cancel();
    const length = response?.headers.get('Content-Length') ?? '';
    if (response?.ok && /^\d{1,15}$/.test(length)) return Number(length);
  }
  throw server.error('http', 'the server does not tell its length');
}

export class HttpInput implements Input {
  readonly name: string;
  readonly byteLength: number;
  readonly start: Uint8Array;
  bytesFetched: number;

  readonly #server: Server;
  #requestCount = 0;
  readonly #waiting: (() => void)[] = [];
  /** Counts of reads: those that have ended, and those that a later check has confirmed. */
  #readCount = 0;
  #confirmedCount = 0;
  #check?: Promise<void>;
  #hasChanged = false;

  static async open(server: Server, signal?: AbortSignal): Promise<HttpInput> {
    const response = await server.request('GET', `0-${START_LENGTH - 1}`, signal);
    if (response.status === PAST_THE_END) return new HttpInput(server, new Uint8Array(), 0);
    if (response.status !== OK && response.status !== PARTIAL) throw refusal(server, response);
    const start = await server.bodyOf(response, START_LENGTH, signal);
    if (response.status === OK) {
      if (start.length > START_LENGTH) throw refusal(server, response);
      return new HttpInput(server, start, start.length);
    }
    const {offset = 0, total} = contentRange(response);
    const length =
      total ?? (start.length < START_LENGTH ? start.length : await askLength(server, signal));
    if (offset !== 0 || start.length !== Math.min(length, START_LENGTH)) {
      throw wrongBytes(server);
    }
    return new HttpInput(server, start, length);
  }

  private constructor(server: Server, start: Uint8Array, byteLength: number) {
    this.#server = server;
    this.name = server.fileName;
    this.byteLength = byteLength;
    this.start = start;
    this.bytesFetched = start.length;
  }

  async read(range: Range, signal: AbortSignal): Promise<Uint8Array> {
    if (++this.#requestCount > MAX_REQUESTS) {
      await new Promise<void>((resume) => this.#waiting.push(resume));
    }
    try {
      const bytes = await this.#get(range, signal);
      this.#readCount++;
      return bytes;
    } finally {
      this.#requestCount--;
      this.#waiting.shift()?.();
    }
  }

  /**
   * The header's checksum covers a digest of the whole file, so it tells versions apart
   * where a server's dates and ETags do not. One request serves all reads that ended before it.
   */
  async confirm(checksum: Chunk): Promise<void> {
    const readCount = this.#readCount;
    while (!this.#hasChanged && this.#confirmedCount < readCount) {
      await (this.#check ??= this.#compare(checksum).finally(() => (this.#check = undefined)));
    }
    if (this.#hasChanged) throw changedError(this.name);
  }

  async #compare({offset, bytes}: Chunk): Promise<void> {
    const readCount = this.#readCount;
    const found = await this.#get({offset, length: bytes.length});
    this.#hasChanged ||= found.some((byte, i) => byte !== bytes[i]);
    this.#confirmedCount = readCount;
  }

  async #get(range: Range, signal?: AbortSignal): Promise<Uint8Array> {
    const server = this.#server;
    const span = `${range.offset}-${endOf(range) - 1}`;
    const response = await server.request('GET', span, signal);
    const {offset = range.offset, total = this.byteLength} = contentRange(response);
    if (response.status !== PARTIAL && response.status !== PAST_THE_END) {
      throw refusal(server, response);
    }
    const bytes = await server.bodyOf(response, range.length, signal);
    this.bytesFetched += bytes.length;
    if (response.status === PAST_THE_END || total !== this.byteLength) {
      this.#hasChanged = true;
      throw changedError(this.name);
    }
    if (offset !== range.offset || bytes.length !== range.length) {
      throw wrongBytes(server);
    }
    return bytes;
  }
}
