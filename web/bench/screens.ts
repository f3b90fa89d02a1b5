/**
 * Reads screens of a raster in Chromium: from a .hic file, and with geotiff.js from a DEFLATE COG.
 * scripts/check-web bench RASTER runs it. It fails where HIC moves no fewer bytes, or is slower.
 */
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {mkdtempSync, readFileSync, rmSync, statSync} from 'node:fs';
import {availableParallelism, cpus, tmpdir} from 'node:os';
import {join} from 'node:path';

import {Pool, open} from 'hic-raster';
import type {Page} from 'playwright-core';

import {bundle} from '../test/support/bundle.js';
import {startChromium, withPage} from '../test/support/chromium.js';
import {startNginx, type Nginx} from '../test/support/nginx.js';
import type {Reader, Screen} from './page/main.js';

const [SCREEN_WIDTH, SCREEN_HEIGHT] = [1920, 1080];
const LEVELS = [0, 2, 4];
const [WARM_UPS, RUNS] = [3, 15];
const URLS: Record<Reader, string> = {
  hic: '/files/raster.hic',
  cog: '/files/raster.tif',
  'cog-without-pool': '/files/raster.tif',
};
const READERS = Object.keys(URLS) as Reader[];

/** The COG takes its overviews from the .hic file, so that both readers give the same pixels. */
function convert(raster: string, folder: string): void {
  const [hic, cog] = [join(folder, 'raster.hic'), join(folder, 'raster.tif')];
  execFileSync('gdal_translate', ['-q', '-of', 'HIC', raster, hic]);
  execFileSync('gdal_translate', ['-q', '-of', 'COG', '-co', 'COMPRESS=DEFLATE', hic, cog]);
  console.log(`The .hic file has ${statSync(hic).size} bytes, and the COG ${statSync(cog).size}.`);
}

async function screensOf(path: string): Promise<Screen[]> {
  const {levels} = (await open(readFileSync(path), {pool: new Pool(0)})).metadata;
  return LEVELS.filter((level) => levels[level]).map((level) => {
    const size = levels[level]!;
    const [width, height] = [
      Math.min(SCREEN_WIDTH, size.width),
      Math.min(SCREEN_HEIGHT, size.height),
    ];
    return {
      level,
      window: {x: (size.width - width) >> 1, y: (size.height - height) >> 1, width, height},
    };
  });
}

function read(page: Page, reader: Reader, screen: Screen, isInMemory: boolean) {
  const given = [reader, URLS[reader], screen, isInMemory] as const;
  return page.evaluate((list) => window.timeScreen(...list), given);
}

/** The medians of HIC, and of the faster way of geotiff.js. The readers take turns. */
async function times(page: Page, screen: Screen, isInMemory: boolean): Promise<[number, number]> {
  const found = READERS.map((): number[] => []);
  const digests = new Set<string>();
  for (let run = -WARM_UPS; run < RUNS; run++) {
    for (const [index, reader] of READERS.entries()) {
      const {milliseconds, digest} = await read(page, reader, screen, isInMemory);
      if (run >= 0) found[index]!.push(milliseconds);
      digests.add(digest);
    }
  }
  assert.equal(digests.size, 1, 'the readers give different pixels');
  const [hic, ...cogs] = found.map((list) => list.sort((a, b) => a - b)[RUNS >> 1]!);
  return [hic!, Math.min(...cogs)];
}

async function traffic(page: Page, server: Nginx, reader: Reader, screen: Screen) {
  await server.takeLog('');
  await read(page, reader, screen, false);
  const lengths = await server.takeLog(URLS[reader]);
  return {bytes: lengths.reduce((a, b) => a + b), requests: lengths.length};
}

async function printRow(page: Page, server: Nginx, screen: Screen): Promise<void> {
  const [hic, cog] = [
    await traffic(page, server, 'hic', screen),
    await traffic(page, server, 'cog', screen),
  ];
  const timings = [await times(page, screen, true), await times(page, screen, false)];
  const compared = ([ours, theirs]: [number, number]) =>
    [ours, theirs].map((n) => Math.round(n).toLocaleString('en')).join(' / ') +
    ` = ${(ours / theirs).toFixed(2)}`;
  const cells = [
    compared([hic.bytes, cog.bytes]),
    `${hic.requests} / ${cog.requests}`,
    ...timings.map(compared),
  ];
  console.log(`| 1:${2 ** screen.level} | ${cells.join(' | ')} |`);
  if (hic.bytes >= cog.bytes || timings.some(([ours, theirs]) => ours > theirs))
    process.exitCode = 1;
}

const folder = mkdtempSync(join(tmpdir(), 'hic-bench-'));
convert(process.argv[2]!, folder);
const server = await startNginx({
  '/page/': [await bundle('bench/page')],
  '/files/': [folder, 'add_header Cache-Control no-store;'],
});
const browser = await startChromium();
try {
  console.log(
    `Chromium ${browser.version()} on ${availableParallelism()} cores of ${cpus()[0]!.model}.`,
  );
  console.log('Each cell is HIC / COG.\n');
  console.log(
    '| scale | bytes | requests | decoding, ms | over HTTP, ms |\n| --- | --: | --: | --: | --: |',
  );
  await withPage(browser, {}, async (page) => {
    await page.goto(`${server.origin}/page/`);
    for (const screen of await screensOf(join(folder, 'raster.hic')))
      await printRow(page, server, screen);
  });
} finally {
  await Promise.all([browser.close(), server.stop()]);
  rmSync(folder, {recursive: true});
}
