/**
 * Builds the viewer with one classic script that holds the decoder and its worker. Browsers refuse
 * modules and fetches to a page that is opened from a disk.
 */
import {fileURLToPath} from 'node:url';

import {defineConfig} from 'vite';

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

export default defineConfig({
  base: './',
  resolve: {
    alias: {'hic-raster/ol': path('../dist/ol/source.js'), 'hic-raster': path('../dist/index.js')},
  },
  build: {
    outDir: '../dist/viewer',
    emptyOutDir: true,
    assetsInlineLimit: Infinity,
    chunkSizeWarningLimit: 2000,
    cssCodeSplit: false,
    modulePreload: false,
    license: {fileName: 'LICENSES.md'},
    rolldownOptions: {
      output: {format: 'iife'},
      transform: {define: {'import.meta.url': 'document.baseURI', 'import.meta': '{}'}},
    },
  },
  plugins: [
    {
      name: 'classic-script',
      transformIndexHtml: (html) =>
        html.replace('type="module"', 'defer').replaceAll(' crossorigin', ''),
    },
  ],
});
