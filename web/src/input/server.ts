/** Requests for one URL, with errors that tell what is wrong with the server. */
import {HICError} from '../errors.js';

export type RequestOptions = Pick<RequestInit, 'headers' | 'credentials' | 'referrerPolicy'>;

const page = (globalThis as {location?: Location}).location;

function parseUrl(address: string | URL): URL {
  try {
    return new URL(address, (globalThis as {document?: Document}).document?.baseURI ?? page?.href);
  } catch (cause) {
    const advice = page ? '' : ': open a local file with fs.openAsBlob';
    throw new HICError('argument', `${String(address)} is not a URL${advice}`, {cause});
  }
}

/** The query is left out, since it may hold a key. */
function nameOf(url: URL): string {
  const name = /^https?:$/.test(url.protocol) ? url.pathname.split('/').pop() : undefined;
  if (!name) return url.host || 'the file';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export class Server {
  readonly fileName: string;
  readonly #url: URL;
  readonly #options: RequestOptions;

  constructor(address: string | URL, options: RequestOptions = {}) {
    this.#url = parseUrl(address);
    this.#options = options;
    this.fileName = nameOf(this.#url);
    if (!/^(https?|blob):$/.test(this.#url.protocol)) {
      const advice = 'a URL must start with http or https, and a local file be given as a File';
      throw new HICError('argument', `cannot fetch from "${this.#url.protocol}": ${advice}`);
    }
  }

  error(code: HICError['code'], reason: string, cause?: unknown): HICError {
    return new HICError(code, `cannot fetch ${this.fileName}: ${reason}`, {cause});
  }

  /** `bytes` is as in a Range header. */
  async request(method: string, bytes: string, signal?: AbortSignal): Promise<Response> {
    const headers = new Headers(this.#options.headers);
    headers.set('Range', `bytes=${bytes}`);
    try {
      // The browser's cache could mix versions, and Chromium's takes one range at a time.
      return await fetch(this.#url, {...this.#options, method, headers, signal, cache: 'no-store'});
    } catch (cause) {
      signal?.throwIfAborted();
      throw await this.#explain(cause, signal);
    }
  }

  /** Stops after more than `limit` bytes, so that a whole file is never taken for a range. */
  async bodyOf(response: Response, limit: number, signal?: AbortSignal): Promise<Uint8Array> {
    const bytes = new Uint8Array(limit + 1);
    const reader = response.body?.getReader();
    let length = 0;
    try {
      while (reader && length <= limit) {
        const {value} = await reader.read();
        if (!value) return bytes.subarray(0, length);
        bytes.set(value.subarray(0, bytes.length - length), length);
        length += value.length;
      }
      await reader?.cancel();
    } catch (cause) {
      signal?.throwIfAborted();
      throw this.error('network', 'the server broke off its answer', cause);
    }
    return bytes.subarray(0, length);
  }

  /** A browser tells a script nothing of why a request failed. */
  async #explain(cause: unknown, signal?: AbortSignal): Promise<HICError> {
    const {host, origin, protocol} = this.#url;
    if (page && page.origin !== origin) {
      const probe = fetch(this.#url, {method: 'HEAD', mode: 'no-cors', cache: 'no-store', signal});
      if (await probe.then(Boolean, () => false)) {
        const reason = `${host} does not let other sites read it (CORS), or does not have it`;
        return this.error('cors', `${reason}; it must send Access-Control-Allow-Origin`, cause);
      }
      if (page.protocol === 'https:' && protocol === 'http:') {
        return this.error('network', 'a page served by https may not read from http', cause);
      }
    }
    return this.error('network', `${host || 'its source'} cannot be reached`, cause);
  }
}
