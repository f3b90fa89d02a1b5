/** Lays a file's levels out as an OpenLayers tile grid. */
import {boundingExtent, type Extent} from 'ol/extent.js';
import TileGrid from 'ol/tilegrid/TileGrid.js';
import {apply, makeInverse, multiply, type Transform} from 'ol/transform.js';

import type {Level, Metadata} from '../metadata.js';
import type {Window} from '../raster.js';

const MIN_TILE_SIDE = 256;

/** Whole stored tiles, so that none is decoded twice. */
function sideOf({tileSpan}: Level): number {
  return tileSpan * Math.ceil(MIN_TILE_SIDE / tileSpan);
}

/** A geotransform without area, or with NaN, places nothing. */
export function isGeoreferenced({geotransform: t}: Metadata): boolean {
  return t !== undefined && t.every(Number.isFinite) && t[1] * t[5] - t[2] * t[4] !== 0;
}

export class Grid {
  /** From a column and row of the full size. Without a geotransform, x and -y are those. */
  readonly toMap: Transform;
  readonly toPixel: Transform;
  /** From the map to the grid, which is north-up; null where they are the same. */
  readonly matrix: Transform | null;
  /** On the map. */
  readonly extent: Extent;
  /** The shorter side of a pixel, in the map's units. */
  readonly resolution: number;

  readonly #metadata: Metadata;
  readonly #toGrid: Transform;

  constructor(metadata: Metadata) {
    const {width, height, geotransform} = metadata;
    const [x, a, c, y, b, d] = isGeoreferenced(metadata) ? geotransform! : [0, 1, 0, 0, 0, -1];
    this.#metadata = metadata;
    this.toMap = [a, b, c, d, x, y];
    this.toPixel = makeInverse([], this.toMap);
    const [pixelWidth, pixelHeight] = [Math.hypot(a, b), Math.hypot(c, d)];
    this.resolution = Math.min(pixelWidth, pixelHeight);
    const corners = [
      [0, 0],
      [width, 0],
      [0, height],
      [width, height],
    ];
    this.extent = boundingExtent(corners.map((corner) => apply(this.toMap, corner)));
    // The grid stays where the raster is, since OpenLayers clips it to the projection's extent.
    const isNorthUp = a > 0 && b === 0 && c === 0 && d < 0;
    this.#toGrid = [pixelWidth, 0, 0, -pixelHeight, this.extent[0]!, this.extent[3]!];
    this.matrix = isNorthUp ? null : multiply([...this.#toGrid], this.toPixel);
  }

  /** For each z, the side of a tile in samples. */
  get tileSides(): number[] {
    return this.#metadata.levels.map(sideOf).reverse();
  }

  /** With `pixelRatio` samples to a CSS pixel. Its tiles are the same at every ratio. */
  tileGrid(pixelRatio: number): TileGrid {
    const {width, height, levels} = this.#metadata;
    const origin = apply(this.#toGrid, [0, 0]);
    const stretch = [this.#toGrid[0]!, -this.#toGrid[3]!].map((side) => side / this.resolution);
    return new TileGrid({
      extent: boundingExtent([origin, apply(this.#toGrid, [width, height])]),
      // With one origin for all, OpenLayers would take each tile to have four children.
      origins: levels.map(() => origin),
      resolutions: levels.map((_, level) => this.resolution * pixelRatio * 2 ** level).reverse(),
      tileSizes: this.tileSides.map((side) => stretch.map((each) => (side * each) / pixelRatio)),
    });
  }

  /** The window is smaller than the tile at the right and bottom edges. */
  locate(z: number, column: number, row: number): {level: number; side: number; window: Window} {
    const {levels} = this.#metadata;
    const level = levels.length - 1 - z;
    const {width, height} = levels[level]!;
    const side = sideOf(levels[level]!);
    const [x, y] = [column * side, row * side];
    const window = {x, y, width: Math.min(side, width - x), height: Math.min(side, height - y)};
    return {level, side, window};
  }
}
