import {join} from 'node:path';

import {startNginx, type Nginx} from './nginx.js';
import {INPUTS, WEB} from './paths.js';

/** The viewer, and the inputs as several kinds of server give them. */
export function startSite(): Promise<Nginx> {
  return startNginx({
    '/viewer/': [join(WEB, 'dist/viewer')],
    '/pages/': [join(WEB, 'build/pages')],
    '/files/': [INPUTS],
    '/cors/': [INPUTS, 'add_header Access-Control-Allow-Origin * always;'],
    '/no-ranges/': [INPUTS, 'max_ranges 0;'],
    '/private/': [INPUTS, 'if ($http_authorization != "Bearer key") { return 403; }'],
  });
}
