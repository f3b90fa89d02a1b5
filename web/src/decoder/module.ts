/** An instance of libhic. The C side of this file is wasm/imports.h. */
import type {ErrorCode, Failure} from '../errors.js';
import {findBytes, type Chunk, type Range} from '../input/ranges.js';
import type {Window} from '../raster.js';

export type Pointer = number;

export interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(length: number): Pointer;
  free(pointer: Pointer): void;
  open(name: Pointer, byteLength: number): Pointer;
  close(reader: Pointer): void;
  describe(reader: Pointer): void;
  read(
    reader: Pointer,
    level: number,
    x: number,
    y: number,
    width: number,
    height: number,
    bands: Pointer,
    bandCount: number,
    samples: Pointer,
    masks: Pointer,
    fetchesOnly: boolean,
  ): void;
}

/** What libhic told during one call. */
export interface Report {
  /** The call failed for want of these bytes, and can be repeated with them. */
  missing: Range[];
  failure?: Failure;
  damage: {window: Window; failure: Failure}[];
  values: Record<string, unknown>;
}

/** By hic_status. */
const ERROR_CODES: Record<number, ErrorCode> = {
  1: 'argument',
  3: 'not-hic',
  4: 'truncated',
  5: 'damaged',
  6: 'too-new',
  7: 'limit',
  8: 'memory',
};

const WASI_NOT_SUPPORTED = 52;

export class Module {
  #exports!: Exports;
  #chunks: Chunk[] = [];
  #report!: Report;
  /** The objects and arrays that are being filled, the innermost last. */
  #parents: (Record<string, unknown> | unknown[])[] = [];
  readonly #utf8 = new TextDecoder();

  static async instantiate(compiled: WebAssembly.Module): Promise<Module> {
    const module = new Module();
    const instance = await WebAssembly.instantiate(compiled, module.#imports(compiled));
    module.#exports = instance.exports as unknown as Exports;
    module.#exports._initialize();
    return module;
  }

  get exports(): Exports {
    return this.#exports;
  }

  /** Valid until the next call of an export, which may move the memory. */
  bytes(pointer: Pointer, length?: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#exports.memory.buffer, pointer, length);
  }

  /** Runs a call whose input is `chunks`. */
  call(chunks: Chunk[], action: (exports: Exports) => void): Report {
    const report: Report = {missing: [], damage: [], values: {}};
    [this.#chunks, this.#report, this.#parents] = [chunks, report, [report.values]];
    action(this.#exports);
    this.#chunks = [];
    return report;
  }

  #text(pointer: Pointer): string {
    return this.#utf8.decode(this.bytes(pointer, this.bytes(pointer).indexOf(0)));
  }

  #failure(status: number, message: Pointer): Failure {
    return {code: ERROR_CODES[status] ?? 'io', message: this.#text(message)};
  }

  #put<T>(key: Pointer, value: T): T {
    const parent = this.#parents.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    else parent[this.#text(key)] = value;
    return value;
  }

  #imports(compiled: WebAssembly.Module): WebAssembly.Imports {
    const host = {
      readRange: (offset: number, length: number, data: Pointer) => {
        const bytes = findBytes(this.#chunks, {offset, length});
        if (bytes) this.bytes(data, length).set(bytes);
        else this.#report.missing.push({offset, length});
        return bytes !== undefined;
      },
      reportError: (status: number, message: Pointer) => {
        this.#report.failure = this.#failure(status, message);
      },
      reportDamage: (
        status: number,
        message: Pointer,
        x: number,
        y: number,
        width: number,
        height: number,
      ) => {
        const failure = this.#failure(status, message);
        this.#report.damage.push({window: {x, y, width, height}, failure});
      },
      beginObject: (key: Pointer) => this.#parents.push(this.#put(key, {})),
      beginArray: (key: Pointer) => this.#parents.push(this.#put(key, [])),
      end: () => this.#parents.pop(),
      putBoolean: (key: Pointer, value: number) => this.#put(key, value !== 0),
      putNumber: (key: Pointer, value: number) => this.#put(key, value),
      putBigInt: (key: Pointer, value: bigint, isSigned: number) =>
        this.#put(key, isSigned ? value : BigInt.asUintN(64, value)),
      putText: (key: Pointer, text: Pointer) => this.#put(key, this.#text(text)),
      putBytes: (key: Pointer, data: Pointer, length: number) =>
        this.#put(key, this.bytes(data, length).slice()),
    };
    // The C library asks for files and the environment, of which there are none.
    const imports: WebAssembly.Imports = {host, env: {}, wasi_snapshot_preview1: {}};
    for (const {module, name} of WebAssembly.Module.imports(compiled)) {
      if (module !== 'host') imports[module]![name] = () => WASI_NOT_SUPPORTED;
    }
    return imports;
  }
}
