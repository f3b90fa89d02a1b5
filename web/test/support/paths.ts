import {join} from 'node:path';
import {fileURLToPath} from 'node:url';

/** This file runs from web/build/test/support. */
export const WEB = fileURLToPath(new URL('../../..', import.meta.url));
export const TOP = join(WEB, '..');
/** What inputs.py has written. */
export const INPUTS = join(TOP, 'build-web/inputs');
export const SCREENSHOTS = join(TOP, 'build-web/screenshots');
