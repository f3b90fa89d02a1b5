import {readFileSync} from 'node:fs';
import {join} from 'node:path';

import type {Locator, Page} from 'playwright-core';
import {PNG} from 'pngjs';

import {INPUTS, SCREENSHOTS} from './paths.js';

/** Behind a map while it is compared, so that what is transparent shows. */
const BACKGROUND = [255, 0, 255];

export function gdalPicture(name: string): PNG {
  return PNG.sync.read(readFileSync(join(INPUTS, `${name}.png`)));
}

/** For people to look at. */
export async function keepScreenshot(page: Page, name: string): Promise<void> {
  await page.screenshot({path: join(SCREENSHOTS, `${name}.png`), animations: 'disabled'});
}

/** The element #map alone, without what lies over it. */
export async function mapScreenshot(map: Locator): Promise<PNG> {
  const style = `#map {background: rgb(${BACKGROUND.join()}) !important}
    #map ~ *, .ol-control {visibility: hidden}`;
  return PNG.sync.read(await map.screenshot({style}));
}

/**
 * For each pixel of a screenshot, its largest difference from a picture. The picture's top left
 * corner is at `corner` on the screenshot; by default it lies in the middle.
 */
export function differences(
  shot: PNG,
  picture: PNG,
  [left, top] = [(shot.width - picture.width) / 2, (shot.height - picture.height) / 2],
): Uint8Array {
  return new Uint8Array(shot.width * shot.height).map((_, i) => {
    const [x, y] = [(i % shot.width) - left, Math.floor(i / shot.width) - top];
    const at = 4 * (y * picture.width + x);
    const isInside = x >= 0 && y >= 0 && x < picture.width && y < picture.height;
    const alpha = isInside ? picture.data[at + 3]! / 255 : 0;
    let largest = 0;
    for (let channel = 0; channel < 3; channel++) {
      const expected =
        alpha * (picture.data[at + channel] ?? 0) + (1 - alpha) * BACKGROUND[channel]!;
      largest = Math.max(largest, Math.abs(shot.data[4 * i + channel]! - Math.round(expected)));
    }
    return largest;
  });
}

export function largest(values: Uint8Array): number {
  return values.reduce((a, b) => Math.max(a, b));
}

export function mean(values: Uint8Array): number {
  return values.reduce((a, b) => a + b) / values.length;
}
