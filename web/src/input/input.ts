import type {Chunk, Range} from './ranges.js';

/** A URL on a server that takes range requests, a File or Blob, or the whole file in memory. */
export type FileSource = string | URL | Blob | ArrayBuffer | ArrayBufferView;

/** Where a file's bytes come from. */
export interface Input {
  /** For messages. */
  readonly name: string;
  readonly byteLength: number;
  /** The start of the file, where it came with the length. */
  readonly start?: Uint8Array;
  /** The bytes that have been read so far. */
  readonly bytesFetched: number;
  /** The range lies inside the file. */
  read(range: Range, signal: AbortSignal): Promise<Uint8Array>;
  /** Rejects unless all that has been read so far is of the file that has this checksum. */
  confirm?(checksum: Chunk): Promise<void>;
}
