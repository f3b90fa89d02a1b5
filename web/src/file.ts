import {abortable} from './abort.js';
import {compiledDecoder} from './decoder/compile.js';
import {Module} from './decoder/module.js';
import {Reader, type Decoded, type Outcome, type Request} from './decoder/reader.js';
import {HICError} from './errors.js';
import {HttpInput} from './input/http.js';
import type {FileSource, Input} from './input/input.js';
import {BlobInput, MemoryInput} from './input/local.js';
import {RangeCache} from './input/range-cache.js';
import {findBytes, type Chunk, type Range} from './input/ranges.js';
import {Server, type RequestOptions} from './input/server.js';
import type {Metadata} from './metadata.js';
import {Pool, type PooledFile} from './pool/pool.js';
import type {Raster} from './raster.js';
import {WindowRead, type ReadOptions} from './window-read.js';

export interface OpenOptions {
  /** Aborts the opening alone. */
  signal?: AbortSignal;
  /** By default all files share one. */
  pool?: Pool;
  /** The coded bytes to keep, so that zooming in fetches only the finer levels. Default 64 MiB. */
  cacheSize?: number;
  /** For the requests of a URL. */
  fetchOptions?: RequestOptions;
}

export interface HICFile {
  /** As in error messages. */
  readonly name: string;
  readonly metadata: Metadata;
  /** The bytes that have come from the server or the disk so far. */
  readonly bytesFetched: number;
  /** Reads a window of a level. Any number of reads may run at once. */
  read(options?: ReadOptions): Promise<Raster>;
  /** Aborts the reads under way, and frees the file's memory. */
  close(): void;
}

const DEFAULT_CACHE_SIZE = 64 << 20;

let sharedPool: Pool | undefined;
let fileCount = 0;
/** Frees the workers' readers of a file that was dropped without being closed. */
const dropped = new FinalizationRegistry<[Pool, PooledFile]>(([pool, file]) => {
  pool.forget(file);
});

async function openInput(source: FileSource, options: OpenOptions): Promise<Input> {
  if (typeof source === 'string' || source instanceof URL) {
    return HttpInput.open(new Server(source, options.fetchOptions), options.signal);
  }
  if (source instanceof Blob) return new BlobInput(source);
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return new MemoryInput(source);
  throw new HICError('argument', 'a file is given as a URL, a Blob, an ArrayBuffer or its view');
}

function valueOf<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  if ('failure' in outcome) throw new HICError(outcome.failure.code, outcome.failure.message);
  throw new Error('bytes are still missing');
}

/** Repeats an attempt, and adds to `chunks` what it misses, until it has all. */
async function supply<T>(
  fetch: (ranges: Range[]) => Promise<Chunk[]>,
  chunks: Chunk[],
  signal: AbortSignal | undefined,
  attempt: () => Outcome<T> | Promise<Outcome<T>>,
): Promise<T> {
  for (;;) {
    signal?.throwIfAborted();
    const outcome = await attempt();
    if (!('missing' in outcome)) return valueOf(outcome);
    for (const chunk of await fetch(outcome.missing)) chunks.push(chunk);
  }
}

/** Reads the header. Rejects with a HICError, or with the reason of the signal. */
export async function open(source: FileSource, options: OpenOptions = {}): Promise<HICFile> {
  const {signal, pool = (sharedPool ??= new Pool()), cacheSize = DEFAULT_CACHE_SIZE} = options;
  signal?.throwIfAborted();
  const starting = compiledDecoder().then(async (decoder) => {
    pool.start(decoder);
    // With an instance of its own, a file that is never closed is still collected.
    return {decoder, module: await Module.instantiate(decoder)};
  });
  const [input, {decoder, module}] = await abortable(
    Promise.all([openInput(source, options), starting]),
    signal,
  );
  const cache = new RangeCache(input, cacheSize);
  const header = {name: input.name, byteLength: input.byteLength, chunks: []};
  const fetch = (ranges: Range[]) => cache.get(ranges, 0, signal);
  const reader = await supply(fetch, header.chunks, signal, () => Reader.open(module, header));
  return new OpenFile(input, cache, reader, pool, {id: fileCount++, header, decoder});
}

class OpenFile implements HICFile {
  readonly name: string;
  readonly metadata: Metadata;

  readonly #input: Input;
  readonly #cache: RangeCache;
  /** On this thread, where it finds the bytes that the workers will need. */
  readonly #reader: Reader;
  readonly #pool: Pool;
  readonly #pooled: PooledFile;
  readonly #checksum: Chunk;
  readonly #reads = new Set<AbortController>();
  #isClosed = false;

  constructor(input: Input, cache: RangeCache, reader: Reader, pool: Pool, pooled: PooledFile) {
    const {metadata, checksum} = valueOf(reader.describe());
    this.name = input.name;
    this.metadata = metadata;
    this.#input = input;
    this.#cache = cache;
    this.#reader = reader;
    this.#pool = pool;
    this.#pooled = pooled;
    this.#checksum = {offset: checksum.offset, bytes: findBytes(pooled.header.chunks, checksum)!};
    dropped.register(this, [pool, pooled]);
  }

  get bytesFetched(): number {
    return this.#input.bytesFetched;
  }

  async read(options: ReadOptions = {}): Promise<Raster> {
    if (this.#isClosed) throw new HICError('argument', `${this.name} is closed`);
    options.signal?.throwIfAborted();
    const read = new WindowRead(this.name, this.metadata, options);
    const controller = new AbortController();
    this.#reads.add(controller);
    try {
      const decoding = read.run((request) => this.#decode(request, controller.signal));
      return await abortable(decoding, options.signal);
    } catch (error) {
      controller.abort(error);
      throw error;
    } finally {
      this.#reads.delete(controller);
    }
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const controller of this.#reads) controller.abort();
    this.#pool.forget(this.#pooled);
    this.#cache.clear();
    this.#reader.close();
  }

  async #decode(request: Request, signal: AbortSignal): Promise<Decoded> {
    const chunks: Chunk[] = [];
    const fetch = (ranges: Range[]) => this.#cache.get(ranges, request.level, signal);
    const run = <T>(attempt: () => Outcome<T> | Promise<Outcome<T>>) =>
      supply(fetch, chunks, signal, attempt);
    const confirm = async () => this.#input.confirm?.(this.#checksum);
    try {
      await run(() => this.#reader.plan(request, chunks));
      // The check for a change runs beside the decoding.
      confirm().catch(() => undefined);
      return await run(() =>
        this.#pool.size > 0
          ? this.#pool.decode(this.#pooled, request, chunks, signal)
          : this.#reader.decode(request, chunks),
      );
    } finally {
      // Neither pixels nor an error count if they may be of another version of the file.
      if (!signal.aborted) await abortable(confirm(), signal);
    }
  }
}
