/** The packed package in a new project outside the checkout, with the examples of docs/web.md. */
import assert from 'node:assert/strict';
import {execFileSync, spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {after, test} from 'node:test';

import {startChromium, withPage} from './support/chromium.js';
import {freePort, untilServed} from './support/nginx.js';
import {TOP, WEB} from './support/paths.js';
import {
  differences,
  gdalPicture,
  keepScreenshot,
  largest,
  mapScreenshot,
} from './support/pictures.js';
import {startSite} from './support/site.js';

const manual = readFileSync(join(TOP, 'docs/web.md'), 'utf8');

/** The first block with this label after a heading. */
function block(heading: string, label: string): string {
  const found = new RegExp(`^#+ ${heading}\\n.*?^\`\`\`${label}\\n(.*?)^\`\`\``, 'ms').exec(manual);
  assert.ok(found, `docs/web.md has no ${label} under "${heading}"`);
  return found[1]!;
}

const folder = mkdtempSync(join(tmpdir(), 'hic-package-'));
const project = join(folder, 'project');
const env = {
  ...process.env,
  CHECKOUT: folder,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};
const run = (command: string, cwd = project) =>
  execFileSync('bash', ['-ec', command], {cwd, env, encoding: 'utf8', stdio: 'pipe'});

const browser = await startChromium();
after(async () => {
  await browser.close();
  rmSync(folder, {recursive: true});
});

mkdirSync(project);
symlinkSync(WEB, join(folder, 'web'));
symlinkSync(join(TOP, 'samples'), join(folder, 'samples'));
run('npm pack ./web', folder);
run(block('A map in OpenLayers', 'sh web'));
writeFileSync(join(project, 'index.html'), block('A map in OpenLayers', 'html web'));

async function assertShowsTheMap(command: 'dev' | 'preview'): Promise<void> {
  const port = String(await freePort());
  const flags = [command, '--host', '127.0.0.1', '--port', port, '--strictPort'];
  const server = spawn('node_modules/.bin/vite', flags, {cwd: project, stdio: 'ignore'});
  try {
    await untilServed(`http://127.0.0.1:${port}/`);
    await withPage(browser, {viewport: {width: 1024, height: 768}}, async (page) => {
      await page.goto(`http://127.0.0.1:${port}/`);
      await page.locator('#map canvas').waitFor();
      const difference = async () =>
        largest(differences(await mapScreenshot(page.locator('#map')), gdalPicture('map-1')));
      for (let attempt = 0; (await difference()) > 0; attempt++) {
        assert.ok(attempt < 50, "the map never has GDAL's pixels");
      }
      await keepScreenshot(page, `example-${command}`);
    });
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

test("the manual's map has ten lines, and shows in Vite's development server", async () => {
  assert.ok(block('A map in OpenLayers', 'html web').trim().split('\n').length <= 10);
  await assertShowsTheMap('dev');
});

test("the manual's map shows after a build", async () => {
  run('npx vite build');
  await assertShowsTheMap('preview');
});

test("the manual's program prints what it says, and has sound types", () => {
  const program = block('Reading pixels', 'js web');
  writeFileSync(join(project, 'read.mjs'), program);
  assert.equal(run('node read.mjs'), block('Reading pixels', 'output web'));
  writeFileSync(join(project, 'typed.mts'), `${program}\nexport {default} from 'hic-raster/ol';`);
  const types = `--types node --typeRoots '${WEB}/node_modules/@types'`;
  run(
    `'${WEB}/node_modules/.bin/tsc' --noEmit --strict --skipLibCheck --module nodenext ${types} typed.mts`,
  );
});

test("the example in the package's README reads from a server", async () => {
  const site = await startSite();
  try {
    const [, program = ''] = /```js\n(.*?)```/s.exec(readFileSync(join(WEB, 'README.md'), 'utf8'))!;
    const local = program.replace('https://example.com', `${site.origin}/files`);
    writeFileSync(join(project, 'readme.mjs'), `${local}console.log(bands[0].length);`);
    assert.equal(run('node readme.mjs'), `${512 * 512}\n`);
  } finally {
    await site.stop();
  }
});

test('the package has the licences of what it bundles', () => {
  const text = (path: string) =>
    readFileSync(join(project, 'node_modules/hic-raster', path), 'utf8');
  assert.equal(text('LICENSE'), readFileSync(join(TOP, 'LICENSE'), 'utf8'));
  for (const path of ['dist/decoder/LICENSES.txt', 'dist/viewer/LICENSES-decoder.txt']) {
    for (const name of [/Zstandard/, /xxHash/, /Independent JPEG Group/, /musl/])
      assert.match(text(path), name);
  }
  for (const name of [/^## ol /m, /^## proj4 /m])
    assert.match(text('dist/viewer/LICENSES.md'), name);
});
