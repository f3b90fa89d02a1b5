import type {HICError} from './errors.js';
import type {SampleType} from './metadata.js';

/** In the pixels of one level. */
export interface Window {
  x: number;
  y: number;
  width: number;
  height: number;
}

const ARRAY_TYPES = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  uint64: BigUint64Array,
  int64: BigInt64Array,
  float32: Float32Array,
  float64: Float64Array,
  cint16: Int16Array,
  cint32: Int32Array,
  cfloat32: Float32Array,
  cfloat64: Float64Array,
} satisfies Record<SampleType, unknown>;

export type SampleArray = InstanceType<(typeof ARRAY_TYPES)[SampleType]>;

export interface Raster {
  width: number;
  height: number;
  /** For each band that was asked for, its samples row by row. */
  bands: SampleArray[];
  /** For each of those bands, a byte for each pixel: 0 where it is not valid. */
  masks?: Uint8Array[];
}

/** A part of a window that could not be read. */
export interface Damage {
  window: Window;
  error: HICError;
}

function numbersPerSample(type: SampleType): number {
  return type.startsWith('c') ? 2 : 1;
}

export function bytesPerSample(type: SampleType): number {
  return numbersPerSample(type) * ARRAY_TYPES[type].BYTES_PER_ELEMENT;
}

export function samplesIn(buffer: ArrayBuffer, type: SampleType): SampleArray {
  return new ARRAY_TYPES[type](buffer);
}

/** Cuts a window along a grid of squares, row by row. */
export function splitWindow(window: Window, side: number): Window[] {
  const [right, bottom] = [window.x + window.width, window.y + window.height];
  const next = (at: number, end: number) => Math.min(at - (at % side) + side, end);
  const parts: Window[] = [];
  for (let y = window.y; y < bottom; y = next(y, bottom)) {
    for (let x = window.x; x < right; x = next(x, right)) {
      parts.push({x, y, width: next(x, right) - x, height: next(y, bottom) - y});
    }
  }
  return parts;
}

/** Copies the packed planes of a part of a window into the planes of the whole. */
export function pastePlanes(
  packed: Uint8Array,
  part: Window,
  planes: Uint8Array[],
  whole: Window,
): void {
  const rowLength = packed.length / planes.length / part.height;
  const sampleLength = rowLength / part.width;
  const corner = ((part.y - whole.y) * whole.width + part.x - whole.x) * sampleLength;
  let from = 0;
  for (const plane of planes) {
    for (let row = 0; row < part.height; row++, from += rowLength) {
      plane.set(packed.subarray(from, from + rowLength), corner + row * whole.width * sampleLength);
    }
  }
}
