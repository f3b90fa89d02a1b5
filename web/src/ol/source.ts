import type {Coordinate} from 'ol/coordinate.js';
import type {Data} from 'ol/DataTile.js';
import {getCenter, getHeight, getWidth, type Extent} from 'ol/extent.js';
import {
  equivalent,
  get as getProjection,
  toUserCoordinate,
  toUserExtent,
  type Projection,
} from 'ol/proj.js';
import DataTileSource, {type Options as DataTileOptions} from 'ol/source/DataTile.js';
import type TileGrid from 'ol/tilegrid/TileGrid.js';
import {apply} from 'ol/transform.js';
import type {ViewOptions} from 'ol/View.js';

import {bandsOf, chooseDisplay, type Display, type DisplayOptions} from '../display/display.js';
import {Painter} from '../display/paint.js';
import {HICError} from '../errors.js';
import {open, type HICFile, type OpenOptions} from '../file.js';
import type {FileSource} from '../input/input.js';
import type {Damage, Window} from '../raster.js';
import {Grid, isGeoreferenced} from './grid.js';
import {connect, crsName, localProjection, projectionOf} from './projection.js';
import {imageTile, valueTile} from './tile-data.js';

export {crsCode, crsName} from './projection.js';

type TileOptions =
  'attributions' | 'interpolate' | 'projection' | 'transition' | 'wrapX' | 'zDirection';

export interface Options
  extends DisplayOptions, Omit<OpenOptions, 'signal'>, Pick<DataTileOptions, TileOptions> {
  /** What `open` takes, or a file that is open already and stays the caller's to close. */
  file: FileSource | HICFile;
  /** Gives samples in place of colours, for the style of a WebGLTile layer. */
  values?: boolean;
  /** Samples for each CSS pixel, in the raster's own projection. Default 1. */
  pixelRatio?: number;
  /** Told of each damaged part, which is left transparent. By default the console is. */
  onDamage?: (damage: Damage, level: number) => void;
}

/** How far the view of `getView` lets a pixel be magnified. */
const MAX_MAGNIFICATION = 64;

interface Opened {
  file: HICFile;
  grid: Grid;
  /** That of `pixelRatio`. */
  screenGrid: TileGrid;
  display: Display;
  painter: Painter;
}

function isOpen(file: unknown): file is HICFile {
  return file instanceof Object && 'metadata' in file && 'read' in file;
}

/** A .hic file as a source for a Tile or WebGLTile layer of OpenLayers. */
export default class HICSource extends DataTileSource {
  readonly #options: Options;
  readonly #closing = new AbortController();
  readonly #file: Promise<HICFile>;
  #opened?: Opened;
  #error: Error | null = null;

