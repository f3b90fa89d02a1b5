/** What source.test.ts does inside the browser. */
import HICSource, {type Options} from 'hic-raster/ol';
import TileLayer from 'ol/layer/Tile.js';
import WebGLTileLayer, {type Style} from 'ol/layer/WebGLTile.js';
import Map from 'ol/Map.js';
import {toLonLat} from 'ol/proj.js';
import View, {type ViewOptions} from 'ol/View.js';

export interface Scene {
  source: Options;
  /** By default the source's own. */
  view?: ViewOptions;
  /** Of a WebGLTile layer. Without it the layer is a Tile. */
  style?: Style;
}

const actions = {
  /** Gives the source's error, or else the extent that is shown and the data in the middle. */
  async show(scene: Scene) {
    const source = new HICSource({transition: 0, ...scene.source});
    const {style} = scene;
    const layer = style ? new WebGLTileLayer({source, style}) : new TileLayer({source});
    const view = scene.view ? new View(scene.view) : source.getView();
    const map = new Map({target: 'map', layers: [layer], controls: [], view});
    await source.getFile().catch(() => undefined);
    await new Promise((resolve) => {
      if (source.getError()) resolve(undefined);
      source.on('change', resolve);
      map.once('rendercomplete', resolve);
    });
    const error = source.getError()?.message;
    if (error) return {error};
    const middle = layer.getData(
      map.getSize()!.map((side) => side / 2 + 0.5),
    ) as Float32Array | null;
    return {extent: map.getView().calculateExtent(), middle: [...(middle ?? [])]};
  },

  async lonLatOfCentre(file: string) {
    const {center, projection} = await new HICSource({file}).getView();
    return toLonLat(center!, projection);
  },
};

declare global {
  interface Window {
    actions: typeof actions;
  }
}

window.actions = actions;
