/** The viewer in Chromium, served by nginx. */
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {after, test} from 'node:test';
import {pathToFileURL} from 'node:url';

import {open} from 'hic-raster';
import type {BrowserContextOptions, Page} from 'playwright-core';

import {startChromium, withPage} from './support/chromium.js';
import {freePort} from './support/nginx.js';
import {INPUTS, WEB} from './support/paths.js';
import {
  differences,
  gdalPicture,
  keepScreenshot,
  largest,
  mapScreenshot,
} from './support/pictures.js';
import {startSite} from './support/site.js';

const [site, browser] = await Promise.all([startSite(), startChromium()]);
const closedPort = await freePort();
after(() => Promise.all([site.stop(), browser.close()]));

/** The map is 940 x 714 on it. Both are even, so its middle lies between pixels. */
const DESKTOP = {viewport: {width: 1280, height: 800}};
const PHONE = {
  viewport: {width: 390, height: 780},
  deviceScaleFactor: 2,
  isMobile: true,
  hasTouch: true,
};
/** The middle of the samples. */
const CENTRE = '417520,6114460';

const pathOf = (name: string) => join(INPUTS, `${name}.hic`);

function viewerTest(
  name: string,
  action: (page: Page) => Promise<void>,
  options: BrowserContextOptions = DESKTOP,
) {
  test(name, () => withPage(browser, options, action));
}

async function untilDrawn(page: Page): Promise<void> {
  await page.evaluate(() => new Promise((next) => requestAnimationFrame(() => setTimeout(next))));
  await page.locator('#map[aria-busy=false]').waitFor();
}

function addressOf(url: string, view = ''): string {
  return `${site.origin}/viewer/?url=${encodeURIComponent(url)}#${view}`;
}

async function show(page: Page, name: string, view?: string): Promise<void> {
  await page.goto(addressOf(`/files/${name}.hic`, view));
  await untilDrawn(page);
}

async function differenceFrom(page: Page, picture: string): Promise<number> {
  return largest(differences(await mapScreenshot(page.locator('#map')), gdalPicture(picture)));
}

async function readoutOf(page: Page): Promise<string> {
  await page.locator('#samples', {hasNotText: '…'}).waitFor();
  return (await page.innerText('#readout')).replace(/\s+/g, ' ');
}

function gdalValue(name: string, column: number, row: number): string {
  const flags = ['-valonly', pathOf(name), String(column), String(row)];
  return execFileSync('gdallocationinfo', flags, {encoding: 'utf8'}).trim().replaceAll('\n', ', ');
}

/** With the level and the largest difference. Blending and stretching may round differently. */
const PICTURES: [name: string, level: number, tolerance: number, centre?: string][] = [
  ['map', 0, 0],
  ['map', 1, 0],
  ['map', 2, 0],
  ['alpha', 0, 1],
  ['mask', 1, 0],
  ['classes', 0, 0],
  ['elevation', 1, 1],
  ['float', 0, 1],
  ['rgb16', 0, 1],
  ['no-crs', 0, 0, '1024,-768'],
  ['unknown-crs', 0, 0, '5120,-3840'],
];

for (const [name, level, tolerance, centre = CENTRE] of PICTURES) {
  viewerTest(`${name}.hic at 1:${2 ** level} has GDAL's pixels`, async (page) => {
    await show(page, name, `${centre},${2 ** level}`);
    await page.locator('#map').hover();
    await readoutOf(page);
    await keepScreenshot(page, `${name}-${level}`);
    if (name === 'elevation' || name === 'float') {
      await page.getByLabel('Colours').selectOption('Grey');
      await untilDrawn(page);
    }
    const difference = await differenceFrom(page, `${name}-${level}`);
    assert.ok(difference <= tolerance, `a pixel differs by ${difference}`);
  });
}

viewerTest(
  'a band that would be nearly black starts with a stretch that shows it',
  async (page) => {
    const stretches = {dark: 'Minimum to maximum', outliers: 'Mean ± 2 deviations'};
    for (const [name, stretch] of Object.entries(stretches)) {
      await show(page, name);
      assert.equal(await page.getByLabel('Stretch').inputValue(), stretch);
    }
  },
);

