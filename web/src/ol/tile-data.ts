/** Makes the data of an OpenLayers tile from a window, which may be smaller than the tile. */
import type {Display} from '../display/display.js';
import {opacityOf, realNumbers, type Painter} from '../display/paint.js';
import type {Metadata} from '../metadata.js';
import type {Raster, Window} from '../raster.js';

function hasPartialAlpha(pixels: Uint8ClampedArray): boolean {
  for (let i = 3; i < pixels.length; i += 4) if (pixels[i]! % 255 !== 0) return true;
  return false;
}

/** `lost` is in the tile's pixels, and is left transparent. */
export function imageTile(raster: Raster, painter: Painter, side: number, lost: Window[]) {
  const pixels = painter.paint(raster);
  for (const {x, y, width, height} of lost) {
    for (let row = y; row < y + height; row++) {
      pixels.fill(0, 4 * (row * raster.width + x), 4 * (row * raster.width + x + width));
    }
  }
  // A canvas smooths the edge of nodata towards black unless the colours are premultiplied. But
  // WebGL layers multiply by alpha themselves, so partly transparent pixels must not be.
  const premultiplyAlpha = hasPartialAlpha(pixels) ? 'none' : 'premultiply';
  const image = new ImageData(pixels, raster.width);
  return createImageBitmap(image, 0, 0, side, side, {premultiplyAlpha});
}

/** For each pixel its samples, and then its opacity from 0 to 1. */
export function valueTile(
  raster: Raster,
  metadata: Metadata,
  display: Display,
  side: number,
  lost: Window[],
): Float32Array {
  const {width, height} = raster;
  const opacity = Float32Array.from(opacityOf(raster, metadata, display), (byte) => byte / 255);
  for (const part of lost) {
    for (let row = part.y; row < part.y + part.height; row++) {
      opacity.fill(0, row * width + part.x, row * width + part.x + part.width);
    }
  }
  const planes = display.channels.map((_, i) => realNumbers(raster.bands[i]!, width * height));
  const bandCount = planes.push(opacity);
  const values = new Float32Array(side * side * bandCount);
  planes.forEach((plane, band) => {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++)
        values[(y * side + x) * bandCount + band] = plane[y * width + x]!;
    }
  });
  return values;
}
