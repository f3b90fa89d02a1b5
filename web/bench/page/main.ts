/** What screens.ts times inside the browser. */
import * as geotiff from 'geotiff';
import {open, type SampleArray, type Window as RasterWindow} from 'hic-raster';

export interface Screen {
  level: number;
  window: RasterWindow;
}

export type Reader = 'hic' | 'cog' | 'cog-without-pool';

const cogPool = new geotiff.Pool();

async function readHic(source: string | ArrayBuffer, screen: Screen): Promise<SampleArray[]> {
  const file = await open(source);
  const {bands} = await file.read(screen);
  file.close();
  return bands;
}

async function readCog(source: string | ArrayBuffer, screen: Screen, pool?: geotiff.Pool) {
  const {x, y, width, height} = screen.window;
  const file = await (typeof source === 'string'
    ? geotiff.fromUrl(source)
    : geotiff.fromArrayBuffer(source));
  const image = await file.getImage(screen.level);
  return [
    ...(await image.readRasters({window: [x, y, x + width, y + height], pool})),
  ] as SampleArray[];
}

const wholeFiles = new Map<string, ArrayBuffer>();

async function wholeFile(url: string): Promise<ArrayBuffer> {
  if (!wholeFiles.has(url)) wholeFiles.set(url, await (await fetch(url)).arrayBuffer());
  return wholeFiles.get(url)!;
}

/** Opens the file anew, and reads the screen. */
async function timeScreen(reader: Reader, url: string, screen: Screen, isInMemory: boolean) {
  const source = isInMemory ? await wholeFile(url) : url;
  const start = performance.now();
  const bands = await (reader === 'hic'
    ? readHic(source, screen)
    : readCog(source, screen, reader === 'cog' ? cogPool : undefined));
  const milliseconds = performance.now() - start;
  const digest = await crypto.subtle.digest('SHA-1', await new Blob(bands).arrayBuffer());
  return {milliseconds, digest: new Uint8Array(digest).join()};
}

declare global {
  interface Window {
    timeScreen: typeof timeScreen;
  }
}

window.timeScreen = timeScreen;
