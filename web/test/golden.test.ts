/** The package reads every golden file as tests/golden/hashes.txt has it. */
import assert from 'node:assert/strict';
import {readFileSync, readdirSync} from 'node:fs';
import {join} from 'node:path';
import {test} from 'node:test';

import {xxhash3} from 'hash-wasm';
import {Pool, open, type HICFile, type Item, type Metadata} from 'hic-raster';

import {TOP} from './support/paths.js';

const GOLDEN = join(TOP, 'tests/golden');

function hash(parts: (ArrayBufferView | string)[]): Promise<string> {
  const bytesOf = (part: ArrayBufferView | string) =>
    typeof part === 'string'
      ? Buffer.from(part)
      : Buffer.from(part.buffer, part.byteOffset, part.byteLength);
  return xxhash3(Buffer.concat(parts.map(bytesOf)));
}

/** As description_of in hashes.py. */
function descriptionHash(metadata: Metadata): Promise<string> {
  const {width, height, bands, maskCount, tileSize} = metadata;
  const {largestError, errorBound = -1, backgroundErrorBound = -1} = metadata;
  const partsOf = ({domain, key, value}: Item) => [`${domain}\0${key}\0`, value, '\0'];
  return hash([
    Uint32Array.of(width, height, bands.length, maskCount, tileSize),
    `${metadata.sampleType}\0`,
    Float64Array.of(largestError, errorBound, backgroundErrorBound),
    ...[metadata, ...bands].flatMap(({items}) => [...items.flatMap(partsOf), '\n']),
    ...bands.flatMap(({statistics: s}) =>
      s ? [BigUint64Array.of(BigInt(s.validCount)), Float64Array.of(s.minimum, s.maximum)] : [],
    ),
  ]);
}

async function levelHash(file: HICFile, level: number): Promise<string> {
  const {bands, masks = []} = await file.read({level, masks: true});
  return hash([...bands, ...masks.slice(0, file.metadata.maskCount)]);
}

const lines = readFileSync(join(GOLDEN, 'hashes.txt'), 'utf8').match(/^[^#\n].*/gm) ?? [];
const pools = [new Pool(0), new Pool(2)];

test('every golden file has its hashes', () => {
  const names = lines.map((line) => `${line.split(' ')[0]!}.hic`);
  assert.deepEqual(names.sort(), readdirSync(join(GOLDEN, 'files')).sort());
});

for (const line of lines) {
  const [name = '', ...hashes] = line.split(' ');
  test(`golden file ${name}`, async () => {
    for (const pool of pools) {
      const file = await open(readFileSync(join(GOLDEN, 'files', `${name}.hic`)), {pool});
      const levels = file.metadata.levels.map((_, level) => levelHash(file, level));
      assert.deepEqual(await Promise.all([descriptionHash(file.metadata), ...levels]), hashes);
      file.close();
    }
  });
}
