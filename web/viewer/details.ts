/** The panel of a file's metadata. */
import type {Item, Metadata} from 'hic-raster';
import {crsCode, crsName} from 'hic-raster/ol';

import {byId, definitions, element, folded, type Row} from './dom.js';
import {
  bandTitle,
  formatBytes,
  formatCount,
  formatNumber,
  formatQuantity,
  formatSize,
} from './format.js';

/** A file may have thousands of each, and a value of many megabytes. */
const MAX_OPEN_BANDS = 4;
const MAX_LISTED = 1000;
const MAX_VALUE_LENGTH = 10_000;

function list(rows: Row[]): HTMLElement {
  const left = rows.length - MAX_LISTED;
  const more: Row[] = left > 0 ? [['…', `${formatCount(left)} more`]] : [];
  return element('dl', '', ...definitions([...rows.slice(0, MAX_LISTED), ...more]));
}

function section(title: string, ...content: Node[]): HTMLElement {
  return element('section', '', element('h2', '', title), ...content);
}

function valueText({value}: Item): string {
  const text = new TextDecoder().decode(value.subarray(0, MAX_VALUE_LENGTH));
  if (text.includes('\0')) return `binary data, ${formatBytes(value.length)}`;
  return value.length > MAX_VALUE_LENGTH ? `${text}…` : text;
}

/** Those of the domain "hic" are shown by other names. */
function itemRows(items: Item[]): Row[] {
  return items
    .filter(({domain}) => domain !== 'hic')
    .map((item) => [item.domain ? `${item.domain}: ${item.key}` : item.key, valueText(item)]);
}

function rasterSection(metadata: Metadata): HTMLElement {
  const {bands, sampleType, maskCount, levels, resampling, largestError} = metadata;
  const {byteLength, expectedByteLength: expected} = metadata;
  const missing = byteLength < expected ? `, cut short from ${formatBytes(expected)}` : '';
  return section(
    'Raster',
    list([
      ['Size', `${formatSize(metadata)} pixels`],
      ['Bands', `${bands.length} of ${sampleType}`],
      ['Masks', maskCount ? String(maskCount) : undefined],
      ['Overviews', levels.length > 1 ? `${levels.length - 1}, by ${resampling}` : 'none'],
      ['Method', metadata.methods.replaceAll(',', ', ') || undefined],
      ['Loss', largestError ? `errors up to ${formatNumber(largestError)}` : 'none'],
      ['File', formatBytes(byteLength) + missing],
    ]),
  );
}

function georeferencingSection({geotransform: t, gcps, crs, gcpCrs}: Metadata): HTMLElement {
  const wkt = t || gcps.length === 0 ? crs : gcpCrs;
  const pair = (a: number, b: number) => `${formatNumber(a, 10)}, ${formatNumber(b, 10)}`;
  const use = t ? '' : ', which the viewer does not apply';
  const rows = list([
    ['CRS', wkt ? crsName(wkt) : 'none'],
    ['Code', wkt && crsCode(wkt)],
    ['Origin', t && pair(t[0], t[3])],
    ['Pixel size', t && pair(t[1], t[5])],
    ['Rotation', t && (t[2] || t[4]) ? pair(t[2], t[4]) : undefined],
    ['Control points', gcps.length ? formatCount(gcps.length) + use : undefined],
  ]);
  const text = wkt ? [folded('WKT', () => element('pre', '', wkt))] : [];
  return section('Georeferencing', rows, ...text);
}

function bandList(metadata: Metadata, index: number): HTMLElement {
  const band = metadata.bands[index]!;
  const {statistics, palette, nodata, scale = 1, offset = 0} = band;
  const quantity = (value: number) => formatQuantity(value, band, 5);
  const isShown = statistics && !palette;
  return list([
    ['Palette', palette && `${formatCount(palette.length)} colours`],
    ['Nodata', nodata?.toString()],
    ['Scale, offset', scale !== 1 || offset !== 0 ? `${scale}, ${offset}` : undefined],
    [
      'Range',
      isShown ? `${quantity(statistics.minimum)} to ${quantity(statistics.maximum)}` : undefined,
    ],
    ['Mean', isShown ? quantity(statistics.mean) : undefined],
    ['Valid pixels', statistics && formatCount(statistics.validCount)],
    ...itemRows(band.items),
  ]);
}

function bandSections(metadata: Metadata): HTMLElement[] {
  const indices = [...metadata.bands.keys()].slice(0, MAX_LISTED);
  if (indices.length <= MAX_OPEN_BANDS) {
    return indices.map((index) => section(bandTitle(metadata, index), bandList(metadata, index)));
  }
  const folds = indices.map((i) => folded(bandTitle(metadata, i), () => bandList(metadata, i)));
  return [section('Bands', ...folds)];
}

export function showDetails(metadata: Metadata): void {
  const items = itemRows(metadata.items);
  byId('metadata').replaceChildren(
    rasterSection(metadata),
    georeferencingSection(metadata),
    ...bandSections(metadata),
    ...(items.length ? [section('Metadata', list(items))] : []),
  );
}
