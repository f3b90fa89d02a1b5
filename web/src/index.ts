export type {Display, DisplayOptions, Rgb, Stretch} from './display/display.js';
export {HICError, type ErrorCode} from './errors.js';
export {open, type HICFile, type OpenOptions} from './file.js';
export type {FileSource} from './input/input.js';
export * from './metadata.js';
export {Pool} from './pool/pool.js';
export type {Damage, Raster, SampleArray, Window} from './raster.js';
export type {ReadOptions} from './window-read.js';
