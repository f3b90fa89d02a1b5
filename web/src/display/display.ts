/** Decides which bands of a file are shown, and what colour a value has. */
import {HICError} from '../errors.js';
import type {Band, Metadata, Role} from '../metadata.js';
import {bytesPerSample} from '../raster.js';

/** From 0 to 255. */
export type Rgb = [red: number, green: number, blue: number];
export type Interval = [low: number, high: number];

/** The values that are shown darkest and brightest. */
export type Stretch =
  /** All that the band's type and bits can hold; 0 to 1 for floating point. */
  | 'none'
  | 'minMax'
  /** Two standard deviations either side of the mean, within the minimum and maximum. */
  | 'standardDeviation'
  | Interval;

export interface DisplayOptions {
  /** One band, or those for red, green and blue, counted from 0. By default as their roles say. */
  bands?: number[];
  /** By default none for 8 bits, else "minMax" for one band and "standardDeviation" for three. */
  stretch?: Stretch;
  /** For one band without a palette: colours at even steps from low to high. Default: grey. */
  ramp?: Rgb[];
}

export interface Channel {
  band: number;
  interval: Interval;
}

export interface Display {
  model: 'palette' | 'ramp' | 'rgb' | 'cmyk';
  stretch: Stretch;
  channels: Channel[];
  alpha?: Channel;
  ramp: Rgb[];
}

const GREY: Rgb[] = [
  [0, 0, 0],
  [255, 255, 255],
];

function bandsOfRoles({bands}: Metadata, roles: Role[]): number[] | undefined {
  const found = roles.map((role) => bands.findIndex((band) => band.role === role));
  return found.includes(-1) ? undefined : found;
}

function defaultBands(metadata: Metadata): number[] {
  const others = metadata.bands.flatMap(({role}, band) => (role === 'alpha' ? [] : [band]));
  if (metadata.bands[0]!.palette) return [0];
  return (
    bandsOfRoles(metadata, ['red', 'green', 'blue']) ??
    bandsOfRoles(metadata, ['cyan', 'magenta', 'yellow', 'black']) ??
    (others.length >= 3 ? others.slice(0, 3) : [others[0] ?? 0])
  );
}

function wholeInterval({sampleType}: Metadata, band: Band): Interval {
  if (sampleType.includes('float')) return [0, 1];
  const count = 2 ** (band.bits ?? Number(/\d+/.exec(sampleType)));
  return sampleType.startsWith('u') ? [0, count - 1] : [-count / 2, count / 2 - 1];
}

function stretchedInterval(metadata: Metadata, band: Band, stretch: Stretch): Interval {
  if (typeof stretch !== 'string') return stretch;
  if (stretch === 'none' || !band.statistics) return wholeInterval(metadata, band);
  const {minimum, maximum, mean, standardDeviation} = band.statistics;
  const reach = 2 * standardDeviation;
  if (stretch === 'minMax' || !Number.isFinite(mean + reach)) return [minimum, maximum];
  return [Math.max(minimum, mean - reach), Math.min(maximum, mean + reach)];
}

/** GDAL's tools write 255 for opaque in most types, and images the type's largest value. */
function alphaInterval(metadata: Metadata, band: Band): Interval {
  const largest = wholeInterval(metadata, band)[1];
  const found = band.statistics?.maximum ?? largest;
  if (found > largest) return [0, Math.max(found, 255)];
  return [0, found === 255 ? 255 : largest];
}

function checkOptions(metadata: Metadata, {bands, stretch, ramp}: DisplayOptions): void {
  const refuse = (option: unknown, rule: string) => {
    throw new HICError('argument', `${rule}, not ${JSON.stringify(option)}`);
  };
  if (bands && !([1, 3].includes(bands.length) && bands.every((band) => metadata.bands[band]))) {
    refuse(bands, `bands must be one or three numbers from 0 to ${metadata.bands.length - 1}`);
  }
  const isStretch = Array.isArray(stretch)
    ? Number.isFinite(stretch[0]) && Number.isFinite(stretch[1])
    : [undefined, 'none', 'minMax', 'standardDeviation'].includes(stretch);
  if (!isStretch) {
    refuse(stretch, 'stretch must be "none", "minMax", "standardDeviation" or [low, high]');
  }
  const isRgb = (colour: number[]) => colour.length === 3 && colour.every(Number.isFinite);
  if (ramp && !(ramp.length >= 2 && ramp.every(isRgb))) {
    refuse(ramp, 'ramp must be two or more colours as [red, green, blue]');
  }
}

export function chooseDisplay(metadata: Metadata, options: DisplayOptions): Display {
  checkOptions(metadata, options);
  const {bands = defaultBands(metadata), ramp = GREY} = options;
  const isByte = bytesPerSample(metadata.sampleType) === 1 && metadata.sampleType.startsWith('u');
  const byDefault = bands.length === 1 ? 'minMax' : 'standardDeviation';
  const {stretch = isByte || bands.length === 4 ? 'none' : byDefault} = options;
  const channels = bands.map((band) => ({
    band,
    interval: stretchedInterval(metadata, metadata.bands[band]!, stretch),
  }));
  const single = metadata.bands[bands[0]!]!.palette ? 'palette' : 'ramp';
  const model = bands.length === 1 ? single : bands.length === 3 ? 'rgb' : 'cmyk';
  const display: Display = {model, stretch, channels, ramp};
  const band = metadata.bands.findLastIndex(({role}) => role === 'alpha');
  if (band >= 0 && !bands.includes(band)) {
    display.alpha = {band, interval: alphaInterval(metadata, metadata.bands[band]!)};
  }
  return display;
}

/** The bands to read, in the order in which painting takes them. */
export function bandsOf({channels, alpha}: Display): number[] {
  return (alpha ? [...channels, alpha] : channels).map(({band}) => band);
}
