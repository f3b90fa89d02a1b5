/** One open file on the page. */
import {HICError, type HICFile} from 'hic-raster';
import HICSource, {crsName} from 'hic-raster/ol';
import DataTile from 'ol/DataTile.js';
import {defaults as defaultInteractions} from 'ol/interaction/defaults.js';
import TileLayer from 'ol/layer/Tile.js';
import Map from 'ol/Map.js';
import type MapBrowserEvent from 'ol/MapBrowserEvent.js';
import Overlay from 'ol/Overlay.js';
import type {ViewOptions} from 'ol/View.js';

import {showDetails} from './details.js';
import {firstDisplay, showDisplayControls} from './display-controls.js';
import {byId, element} from './dom.js';
import {formatBytes, formatSize} from './format.js';
import {Notice} from './messages.js';
import {Navigation} from './navigation.js';
import {Readout} from './readout.js';

export interface Prepared {
  file: HICFile;
  source: HICSource;
  view: ViewOptions;
}

export interface SceneOptions {
  /** Whether the page's address names the file, and so can hold the view too. */
  isLinked: boolean;
  reopen: () => void;
}

/** All that can fail before the file is shown. */
export async function prepare(file: HICFile): Promise<Prepared> {
  const source: HICSource = new HICSource({
    file,
    ...firstDisplay(file.metadata),
    pixelRatio: Math.min(devicePixelRatio, 2),
    // While a tile fades in, the coarser one shows through its transparent parts.
    transition: 0,
    // A finer level made smaller is sharper than a coarser one made larger.
    zDirection: (resolution, coarser) => resolution - 0.9 * coarser,
    onDamage: ({error}) => {
      source.set('damage', error);
    },
  });
  return {file, source, view: await source.getView()};
}

export class Scene {
  readonly navigation: Navigation;
  readonly #file: HICFile;
  readonly #source: HICSource;
  readonly #map: Map;
  readonly #readout: Readout;

  constructor({file, source, view}: Prepared, options: SceneOptions) {
    this.#file = file;
    this.#source = source;
    // The coarser levels are the first part of the finer ones' bytes, so they cost little.
    const layer = new TileLayer({source, preload: Infinity});
    this.#map = new Map({
      target: byId('map'),
      layers: [layer],
      controls: [],
      interactions: defaultInteractions({altShiftDragRotate: false, pinchRotate: false}),
      // OpenLayers starts with the finest tiles, so the coarse ones must not wait for a turn.
      maxTilesLoading: 512,
    });
    this.navigation = new Navigation(this.#map, source, view);
    this.#readout = new Readout(source, file, this.#showFetched.bind(this));
    layer.on('prerender', ({context}) => {
      (context as CanvasRenderingContext2D).imageSmoothingEnabled = this.navigation.scale > 0.67;
    });
    if (options.isLinked)
      this.#map.on('moveend', this.navigation.writeAddress.bind(this.navigation));
    this.#describe();
    this.#followLoading();
    this.#followFailures(options.reopen);
    this.#followPointer();
  }

  close(): void {
    this.#readout.hide();
    this.#map.dispose();
    this.#source.dispose();
    this.#file.close();
  }

  showTitle(): void {
    byId('name').textContent = this.#file.name;
    document.title = `${this.#file.name} – HIC viewer`;
  }

  #describe(): void {
    const {metadata} = this.#file;
    const crs = metadata.crs ? [crsName(metadata.crs)] : [];
    byId('summary').textContent = [formatSize(metadata), ...crs].join(' · ');
    this.showTitle();
    this.#showFetched();
    showDetails(metadata);
    showDisplayControls(this.#source, metadata, firstDisplay(metadata));
  }

  #showFetched(): void {
    const {bytesFetched, metadata} = this.#file;
    const share = bytesFetched / metadata.byteLength;
    const percent = share < 0.01 ? 'under 1' : Math.round(100 * share);
    byId('fetched').textContent =
      `Fetched ${formatBytes(bytesFetched)} of ${formatBytes(metadata.byteLength)} (${percent}%)`;
    (byId('fetched-share') as HTMLProgressElement).value = share;
  }

  #followLoading(): void {
    const setBusy = (isBusy: boolean) => () => {
      byId('map').ariaBusy = String(isBusy);
    };
    setBusy(true)();
    this.#map.on(['loadstart', 'movestart'], setBusy(true));
    this.#map.on('rendercomplete', setBusy(false));
    // OpenLayers may queue the coarse tiles too late for the frame that has started the fine ones.
    this.#source.on('tileloadstart', this.#map.render.bind(this.#map));
    this.#source.on('tileloadend', this.#showFetched.bind(this));
  }

  #followFailures(reopen: () => void): void {
    const source = this.#source;
    const notice = new Notice();
    const show = (error: unknown) => {
      const hasChanged = error instanceof HICError && error.code === 'changed';
      notice.show(error, hasChanged ? reopen : source.refresh.bind(source));
    };
    source.on('propertychange', () => {
      show(source.get('damage'));
    });
    source.on('tileloaderror', ({tile}) => {
      const error = tile instanceof DataTile && tile.getError();
      // Any other is the reason for which a tile was given up.
      if (error instanceof HICError) show(error);
    });
  }

  /** A mouse is followed, and a finger leaves a marker where it taps. */
  #followPointer(): void {
    const marker = new Overlay({
      element: element('div', 'marker'),
      positioning: 'center-center',
      stopEvent: false,
    });
    const isTouch = (event: Event) => (event as PointerEvent).pointerType === 'touch';
    this.#map.addOverlay(marker);
    const point = ({coordinate, originalEvent}: MapBrowserEvent) => {
      const isInside = this.#readout.show(coordinate);
      marker.setPosition(isInside && isTouch(originalEvent) ? coordinate : undefined);
    };
    this.#map.on('click', point);
    this.#map.on('pointermove', (event) => {
      if (!event.dragging && !isTouch(event.originalEvent)) point(event);
    });
    this.#map.getViewport()?.addEventListener('pointerleave', (event) => {
      if (!isTouch(event)) this.#readout.hide();
    });
  }
}
