/** The package in Node, on files that GDAL has written. */
import assert from 'node:assert/strict';
import {execFileSync} from 'node:child_process';
import {copyFileSync, openAsBlob, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {after, test} from 'node:test';
import {setTimeout} from 'node:timers/promises';

import {Pool, open, type Damage, type ErrorCode, type HICFile, type ReadOptions} from 'hic-raster';

import {freePort} from './support/nginx.js';
import {INPUTS, WEB} from './support/paths.js';
import {gdalPicture} from './support/pictures.js';
import {startSite} from './support/site.js';

const site = await startSite();
after(() => site.stop());

const urlOf = (name: string, folder = 'files') => `${site.origin}/${folder}/${name}.hic`;
const pathOf = (name: string) => join(INPUTS, `${name}.hic`);
const bytesOf = (name: string) => readFileSync(pathOf(name));

function failsWith(promise: Promise<unknown>, code: ErrorCode, message: RegExp): Promise<void> {
  return assert.rejects(promise, {name: 'HICError', code, message});
}

/** A window across the edges of tiles, with the bands in another order. */
async function assertReadsAsGdal(file: HICFile, level: number): Promise<void> {
  const window = {x: 201, y: 133, width: 311, height: 250};
  const {bands, masks} = await file.read({level, window, bands: [2, 0], masks: true});
  const {data, width} = gdalPicture(`mask-${level}`);
  const planeOf = (channel: number) =>
    new Uint8Array(window.width * window.height).map((_, i) => {
      const [x, y] = [window.x + (i % window.width), window.y + Math.floor(i / window.width)];
      return data[4 * (y * width + x) + channel]!;
    });
  assert.deepEqual([...bands, ...masks!], [2, 0, 3, 3].map(planeOf));
}

const SOURCES = {
  'a URL as text': () => urlOf('mask'),
  'a URL': () => new URL(urlOf('mask')),
  'a Blob': () => openAsBlob(pathOf('mask')),
  'an ArrayBuffer': () => new Uint8Array(bytesOf('mask')).buffer,
  'a view': () => Buffer.concat([Buffer.from('odd'), bytesOf('mask')]).subarray(3),
};

for (const [kind, source] of Object.entries(SOURCES)) {
  test(`${kind} reads as in GDAL`, async () => {
    const file = await open(await source());
    await Promise.all([0, 1].map((level) => assertReadsAsGdal(file, level)));
  });
}

test('the metadata is what the source has', async () => {
  const {metadata} = await open(bytesOf('elevation'));
  assert.deepEqual([metadata.width, metadata.height, metadata.sampleType], [1024, 768, 'int16']);
  assert.deepEqual(metadata.geotransform, [412400, 10, 0, 6118300, 0, -10]);
  assert.deepEqual(metadata.levels[2]?.geotransform, [412400, 40, 0, 6118300, 0, -40]);
  assert.match(metadata.crs!, /^PROJCRS\["WGS 84 \/ UTM zone 28N"/);
  assert.deepEqual([metadata.bands[0]?.nodata, metadata.bands[0]?.unit], [-32768, 'm']);
  const [band] = (await open(bytesOf('classes'))).metadata.bands;
  assert.deepEqual(band?.categories, ['', 'Meadow', 'Forest', 'Heath', 'Rock']);
  assert.deepEqual(band.palette?.[2], [70 * 257, 140 * 257, 80 * 257, 65535]);
});

test('zooming in fetches each byte once, and counts as the server does', async () => {
  await site.takeLog('');
  const file = await open(urlOf('map'));
  const {byteLength, levels} = file.metadata;
  await file.read({level: 2});
  assert.ok(file.bytesFetched < byteLength / 4);
  for (const level of [...levels.keys()].reverse()) await file.read({level});
  const lengths = await site.takeLog('/files/map.hic');
  const sum = (list: number[]) => list.reduce((a, b) => a + b);
  assert.equal(sum(lengths), file.bytesFetched);
  // The others are of the header's checksum.
  assert.equal(sum(lengths.filter((length) => length > 4)), byteLength);
});

test('reads are right without a cache', async () => {
  const file = await open(urlOf('mask'), {cacheSize: 0});
  await Promise.all([0, 1, 0, 1].map((level) => assertReadsAsGdal(file, level)));
});

test('an abort rejects its own read, and no other', async () => {
  const file = await open(urlOf('mask'));
  const controller = new AbortController();
  const aborted = file.read({signal: controller.signal});
  const other = assertReadsAsGdal(file, 0);
  controller.abort(new Error('enough'));
  await Promise.all([assert.rejects(aborted, /enough/), other]);
  await assert.rejects(open(urlOf('mask'), {signal: AbortSignal.abort()}), {name: 'AbortError'});
});

test('a read that is aborted at once fetches nothing', async () => {
  const file = await open(urlOf('mask'));
  await site.takeLog('');
  const controller = new AbortController();
  const reading = file.read({signal: controller.signal});
  controller.abort();
  await assert.rejects(reading, {name: 'AbortError'});
  await setTimeout(100);
  assert.deepEqual(await site.takeLog('/files/mask.hic'), []);
});

test('closing aborts the reads, and refuses more', async () => {
  const file = await open(urlOf('mask'));
  const reading = file.read();
  file.close();
  await assert.rejects(reading, {name: 'AbortError'});
  await failsWith(file.read(), 'argument', /mask.hic is closed/);
});

test('a destroyed pool starts again', async () => {
  const pool = new Pool(1);
  const file = await open(bytesOf('mask'), {pool});
  await assertReadsAsGdal(file, 1);
  pool.destroy();
  await assertReadsAsGdal(file, 1);
});

test('idle workers let a program end', () => {
  const program = `import {open} from 'hic-raster'; import {openAsBlob} from 'node:fs';
    console.log((await (await open(await openAsBlob(process.argv[1]))).read()).width);`;
  const flags = ['--input-type=module', '--eval', program, pathOf('map')];
  assert.equal(
    execFileSync(process.execPath, flags, {cwd: WEB, timeout: 120_000}).toString(),
    '2048\n',
  );
});

const BAD_READS: [ReadOptions, RegExp][] = [
  [{level: 9}, /no level 9/],
  [{level: 0.5}, /no level 0.5/],
  [{bands: [1]}, /no band 1: its last is 0/],
  [{bands: []}, /at least one band/],
  [{window: {x: 2040, y: 0, width: 9, height: 1}}, /inside the 2048 x 1536 of level 0/],
  [{window: {x: -1, y: 0, width: 9, height: 1}}, /inside/],
  [{window: {x: 0, y: 0, width: NaN, height: 1}}, /whole pixels/],
];

test('a read of what the file lacks is refused', async () => {
  const file = await open(bytesOf('map'));
  for (const [options, message] of BAD_READS)
    await failsWith(file.read(options), 'argument', message);
});

test('a bad file is refused with its cause', async () => {
  await failsWith(open(urlOf('tiff')), 'not-hic', /tiff.hic is not a HIC file/);
  await failsWith(open(urlOf('empty')), 'not-hic', /empty.hic/);
  await failsWith(open(urlOf('newer')), 'too-new', /newer.hic.*version 2/);
  await failsWith(open(urlOf('bad-header')), 'damaged', /bad-header.hic.*checksum/);
  await failsWith(open(urlOf('no-header')), 'truncated', /no-header.hic.*cut short/);
});

test('a bad server is refused with its cause', async () => {
  await failsWith(open(urlOf('absent')), 'http', /absent.hic: the server answered 404/);
  await failsWith(open(urlOf('map', 'no-ranges')), 'no-ranges', /range requests/);
  await failsWith(
    open(`http://127.0.0.1:${await freePort()}/a.hic`),
    'network',
    /cannot be reached/,
  );
  await failsWith(open(pathOf('map')), 'argument', /not a URL.*openAsBlob/);
});

test('headers go with each request', async () => {
  await failsWith(open(urlOf('mask', 'private')), 'http', /403/);
  const fetchOptions = {headers: {Authorization: 'Bearer key'}};
  await assertReadsAsGdal(await open(urlOf('mask', 'private'), {fetchOptions}), 0);
});

for (const [name, code] of [
  ['bad-tile', 'damaged'],
  ['cut', 'truncated'],
] as const) {
  test(`${name}.hic loses only the tiles that it reports`, async () => {
    const file = await open(urlOf(name));
    await failsWith(file.read(), code, /^tile \d+,\d+ /);
    const damage: Damage[] = [];
    const {bands, width, height} = await file.read({onDamage: (each) => damage.push(each)});
    const expected = (await (await open(bytesOf('map'))).read()).bands[0] as Uint8Array;
    let lostCount = 0;
    for (const {window} of damage) {
      lostCount += window.width * window.height;
      for (let y = window.y; y < window.y + window.height; y++) {
        expected.fill(0, y * width + window.x, y * width + window.x + window.width);
      }
    }
    assert.ok(lostCount > 0 && lostCount < 0.6 * width * height);
    assert.deepEqual(bands[0], expected);
  });
}

test('a file that is replaced on the server gives no pixels', async () => {
  const other = Buffer.alloc(bytesOf('mask').length);
  bytesOf('map').copy(other);
  for (const replacement of [other, bytesOf('map')]) {
    copyFileSync(pathOf('mask'), pathOf('replaced'));
    const file = await open(urlOf('replaced'));
    writeFileSync(pathOf('replaced'), replacement);
    await failsWith(file.read({onDamage: () => undefined}), 'changed', /replaced.hic has changed/);
  }
});
