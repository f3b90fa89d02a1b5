/** Checks a read, cuts it into requests that workers take one by one, and joins their results. */
import type {Decoded, Request} from './decoder/reader.js';
import {HICError} from './errors.js';
import type {Metadata} from './metadata.js';
import {bytesPerSample, pastePlanes, samplesIn, splitWindow} from './raster.js';
import type {Damage, Raster, Window} from './raster.js';

export interface ReadOptions {
  /** Default 0, the full size. */
  level?: number;
  /** In that level's pixels, and inside it. By default the whole level. */
  window?: Window;
  /** Counted from 0. By default all. */
  bands?: number[];
  /** Also reads the masks, if the file has any. */
  masks?: boolean;
  signal?: AbortSignal;
  /**
   * Where this is given, a tile that is damaged or cut off does not fail the read. Its part of the
   * window reads as nodata, or else as 0, with masks of 0.
   */
  onDamage?: (damage: Damage) => void;
}

/** Those that are fetched together. It bounds the coded bytes that a large read holds. */
const REQUESTS_AT_ONCE = 256;

/** The side of a request: whole tiles, and enough of them to be worth a message. */
function blockSide({tileSize, sampleType, bands}: Metadata): number {
  const pixelLength = bands.length * bytesPerSample(sampleType);
  let side = tileSize;
  while (side < 256 && (2 * side) ** 2 * pixelLength <= 16 << 20) side *= 2;
  return side;
}

function isInside({x, y, width, height}: Window, size: {width: number; height: number}): boolean {
  const isWhole = [x, y, width, height].every(Number.isInteger);
  const hasPixels = x >= 0 && y >= 0 && width > 0 && height > 0;
  return isWhole && hasPixels && x + width <= size.width && y + height <= size.height;
}

function isIndex(index: number, list: unknown[]): boolean {
  return Number.isInteger(index) && index >= 0 && index < list.length;
}

function allocate(count: number, length: number): Uint8Array<ArrayBuffer>[] {
  try {
    return Array.from({length: count}, () => new Uint8Array(length));
  } catch (cause) {
    const size = `${count * length} bytes`;
    const advice = 'read a smaller one, or a coarser level';
    throw new HICError('memory', `there is no room for a window of ${size}: ${advice}`, {cause});
  }
}

export class WindowRead {
  readonly #metadata: Metadata;
  readonly #level: number;
  readonly #window: Window;
  readonly #bands: number[];
  readonly #maskCount: number;
  readonly #onDamage: ReadOptions['onDamage'];

  constructor(name: string, metadata: Metadata, options: ReadOptions) {
    const {level = 0, bands = metadata.bands.map((_, band) => band)} = options;
    const lacking = (what: string, index: number, list: unknown[]) => {
      const last = String(list.length - 1);
      return new HICError('argument', `${name} has no ${what} ${index}: its last is ${last}`);
    };
    if (!isIndex(level, metadata.levels)) throw lacking('level', level, metadata.levels);
    for (const band of bands) {
      if (!isIndex(band, metadata.bands)) throw lacking('band', band, metadata.bands);
    }
    if (bands.length === 0) throw new HICError('argument', 'a read needs at least one band');
    const {width, height} = metadata.levels[level]!;
    const window = options.window ?? {x: 0, y: 0, width, height};
    if (!isInside(window, {width, height})) {
      const size = `${width} x ${height} of level ${level}`;
      const message = `the window ${JSON.stringify(window)} is not whole pixels inside the ${size}`;
      throw new HICError('argument', message);
    }
    this.#metadata = metadata;
    this.#level = level;
    this.#window = {...window};
    this.#bands = [...bands];
    this.#maskCount = options.masks ? metadata.maskCount : 0;
    this.#onDamage = options.onDamage;
  }

  async run(decode: (request: Request) => Promise<Decoded>): Promise<Raster> {
    const {width, height} = this.#window;
    const {sampleType} = this.#metadata;
    const planes = allocate(this.#bands.length, width * height * bytesPerSample(sampleType));
    const masks = allocate(this.#maskCount, width * height);
    const blocks = splitWindow(this.#window, blockSide(this.#metadata));
    for (let first = 0; first < blocks.length; first += REQUESTS_AT_ONCE) {
      const batch = blocks.slice(first, first + REQUESTS_AT_ONCE).map(async (block) => {
        const decoded = await decode(this.#requestFor(block));
        this.#report(decoded.damage);
        pastePlanes(decoded.samples, block, planes, this.#window);
        pastePlanes(decoded.masks, block, masks, this.#window);
      });
      await Promise.all(batch);
    }
    const raster: Raster = {
      width,
      height,
      bands: planes.map((p) => samplesIn(p.buffer, sampleType)),
    };
    if (masks[0]) raster.masks = this.#bands.map((band) => masks[masks.length > 1 ? band : 0]!);
    return raster;
  }

  #requestFor(window: Window): Request {
    const area = window.width * window.height;
    return {
      level: this.#level,
      window,
      bands: this.#bands,
      samplesLength: area * this.#bands.length * bytesPerSample(this.#metadata.sampleType),
      masksLength: area * this.#maskCount,
    };
  }

  #report(damage: Decoded['damage']): void {
    for (const {window, failure} of damage) {
      const error = new HICError(failure.code, failure.message);
      if (!this.#onDamage) throw error;
      this.#onDamage({window, error});
    }
  }
}