viewerTest('dragging pans, the buttons zoom, and the address follows', async (page) => {
  await show(page, 'map', `${CENTRE},2`);
  await page.getByLabel('Zoom in').click();
  await page.waitForURL(`**#${CENTRE},1`);
  assert.equal(await page.innerText('#scale'), 'Scale 1:1');
  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(400, 400, {steps: 10});
  await page.waitForTimeout(200); // or the map would glide on
  await page.mouse.up();
  await page.waitForURL(/#41(79|80)\d\d,6114460,1$/);
  await page.getByLabel('The whole raster').click();
  await page.waitForURL(new RegExp(`#${CENTRE},2\\.\\d+$`));
  await page.mouse.move(500, 400);
  await page.mouse.wheel(0, -300);
  await page.waitForURL(/,1\.\d+$/);
});

viewerTest('the readout has the place, the value and the class', async (page) => {
  const readoutAt = async (name: string) => {
    await show(page, name, '415405,6115795,0.5');
    await page.locator('#map').hover();
    return readoutOf(page);
  };
  const lonLat = execFileSync('gdaltransform', ['-t_srs', 'EPSG:4326', pathOf('elevation')], {
    input: '300.5 250.5',
  });
  const [west, north] = lonLat
    .toString()
    .split(' ')
    .map((text) => Math.abs(Number(text)).toFixed(5));
  assert.equal(
    await readoutAt('elevation'),
    `${gdalValue('elevation', 300, 250)} m Column, row 300, 250 x, y 415405, 6115795 ` +
      `Lat., lon. ${north!}° N, ${west!}° W`,
  );
  assert.ok((await readoutAt('alpha')).startsWith(`${gdalValue('alpha', 300, 250)} Column`));
  const zone = Number(gdalValue('classes', 300, 250));
  const className = ['Meadow', 'Forest', 'Heath', 'Rock'][zone - 1]!;
  assert.ok((await readoutAt('classes')).startsWith(`${zone} ${className} `));
  await show(page, 'elevation', '419405,6113295,1');
  await page.locator('#map').hover();
  assert.match(await readoutOf(page), /^nodata /);
  assert.ok((await readoutAt('table')).startsWith(`${zone} Zone ${zone} `));
});

viewerTest('the bytes fetched are those that the server sent', async (page) => {
  await site.takeLog('');
  await show(page, 'mask', `${CENTRE},4`);
  const sent = (await site.takeLog('/files/mask.hic')).reduce((a, b) => a + b);
  const whole = readFileSync(pathOf('mask')).length;
  assert.ok(sent < whole / 4);
  assert.equal(
    await page
      .locator('#fetched-share')
      .getAttribute('value')
      .then(Number)
      .then((share) => Math.round(share * whole)),
    sent,
  );
  assert.ok(
    (await page.innerText('#fetched')).startsWith(`Fetched ${(sent / 1000).toPrecision(3)} kB of `),
  );
});

viewerTest('a coarse level is shown while the finer ones are on their way', async (page) => {
  const file = await open(`${site.origin}/files/map.hic`);
  await file.read({level: 2});
  // All but the 4 bytes that confirm the header lie at the start of the file.
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/files/map.hic', async (route) => {
    const start = Number(/\d+/.exec(route.request().headers().range!));
    if (start >= file.bytesFetched - 4) await released;
    await route.continue();
  });
  await page.goto(addressOf('/files/map.hic', `${CENTRE},1`));
  const shareUnlike = async () => {
    const found = differences(await mapScreenshot(page.locator('#map')), gdalPicture('map-0'));
    return found.filter((difference) => difference > 40).length / found.length;
  };
  for (let attempt = 0; (await shareUnlike()) > 0.3; attempt++)
    assert.ok(attempt < 30, 'nothing is shown');
  assert.ok((await shareUnlike()) > 0.02);
  await keepScreenshot(page, 'coarse');
  release();
  await untilDrawn(page);
  assert.equal(await differenceFrom(page, 'map-0'), 0);
});

viewerTest('a dropped file is shown', async (page) => {
  await page.goto(`${site.origin}/viewer/`);
  await keepScreenshot(page, 'start');
  const session = await page.context().newCDPSession(page);
  const data = {items: [], files: [pathOf('map')], dragOperationsMask: 1};
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', {type, x: 100, y: 300, data});
  }
  await untilDrawn(page);
  await keepScreenshot(page, 'whole');
  assert.equal(await page.title(), 'map.hic – HIC viewer');
  await page.evaluate((hash) => (location.hash = hash), `${CENTRE},2`);
  await untilDrawn(page);
  assert.equal(await differenceFrom(page, 'map-1'), 0);
});

viewerTest('the viewer works from a disk, and takes one file after another', async (page) => {
  await page.goto(pathToFileURL(join(WEB, 'dist/viewer/index.html')).href);
  for (const name of ['tiff', 'alpha', 'classes']) {
    await page.setInputFiles('#file', pathOf(name));
    await page.getByText(`${name}.hic`).waitFor();
  }
  await page.evaluate((hash) => (location.hash = hash), `${CENTRE},1`);
  await untilDrawn(page);
  assert.equal(await differenceFrom(page, 'classes-0'), 0);
  assert.ok(page.workers().length > 0);
});

