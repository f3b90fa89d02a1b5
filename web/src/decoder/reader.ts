/**
 * libhic's reader cannot wait for bytes. So each call is given the chunks at hand, and one that
 * needs more ends before it decodes anything, with a list of all that is missing.
 */
import type {Failure} from '../errors.js';
import type {Chunk, Range} from '../input/ranges.js';
import type {Metadata} from '../metadata.js';
import type {Window} from '../raster.js';
import type {Module, Pointer, Report} from './module.js';

export type Outcome<T> = {value: T} | {missing: Range[]} | {failure: Failure};

export interface FileHeader {
  name: string;
  byteLength: number;
  chunks: Chunk[];
}

export interface Description {
  metadata: Metadata;
  /** Where the header's checksum lies. */
  checksum: Range;
}

export interface Request {
  level: number;
  window: Window;
  bands: number[];
  /** The lengths of the two results, in bytes. That of the masks is 0 to leave them out. */
  samplesLength: number;
  masksLength: number;
}

export interface Decoded {
  /** Band after band. */
  samples: Uint8Array<ArrayBuffer>;
  masks: Uint8Array<ArrayBuffer>;
  damage: Report['damage'];
}

const NO_MEMORY = {failure: {code: 'memory', message: 'out of memory'}} as const;

function outcomeOf<T>(report: Report, value: () => T): Outcome<T> {
  if (report.missing.length > 0) return {missing: report.missing};
  return report.failure ? {failure: report.failure} : {value: value()};
}

/** Lends `action` the module's memory, which starts with `content`. */
function withMemory<T>(
  module: Module,
  content: Uint8Array,
  length: number,
  action: (pointer: Pointer) => Outcome<T>,
): Outcome<T> {
  const pointer = length < 2 ** 31 ? module.exports.malloc(length) : 0;
  if (!pointer) return NO_MEMORY;
  module.bytes(pointer).set(content);
  const outcome = action(pointer);
  module.exports.free(pointer);
  return outcome;
}

export class Reader {
  readonly #module: Module;
  readonly #pointer: Pointer;

  static open(module: Module, {name, byteLength, chunks}: FileHeader): Outcome<Reader> {
    const text = new TextEncoder().encode(`${name}\0`);
    return withMemory(module, text, text.length, (path) => {
      let pointer = 0;
      const report = module.call(chunks, (exports) => (pointer = exports.open(path, byteLength)));
      return outcomeOf(report, () => new Reader(module, pointer));
    });
  }

  private constructor(module: Module, pointer: Pointer) {
    this.#module = module;
    this.#pointer = pointer;
  }

  close(): void {
    this.#module.exports.close(this.#pointer);
  }

  describe(): Outcome<Description> {
    const report = this.#module.call([], (exports) => {
      exports.describe(this.#pointer);
    });
    return outcomeOf(report, () => report.values as unknown as Description);
  }

  /** Succeeds once the chunks are all that the request needs. It decodes nothing. */
  plan(request: Request, chunks: Chunk[]): Outcome<unknown> {
    const untouched = {samplesLength: 1, masksLength: Math.min(request.masksLength, 1)};
    return this.#read({...request, ...untouched}, chunks, true);
  }

  decode(request: Request, chunks: Chunk[]): Outcome<Decoded> {
    return this.#read(request, chunks, false);
  }

  #read(request: Request, chunks: Chunk[], fetchesOnly: boolean): Outcome<Decoded> {
    const module = this.#module;
    const {level, window, bands, samplesLength, masksLength} = request;
    const list = new Uint8Array(Uint32Array.from(bands).buffer);
    const samplesAt = Math.ceil(list.length / 16) * 16;
    return withMemory(module, list, samplesAt + samplesLength + masksLength, (start) => {
      const samples = start + samplesAt;
      const masks = masksLength ? samples + samplesLength : 0;
      const report = module.call(chunks, (exports) => {
        exports.read(
          this.#pointer,
          level,
          window.x,
          window.y,
          window.width,
          window.height,
          start,
          bands.length,
          samples,
          masks,
          fetchesOnly,
        );
      });
      return outcomeOf(report, () => ({
        samples: module.bytes(samples, samplesLength).slice(),
        masks: module.bytes(masks, masksLength).slice(),
        damage: report.damage,
      }));
    });
  }
}
