/** The position and value of the pixel that the user points at. */
import type {HICFile, Metadata, Raster} from 'hic-raster';
import type HICSource from 'hic-raster/ol';
import type {Coordinate} from 'ol/coordinate.js';
import {get, getTransformFromProjections} from 'ol/proj.js';

import {classesOf} from './classes.js';
import {byId, definitions, type Row} from './dom.js';
import {cssColour, formatCoordinate, formatLonLat, formatNumber, formatQuantity} from './format.js';

/** In ms. A value comes from the full size, which is not fetched for a pointer that passes by. */
const REST_TIME = 80;

interface Value {
  samples: string;
  className?: string;
  colour?: string;
}

function sampleText(metadata: Metadata, band: number, pixel: Raster, index: number): string {
  const [real, imaginary] = pixel.bands[index]!;
  const {nodata} = metadata.bands[band]!;
  if (pixel.masks?.[index]?.[0] === 0) return 'masked';
  if (real === nodata || Number.isNaN(real)) return 'nodata';
  const digits = metadata.sampleType.endsWith('64') ? 15 : 7;
  if (imaginary === undefined) return formatQuantity(real!, metadata.bands[band]!, digits);
  const [first, second] = [Number(real), Math.abs(Number(imaginary))].map((n) => formatNumber(n));
  return `${first!} ${imaginary < 0 ? '−' : '+'} ${second!}i`;
}

function valueOf(metadata: Metadata, bands: number[], pixel: Raster): Value {
  const texts = bands.map((band, index) => sampleText(metadata, band, pixel, index));
  const band = metadata.bands[bands[0]!]!;
  const sample = Number(pixel.bands[0]![0]);
  if (texts.every((text) => text === 'masked' || text === 'nodata')) return {samples: texts[0]!};
  const colour = band.palette?.[sample];
  return {
    samples: texts.join(', '),
    className: classesOf(band).find(({low, high}) => low <= sample && sample <= high)?.name,
    colour: colour && cssColour(colour),
  };
}

function showValue({samples, className = '', colour}: Value): void {
  byId('samples').textContent = samples;
  byId('class-name').textContent = className;
  byId('swatch').hidden = !colour;
  byId('swatch').style.background = colour ?? '';
}

export class Readout {
  readonly #source: HICSource;
  readonly #file: HICFile;
  readonly #onFetched: () => void;
  #reading?: AbortController;

  constructor(source: HICSource, file: HICFile, onFetched: () => void) {
    this.#source = source;
    this.#file = file;
    this.#onFetched = onFetched;
    this.hide();
  }

  hide(): void {
    this.#reading?.abort();
    byId('readout').hidden = true;
  }

  /** Returns whether the raster is there. */
  show(coordinate: Coordinate): boolean {
    this.hide();
    const pixel = this.#source.getPixelAt(coordinate);
    if (!pixel) return false;
    const rows: Row[] = [['Column, row', pixel.join(', ')], ...this.#coordinateRows(coordinate)];
    byId('position').replaceChildren(...definitions(rows));
    showValue({samples: '…'});
    byId('readout').hidden = false;
    const {signal} = (this.#reading = new AbortController());
    setTimeout(() => void this.#read(pixel, signal), REST_TIME);
    return true;
  }

  #coordinateRows(coordinate: Coordinate): Row[] {
    if (!this.#file.metadata.geotransform) return [];
    const projection = this.#source.getProjection();
    const toLonLat = projection && getTransformFromProjections(projection, get('EPSG:4326'));
    const lonLat = toLonLat?.(coordinate);
    const size = this.#source.getPixelSize();
    return [
      ['x, y', coordinate.map((value) => formatCoordinate(value, size)).join(', ')],
      ['Lat., lon.', lonLat?.every(Number.isFinite) ? formatLonLat(lonLat) : undefined],
    ];
  }

  async #read([x, y]: [number, number], signal: AbortSignal): Promise<void> {
    const {channels, alpha} = this.#source.getDisplay();
    const bands = [...channels, ...(alpha ? [alpha] : [])].map(({band}) => band);
    try {
      const window = {x, y, width: 1, height: 1};
      const pixel = await this.#file.read({window, bands, masks: true, signal});
      showValue(valueOf(this.#file.metadata, bands, pixel));
      this.#onFetched();
    } catch {
      if (!signal.aborted) showValue({samples: 'cannot be read'});
    }
  }
}