  constructor(options: Options) {
    const {attributions, interpolate = true, transition, wrapX, zDirection} = options;
    // The projection is set later. Null, unlike undefined, does not stand for Web Mercator.
    const projection = null as unknown as undefined;
    super({attributions, interpolate, projection, transition, wrapX, zDirection, state: 'loading'});
    this.#options = options;
    this.#file = this.#open();
    this.#file.catch((error: unknown) => {
      if (!this.#closing.signal.aborted) this.#fail(error as Error);
    });
  }

  /** Resolves when the source is ready, and rejects with what `getError` gives. */
  getFile(): Promise<HICFile> {
    return this.#file;
  }

  /** Why the state is "error". */
  getError(): Error | null {
    return this.#error;
  }

  /** The bands that are shown, and the values at the ends of their stretch. */
  getDisplay(): Display {
    return this.#ready.display;
  }

  /** Shows other bands or colours. The coded tiles are not fetched again. */
  setDisplay(options: DisplayOptions): void {
    Object.assign(this.#ready, this.#displayOf(this.#ready.file, options));
    this.setKey(JSON.stringify(this.#ready.display));
  }

  /** In the source's projection. */
  getExtent(): Extent {
    return [...this.#ready.grid.extent];
  }

  /** The shorter side of a pixel of the full size, in the source's projection. */
  getPixelSize(): number {
    return this.#ready.grid.resolution;
  }

  /** The column and row of the full size at a coordinate in the source's projection. */
  getPixelAt(coordinate: Coordinate): [column: number, row: number] | null {
    const {grid, file} = this.#ready;
    const [column, row] = apply(grid.toPixel, [...coordinate]).map(Math.floor) as [number, number];
    const {width, height} = file.metadata;
    return column >= 0 && row >= 0 && column < width && row < height ? [column, row] : null;
  }

  override getTileGridForProjection(projection: Projection): TileGrid {
    const own = this.getProjection();
    if (this.#opened && own && !connect(own, projection) && !this.#error) {
      const {name, metadata} = this.#opened.file;
      const crs = metadata.crs ? crsName(metadata.crs) : own.getCode();
      const reason = `there is no transform from "${crs}" to ${projection.getCode()}`;
      const advice = 'register both with proj4, or use the view that getView gives';
      this.#fail(new HICError('unsupported', `cannot show ${name}: ${reason}; ${advice}`));
    }
    const isDirect = !this.transformMatrix && (!own || equivalent(own, projection));
    return this.#opened && (isDirect || this.#error)
      ? this.#opened.screenGrid
      : super.getTileGridForProjection(projection);
  }

  override getWrapX(): boolean {
    return super.getWrapX() === true && this.getProjection() !== null;
  }

  override getTile(...place: Parameters<DataTileSource['getTile']>) {
    // The frame that has found an error is still being drawn.
    return this.#error ? null : super.getTile(...place);
  }

  protected override disposeInternal(): void {
    this.#closing.abort();
    if (!isOpen(this.#options.file)) this.#opened?.file.close();
    super.disposeInternal();
  }

  get #ready(): Opened {
    if (!this.#opened) throw new HICError('argument', 'the source is not ready: await getFile()');
    return this.#opened;
  }

  #fail(error: Error): void {
    console.error(error);
    this.#error = error;
    this.getView().catch(() => undefined);
    this.viewRejector?.(error);
    this.setState('error');
  }

  #displayOf({metadata}: HICFile, options: DisplayOptions) {
    const display = chooseDisplay(metadata, options);
    if (this.#options.values) this.nodataBandIndex = this.bandCount = display.channels.length + 1;
    return {display, painter: new Painter(metadata, display)};
  }

  async #open(): Promise<HICFile> {
    const options = this.#options;
    const {signal} = this.#closing;
    const {projection, pixelRatio = 1} = options;
    this.projection = getProjection(projection);
    if (typeof projection === 'string' && !this.projection) {
      throw new HICError('argument', `OpenLayers does not know the projection ${projection}`);
    }
    if (!(pixelRatio > 0 && pixelRatio < Infinity)) {
      throw new HICError('argument', `pixelRatio must be above 0, not ${pixelRatio}`);
    }
    const file = await (isOpen(options.file)
      ? options.file
      : open(options.file, {...options, signal}));
    const {metadata} = file;
    if (metadata.crs && isGeoreferenced(metadata)) {
      this.projection ??= await projectionOf(metadata.crs);
    }
    signal.throwIfAborted();
    const grid = new Grid(metadata);
    const screenGrid = grid.tileGrid(pixelRatio);
    this.#opened = {file, grid, screenGrid, ...this.#displayOf(file, options)};
    this.tileGrid = grid.tileGrid(1);
    this.transformMatrix = grid.matrix;
    this.setTileSizes(grid.tileSides.map((side) => [side, side]));
    this.setLoader((z, x, y, loading) => this.#loadTile(z, x, y, loading.signal));
    this.setState('ready');
    this.viewResolver?.(this.#viewOptions(grid));
    return file;
  }

  #viewOptions({extent, resolution}: Grid): ViewOptions {
    const projection = this.getProjection() ?? localProjection('HIC:local');
    // The extent holds the view to less than this, so it starts with the whole raster.
    const maxResolution = Math.max(getWidth(extent), getHeight(extent));
    return {
      projection,
      center: toUserCoordinate(getCenter(extent), projection),
      extent: toUserExtent(extent, projection),
      showFullExtent: true,
      resolution: maxResolution,
      maxResolution,
      minResolution: resolution / MAX_MAGNIFICATION,
    };
  }

  async #loadTile(z: number, x: number, y: number, signal?: AbortSignal): Promise<Data> {
    const {file, grid, display, painter} = this.#ready;
    const {level, side, window} = grid.locate(z, x, y);
    const lost: Window[] = [];
    const onDamage = (damage: Damage) => {
      lost.push({...damage.window, x: damage.window.x - window.x, y: damage.window.y - window.y});
      if (this.#options.onDamage) this.#options.onDamage(damage, level);
      else console.warn(damage.error.message);
    };
    const bands = bandsOf(display);
    const raster = await file.read({level, window, bands, masks: true, signal, onDamage});
    return this.#options.values
      ? valueTile(raster, file.metadata, display, side, lost)
      : imageTile(raster, painter, side, lost);
  }
}
