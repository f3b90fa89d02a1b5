/** Turns the samples of `bandsOf(display)` into colours. */
import type {Colour, Metadata} from '../metadata.js';
import type {Raster, SampleArray} from '../raster.js';
import type {Display, Interval, Rgb} from './display.js';

export type Numbers = Exclude<SampleArray, BigInt64Array | BigUint64Array>;

/** One number for each pixel. Of complex samples that is the real part, as in the statistics. */
export function realNumbers(samples: SampleArray, pixelCount: number): Numbers {
  const isBig = samples instanceof BigInt64Array || samples instanceof BigUint64Array;
  if (!isBig && samples.length === pixelCount) return samples;
  const step = samples.length / pixelCount;
  return new Float64Array(pixelCount).map((_, i) => Number(samples[i * step]));
}

/** From 0 to 255. An interval of one value gives the middle. */
function stretched(samples: SampleArray, pixelCount: number, [low, high]: Interval) {
  const numbers = realNumbers(samples, pixelCount);
  const bytes = new Uint8ClampedArray(pixelCount);
  if (low === high) return bytes.fill(128);
  // Halved, since the span of two doubles may overflow.
  const factor = 255 / (high / 2 - low / 2);
  for (let i = 0; i < pixelCount; i++) bytes[i] = (numbers[i]! / 2 - low / 2) * factor;
  return bytes;
}

function markValid(
  samples: SampleArray,
  nodata: unknown,
  mask: Uint8Array | undefined,
  valid: Uint8ClampedArray,
): void {
  const step = samples.length / valid.length;
  for (let i = 0; i < valid.length; i++) {
    const sample = samples[i * step];
    if (sample !== nodata && !Number.isNaN(sample) && mask?.[i] !== 0) valid[i] = 255;
  }
}

/** From 0 to 255. As in GDAL, a pixel is missing only where all its bands are. */
export function opacityOf(raster: Raster, metadata: Metadata, display: Display) {
  const opacity = new Uint8ClampedArray(raster.width * raster.height);
  const nodata = display.channels.map(({band}) => metadata.bands[band]!.nodata);
  if (!raster.masks && nodata.includes(undefined) && !metadata.sampleType.includes('float')) {
    opacity.fill(255);
  } else {
    nodata.forEach((value, i) => {
      markValid(raster.bands[i]!, value, raster.masks?.[i], opacity);
    });
  }
  if (display.alpha) {
    const alpha = stretched(raster.bands.at(-1)!, opacity.length, display.alpha.interval);
    for (let i = 0; i < opacity.length; i++) opacity[i]! &= alpha[i]!;
  }
  return opacity;
}

/** Each entry is a pixel's four bytes. */
function tableOf(colours: number[][]): Uint32Array {
  return new Uint32Array(Uint8ClampedArray.from(colours.flat()).buffer);
}

function rampTable(ramp: Rgb[]): Uint32Array {
  const colourAt = (_: unknown, step: number) => {
    const place = (step / 255) * (ramp.length - 1);
    const [below, above] = [ramp[Math.floor(place)]!, ramp[Math.ceil(place)]!];
    return [...below.map((value, i) => value + (above[i]! - value) * (place % 1)), 255];
  };
  return tableOf(Array.from({length: 256}, colourAt));
}

function paletteTable(palette: Colour[]): Uint32Array {
  return tableOf(palette.map((colour) => colour.map((value) => value / 257)));
}

export class Painter {
  readonly #metadata: Metadata;
  readonly #display: Display;
  readonly #table: Uint32Array;

  constructor(metadata: Metadata, display: Display) {
    this.#metadata = metadata;
    this.#display = display;
    const {palette} = metadata.bands[display.channels[0]!.band]!;
    this.#table = palette ? paletteTable(palette) : rampTable(display.ramp);
  }

  /** Red, green, blue and alpha for each pixel. A value beyond the palette is transparent. */
  paint(raster: Raster): Uint8ClampedArray<ArrayBuffer> {
    const {model, channels} = this.#display;
    const count = raster.width * raster.height;
    const pixels = new Uint8ClampedArray(4 * count);
    const planes = channels.map(({interval}, i) =>
      model === 'palette'
        ? realNumbers(raster.bands[i]!, count)
        : stretched(raster.bands[i]!, count, interval),
    );
    if (planes.length === 1) lookUp(planes[0]!, this.#table, new Uint32Array(pixels.buffer));
    else interleave(planes, pixels);
    const opacity = opacityOf(raster, this.#metadata, this.#display);
    for (let i = 0; i < count; i++) {
      if (opacity[i] !== 255) pixels[4 * i + 3]! *= opacity[i]! / 255;
    }
    return pixels;
  }
}

function lookUp(indices: ArrayLike<number>, table: Uint32Array, pixels: Uint32Array): void {
  for (let i = 0; i < pixels.length; i++) pixels[i] = table[indices[i]!] ?? 0;
}

/** Three planes are red, green and blue, and four are inks. */
function interleave(planes: ArrayLike<number>[], pixels: Uint8ClampedArray): void {
  const black = planes[3];
  pixels.fill(255);
  planes.slice(0, 3).forEach((plane, channel) => {
    for (let i = 0; i < plane.length; i++) {
      pixels[4 * i + channel] = black ? ((255 - plane[i]!) * (255 - black[i]!)) / 255 : plane[i]!;
    }
  });
}
