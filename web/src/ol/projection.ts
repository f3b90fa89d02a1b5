/** Gives a file's CRS to OpenLayers, which knows few by itself. */
import {
  Projection,
  addCoordinateTransforms,
  addProjection,
  createSafeCoordinateTransform,
  get,
  getTransformFromProjections,
  transform,
} from 'ol/proj.js';

const WGS84 = 'EPSG:4326';

/** As "WGS 84 / UTM zone 28N". */
export function crsName(wkt: string): string {
  return /"((?:[^"]|"")*)"/.exec(wkt)?.[1]?.replaceAll('""', '"') ?? wkt;
}

/** As "EPSG:32628", where the CRS as a whole has one. */
export function crsCode(wkt: string): string | undefined {
  const match = /\bID\["(\w+)",\s*"?(\w+)"?\]\s*(?:,\s*REMARK\["(?:[^"]|"")*"\]\s*)?\]\s*$/.exec(
    wkt,
  );
  return match ? `${match[1]!}:${match[2]!}` : undefined;
}

/** For a raster without a CRS that OpenLayers can transform. */
export function localProjection(code: string): Projection {
  return new Projection({code, units: 'pixels', metersPerUnit: 1});
}

/** proj4 is loaded only for a CRS that needs it. */
async function defineByProj4(code: string, wkt: string): Promise<Projection> {
  const {convertersOf} = await import('./wkt-converters.js');
  const {forward, inverse, units, metersPerUnit} = convertersOf(wkt);
  const projection = new Projection({code, units, metersPerUnit});
  addProjection(projection);
  const wgs84 = get(WGS84)!;
  addCoordinateTransforms(
    wgs84,
    projection,
    createSafeCoordinateTransform(wgs84, projection, forward),
    createSafeCoordinateTransform(projection, wgs84, inverse),
  );
  return projection;
}

/** A definition that the page has registered goes before the file's own. */
export async function projectionOf(wkt: string): Promise<Projection> {
  const code = crsCode(wkt) ?? wkt;
  // Where proj4 refuses it, the raster can still be shown in its own coordinates.
  return get(code) ?? defineByProj4(code, wkt).catch(() => localProjection(code));
}

/** Adds the transforms between two projections by way of WGS 84, and tells whether there are any. */
export function connect(first: Projection, second: Projection): boolean {
  const isLinked = (a: Projection, b: Projection) => Boolean(getTransformFromProjections(a, b));
  if (first.getCode() === second.getCode() || isLinked(first, second)) return true;
  const wgs84 = get(WGS84)!;
  if (!isLinked(first, wgs84) || !isLinked(second, wgs84)) return false;
  const between = (from: Projection, to: Projection) => (point: number[]) =>
    transform(transform(point, from, wgs84), wgs84, to);
  addCoordinateTransforms(first, second, between(first, second), between(second, first));
  return true;
}
