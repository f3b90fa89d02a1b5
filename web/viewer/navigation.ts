/** The view of a raster: its buttons, its scale, and its place in the page's address. */
import type HICSource from 'hic-raster/ol';
import {getCenter, getHeight, getWidth} from 'ol/extent.js';
import type Map from 'ol/Map.js';
import View, {type ViewOptions} from 'ol/View.js';

import {byId} from './dom.js';
import {formatNumber} from './format.js';

const DURATION = 200;
/** Around the whole raster, in pixels. */
const MARGIN = 16;

function formatScale(scale: number): string {
  const ratio = (value: number) => formatNumber(value, value < 10 ? 2 : 3);
  return scale >= 1 ? `1:${ratio(scale)}` : `${ratio(1 / scale)}:1`;
}

export class Navigation {
  readonly #map: Map;
  readonly #source: HICSource;
  readonly #view: View;

  constructor(map: Map, source: HICSource, options: ViewOptions) {
    this.#map = map;
    this.#source = source;
    const extent = source.getExtent();
    const longerSide = Math.max(getWidth(extent), getHeight(extent));
    const maxResolution = Math.max(longerSide / 128, source.getPixelSize());
    // Any corner may be brought to the middle of the screen.
    const view = new View({
      ...options,
      maxResolution,
      constrainOnlyCenter: true,
      enableRotation: false,
    });
    this.#view = view;
    map.setView(view);
    const zoomTo = (resolution: number, center = view.getCenter()) => {
      view.animate({resolution, center, duration: DURATION});
    };
    byId('zoom-in').onclick = () => {
      zoomTo(view.getResolution()! / 2);
    };
    byId('zoom-out').onclick = () => {
      zoomTo(view.getResolution()! * 2);
    };
    byId('zoom-full').onclick = () => {
      zoomTo(source.getPixelSize());
    };
    byId('zoom-whole').onclick = () => {
      zoomTo(this.#wholeResolution(), getCenter(extent));
    };
    view.on('change:resolution', () => {
      byId('scale').textContent = `Scale ${formatScale(this.scale)}`;
    });
    this.followAddress();
  }

  /** Pixels of the raster to one of the screen. */
  get scale(): number {
    return this.#view.getResolution()! / this.#source.getPixelSize();
  }

  /** Goes to the "#x,y,scale" of the address, or else shows the whole raster. */
  followAddress(): void {
    const [x = NaN, y = NaN, scale = NaN] = location.hash.slice(1).split(',').map(Number);
    const isGiven = Number.isFinite(x + y + scale) && scale > 0;
    this.#view.setCenter(isGiven ? [x, y] : getCenter(this.#source.getExtent()));
    this.#view.setResolution(
      isGiven ? scale * this.#source.getPixelSize() : this.#wholeResolution(),
    );
  }

  writeAddress(): void {
    const centre = this.#view.getCenter()!.map((value) => formatNumber(value, 10));
    history.replaceState(null, '', `#${centre.join()},${formatNumber(this.scale, 4)}`);
  }

  #wholeResolution(): number {
    const extent = this.#source.getExtent();
    const [width = 1, height = 1] = this.#map
      .getSize()!
      .map((side) => Math.max(side - 2 * MARGIN, 1));
    return Math.max(getWidth(extent) / width, getHeight(extent) / height);
  }
}
