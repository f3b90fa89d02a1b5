import type {Decoded, FileHeader, Outcome, Request} from '../decoder/reader.js';
import type {Chunk} from '../input/ranges.js';

export type ToWorker =
  | {kind: 'start'; decoder: WebAssembly.Module}
  | {kind: 'open'; fileId: number; header: FileHeader}
  | {kind: 'close'; fileId: number}
  | {kind: 'decode'; fileId: number; request: Request; chunks: Chunk[]};

/** Each "decode" gets one answer, in order. After a crash the worker is of no further use. */
export type FromWorker = Outcome<Decoded> | {crash: string};
