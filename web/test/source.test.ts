/** The OpenLayers source in Chromium, on maps of a user's own. */
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import {after, test} from 'node:test';

import type {Page} from 'playwright-core';

import type {Scene} from './page/main.js';
import {bundle} from './support/bundle.js';
import {startChromium, withPage} from './support/chromium.js';
import {INPUTS} from './support/paths.js';
import {
  differences,
  gdalPicture,
  keepScreenshot,
  largest,
  mapScreenshot,
  mean,
} from './support/pictures.js';
import {startSite} from './support/site.js';

interface Places {
  systems: Record<string, [number, number]>;
  warped: Record<string, {crs: string; resolution: number; centre: number[]}>;
}

const places = JSON.parse(readFileSync(join(INPUTS, 'places.json'), 'utf8')) as Places;
const [site, browser] = await Promise.all([startSite(), startChromium(), bundle('test/page')]);
after(() => Promise.all([site.stop(), browser.close()]));

const OWN_VIEW = {projection: 'EPSG:32628', center: [417520, 6114460], resolution: 10};

function sourceTest(
  name: string,
  action: (page: Page) => Promise<void>,
  viewport = {width: 800, height: 600},
) {
  test(name, () =>
    withPage(browser, {viewport}, async (page) => {
      await page.goto(`${site.origin}/pages/test/page/`);
      await action(page);
    }),
  );
}

function show(page: Page, scene: Scene) {
  return page.evaluate(
    (json) => window.actions.show(JSON.parse(json) as Scene),
    JSON.stringify(scene),
  );
}

async function differencesFrom(page: Page, picture: string): Promise<Uint8Array> {
  return differences(await mapScreenshot(page.locator('#map')), gdalPicture(picture));
}

sourceTest("the source's view holds the whole raster", async (page) => {
  const {extent} = await show(page, {source: {file: '/files/map.hic'}});
  assert.deepEqual(extent?.map(Math.round), [412400, 6110620, 422640, 6118300]);
});

for (const [name, level] of [
  ['map', 1],
  ['alpha', 0],
] as const) {
  sourceTest(`a WebGL layer has GDAL's pixels of ${name}.hic`, async (page) => {
    await show(page, {source: {file: `/files/${name}.hic`}, view: OWN_VIEW, style: {}});
    assert.ok(largest(await differencesFrom(page, `${name}-${level}`)) <= 1);
  });
}

sourceTest('a style gets the values, and nodata stays clear', async (page) => {
  const source = {file: '/files/elevation.hic', values: true};
  const {middle} = await show(page, {
    source,
    view: OWN_VIEW,
    style: {color: ['color', 0, ['band', 1], 0]},
  });
  const value = execFileSync('gdallocationinfo', [
    '-valonly',
    join(INPUTS, 'elevation.hic'),
    '512',
    '384',
  ]);
  assert.deepEqual(middle, [Number(value), 1]);
  const expected = gdalPicture('elevation-0');
  const shot = await mapScreenshot(page.locator('#map'));
  for (let i = 0; i < 800 * 600; i++) {
    const at = (84 + Math.floor(i / 800)) * 1024 + 112 + (i % 800);
    assert.equal(shot.data[4 * i], 255 - expected.data[4 * at + 3]!);
  }
});

for (const [name, {crs, resolution, centre}] of Object.entries(places.warped)) {
  const picture = gdalPicture(`${name}-warped`);
  const viewport = {width: picture.width, height: picture.height};
  sourceTest(
    `${name}.hic lies on a map in ${crs} where gdalwarp puts it`,
    async (page) => {
      const view = {projection: crs, center: centre, resolution};
      await show(page, {source: {file: `/files/${name}.hic`}, view});
      await keepScreenshot(page, `warped-${name}`);
      // The two resample differently, so the test is that no shift by a pixel fits better.
      const shot = await mapScreenshot(page.locator('#map'));
      const shifts: [number, number][] = [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ];
      const errors = shifts.map((shift) => mean(differences(shot, picture, shift)));
      assert.ok(errors[0] === Math.min(...errors) && errors[0] < 16, errors.join());
    },
    viewport,
  );
}

sourceTest('each CRS gives the longitude and latitude that GDAL does', async (page) => {
  const wrong = [];
  for (const [name, expected] of Object.entries(places.systems)) {
    const found = await page.evaluate(
      (file) => window.actions.lonLatOfCentre(file),
      `/files/crs/${name}.hic`,
    );
    // About 3 m, by which the usual transformations between two datums differ.
    if (!found.every((value, i) => Math.abs(value - expected[i]!) < 4e-5))
      wrong.push({name, found, expected});
  }
  assert.deepEqual(wrong, []);
});

const FAILURES: [Partial<Scene['source']>, RegExp][] = [
  [{file: '/files/tiff.hic'}, /tiff.hic is not a HIC file/],
  [
    {file: '/files/unknown-crs.hic'},
    /unknown-crs.hic: there is no transform from ".*" to EPSG:3857/,
  ],
  [{bands: [0, 0]}, /bands must be one or three numbers from 0 to 0/],
  [{stretch: 'bright' as 'none'}, /stretch must be/],
  [{ramp: [[0, 0, 0]]}, /ramp must be/],
  [{projection: 'EPSG:1'}, /does not know the projection EPSG:1/],
];

sourceTest('a source that cannot be shown tells why', async (page) => {
  for (const [options, message] of FAILURES) {
    await page.reload();
    const source = {file: '/files/map.hic', ...options};
    const {error = ''} = await show(page, {source, view: {center: [0, 0], zoom: 12}});
    assert.match(error, message);
  }
});
