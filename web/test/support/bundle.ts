import {join} from 'node:path';

import {build} from 'vite';

import {WEB} from './paths.js';

/** Builds a folder of web/ that has an index.html, as a user's project would, and gives the result's. */
export async function bundle(folder: string): Promise<string> {
  const outDir = join(WEB, 'build/pages', folder);
  const options = {outDir, emptyOutDir: true, chunkSizeWarningLimit: Infinity};
  await build({root: join(WEB, folder), base: './', logLevel: 'warn', build: options});
  return outDir;
}
