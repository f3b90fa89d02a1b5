import type {Band, Colour, Metadata} from 'hic-raster';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function formatNumber(value: number, digits = 7): string {
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits)));
}

export function formatBytes(count: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  let step = 0;
  while (count / 1000 ** step >= 999.5 && step < units.length - 1) step++;
  return `${step ? (count / 1000 ** step).toPrecision(3) : count} ${units[step]!}`;
}

/** With the decimals that tell one pixel from the next. */
export function formatCoordinate(value: number, pixelSize: number): string {
  return value.toFixed(Math.min(Math.max(Math.ceil(-Math.log10(pixelSize)) + 1, 0), 12));
}

export function formatLonLat([longitude = 0, latitude = 0]: number[]): string {
  const angle = (value: number, sides: string) =>
    `${Math.abs(value).toFixed(5)}° ${sides.charAt(Number(value < 0))}`;
  return `${angle(latitude, 'NS')}, ${angle(longitude, 'EW')}`;
}

/** What a sample stands for, by the band's scale, offset and unit. */
export function formatQuantity(sample: number | bigint, band: Band, digits?: number): string {
  const {scale = 1, offset = 0, unit} = band;
  const value = scale === 1 && offset === 0 ? sample : Number(sample) * scale + offset;
  const text = typeof value === 'bigint' ? String(value) : formatNumber(value, digits);
  return unit ? `${text} ${unit}` : text;
}

export function cssColour([red, green, blue, alpha]: Colour): string {
  return `rgb(${red / 257} ${green / 257} ${blue / 257} / ${alpha / 65535})`;
}

export function formatSize({width, height}: Metadata): string {
  return `${formatCount(width)} × ${formatCount(height)}`;
}

/** Counted from 1, as GIS programs do. */
export function bandTitle({bands}: Metadata, index: number): string {
  const {name, role} = bands[index]!;
  const what = name ?? (role === 'undefined' || bands.length === 1 ? '' : role);
  return `Band ${index + 1}${what && `: ${what}`}`;
}
