import {HICError} from '../errors.js';
import type {Input} from './input.js';
import {endOf, type Range} from './ranges.js';

export class BlobInput implements Input {
  readonly name: string;
  readonly byteLength: number;
  bytesFetched = 0;
  readonly #blob: Blob;

  constructor(blob: Blob) {
    this.#blob = blob;
    this.name = (blob as Partial<File>).name ?? 'the file';
    this.byteLength = blob.size;
  }

  async read(range: Range): Promise<Uint8Array> {
    try {
      const buffer = await this.#blob.slice(range.offset, endOf(range)).arrayBuffer();
      this.bytesFetched += range.length;
      return new Uint8Array(buffer);
    } catch (cause) {
      // Browsers and Node refuse to read a file that has been written to since it was chosen.
      const reason = 'it has been changed or removed, or is not a readable file';
      throw new HICError('io', `cannot read ${this.name}: ${reason}`, {cause});
    }
  }
}

export class MemoryInput implements Input {
  readonly name = 'the file';
  readonly byteLength: number;
  readonly bytesFetched: number;
  /** All of it, so that no read waits for others to be merged with. */
  readonly start: Uint8Array;

  constructor(data: ArrayBuffer | ArrayBufferView) {
    this.start = ArrayBuffer.isView(data)
      ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
      : new Uint8Array(data);
    this.byteLength = this.bytesFetched = data.byteLength;
  }

  read(range: Range): Promise<Uint8Array> {
    return Promise.resolve(this.start.subarray(range.offset, endOf(range)));
  }
}
