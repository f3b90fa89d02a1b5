/** Converts between WGS 84 and a CRS with proj4, mending what that misreads in GDAL's WKT. */
import proj4 from 'proj4';

export interface Converters {
  /** From longitude and latitude to x and y, which are in GDAL's order. */
  forward: (point: number[]) => number[];
  inverse: (point: number[]) => number[];
  units: 'degrees' | 'm';
  metersPerUnit?: number;
}

/** What proj4 makes of a WKT, beyond what it declares. */
interface Definition {
  projName?: string;
  axis?: string;
  to_meter?: number;
  lat1?: number;
  lat_ts?: number;
}

/** The Mercator of nautical charts. */
const MERCATOR_B = '"Mercator (variant B)"';

/** proj4 knows only the second of each. It would leave out a parameter without a word. */
const SYNONYMS = [
  [MERCATOR_B, '"Mercator"'],
  ['"Azimuth of initial line"', '"Azimuth at projection centre"'],
  ['"Scale factor on initial line"', '"Scale factor at projection centre"'],
] as const;

const METRES_PER_DEGREE = 111_319.49;

/** That of a geographic CRS's axes, which may be grads. */
function degreesPerUnit(wkt: string): number {
  const radians = /\bCS\[ellipsoidal.*?ANGLEUNIT\["[^"]*",([^,\]]+)/s.exec(wkt)?.[1];
  return radians ? Number(((Number(radians) * 180) / Math.PI).toPrecision(10)) : 1;
}

/** Throws where proj4 lacks the projection. */
export function convertersOf(wkt: string): Converters {
  const parsed = new proj4.Proj(
    SYNONYMS.reduce((text, [name, known]) => text.replace(name, known), wkt),
  );
  const definition = parsed as Definition;
  if (wkt.includes(MERCATOR_B)) {
    definition.lat_ts = definition.lat1;
    parsed.init();
  }
  const converter = proj4(new proj4.Proj('EPSG:4326'), parsed);
  const isGeographic = definition.projName === 'longlat';
  const unit = isGeographic ? degreesPerUnit(wkt) : 1;
  // GDAL puts east before north, but keeps axes that point west and south as they are.
  const keepsAxes = /^(ws|sw)/.test(definition.axis ?? '');
  return {
    forward: (point) => converter.forward(point, keepsAxes).map((value) => value / unit),
    inverse: (point) =>
      converter.inverse(
        point.map((value) => value * unit),
        keepsAxes,
      ),
    units: isGeographic ? 'degrees' : 'm',
    metersPerUnit: isGeographic ? unit * METRES_PER_DEGREE : definition.to_meter,
  };
}