viewerTest('another site needs no header but Access-Control-Allow-Origin', async (page) => {
  await page.goto(`${site.origin}/viewer/`);
  await page.getByLabel('The address').fill(` ${site.otherOrigin}/cors/map.hic `);
  await page.keyboard.press('Enter');
  await untilDrawn(page);
  await page.getByText('1:1', {exact: true}).click();
  await page.waitForURL(`**#${CENTRE},1`);
  await untilDrawn(page);
  assert.equal(await differenceFrom(page, 'map-0'), 0);
  await page.goBack();
  await page.getByText('Choose a file').waitFor();
});

const FAILURES: Record<string, [url: string, message: RegExp]> = {
  'not-hic': ['/files/tiff.hic', /^This is not a HIC file\s+tiff.hic/],
  damaged: ['/files/bad-header.hic', /^The file is damaged\s.*checksum/s],
  'cut-short': ['/files/no-header.hic', /^The file is cut short/],
  'too-new': ['/files/newer.hic', /^The file is too new.*version 2/s],
  'not-found': ['/files/absent.hic', /absent.hic: the server answered 404/],
  'no-ranges': ['/no-ranges/map.hic', /does not support range requests/],
  'no-cors': [`${site.otherOrigin}/files/map.hic`, /CORS.*Access-Control-Allow-Origin/],
  'no-server': [`http://127.0.0.1:${closedPort}/map.hic`, /cannot be reached/],
  script: ['javascript:document.title=1', /must start with http or https/],
};

for (const [name, [url, message]] of Object.entries(FAILURES)) {
  viewerTest(`the message for ${name} names the cause`, async (page) => {
    await page.goto(addressOf(url));
    await page.locator('#error').waitFor();
    await keepScreenshot(page, `error-${name}`);
    assert.match(await page.innerText('#error'), message);
  });
}

viewerTest('a damaged tile leaves the rest visible', async (page) => {
  const picture = gdalPicture('map-0');
  let centre = '';
  await (
    await open(readFileSync(pathOf('bad-tile')))
  ).read({
    onDamage({window: {x, y, width, height}}) {
      for (let row = y; row < y + height; row++) {
        picture.data.fill(0, 4 * (row * picture.width + x), 4 * (row * picture.width + x + width));
      }
      centre = `${x},${y}`;
    },
  });
  const [x = NaN, y = NaN] = centre.split(',').map(Number);
  await show(page, 'bad-tile', `${412400 + 5 * x},${6118300 - 5 * y},1`);
  await keepScreenshot(page, 'damaged-tile');
  assert.match(await page.innerText('#notice'), /ile \d+,\d+ of bad-tile.hic is damaged/);
  const shot = await mapScreenshot(page.locator('#map'));
  assert.equal(largest(differences(shot, picture, [shot.width / 2 - x, shot.height / 2 - y])), 0);
});

viewerTest('tiles that a broken connection has lost can be tried again', async (page) => {
  await show(page, 'map', `${CENTRE},4`);
  await page.route('**/files/map.hic', (route) => route.abort());
  await page.evaluate((hash) => (location.hash = hash), `${CENTRE},1`);
  await page.getByText('The connection has failed').waitFor();
  await untilDrawn(page);
  await keepScreenshot(page, 'connection-lost');
  await page.unrouteAll();
  await page.getByText('Try again').click();
  await untilDrawn(page);
  assert.equal(await differenceFrom(page, 'map-0'), 0);
});

viewerTest("a file's text stays text", async (page) => {
  const markup = '<img src=x onerror="document.title=1">';
  await page.goto(`${site.origin}/viewer/`);
  const buffer = readFileSync(pathOf('markup'));
  await page.setInputFiles('#file', {name: markup, mimeType: 'text/html', buffer});
  await untilDrawn(page);
  await page.getByText('WKT').click();
  await page.locator('#map').hover();
  assert.ok((await readoutOf(page)).includes(`${markup} ${markup}`));
  await keepScreenshot(page, 'markup');
  for (const id of ['#name', '#legend', '#metadata'])
    assert.ok((await page.innerText(id)).includes(markup));
  assert.equal(await page.locator('img[src=x]').count(), 0);
});

viewerTest(
  'a phone shows every pixel of its screen, and a tap gives the value',
  async (page) => {
    await page.goto(`${site.origin}/viewer/`);
    await keepScreenshot(page, 'phone-start');
    await show(page, 'classes', `${CENTRE},2`);
    assert.equal(await differenceFrom(page, 'classes-0'), 0);
    await page.locator('#map').tap();
    assert.match(await readoutOf(page), /^\d (Meadow|Forest|Heath|Rock) Column, row 51\d, 38\d/);
    await keepScreenshot(page, 'phone-map');
    await page.getByRole('button', {name: 'Details'}).tap();
    await page.getByText('Georeferencing').waitFor();
    await untilDrawn(page);
    await keepScreenshot(page, 'phone-details');
    assert.equal(
      await page.evaluate(() => document.documentElement.scrollWidth),
      PHONE.viewport.width,
    );
  },
  PHONE,
);
