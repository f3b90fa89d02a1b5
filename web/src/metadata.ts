/** A complex sample is two numbers, the real part first. */
export type SampleType =
  `${'' | 'u'}int${8 | 16 | 32 | 64}` | `${'' | 'c'}float${32 | 64}` | `cint${16 | 32}`;

/** A band's colour interpretation. */
export type Role =
  | 'undefined'
  | 'grey'
  | 'palette'
  | 'red'
  | 'green'
  | 'blue'
  | 'alpha'
  | 'hue'
  | 'saturation'
  | 'lightness'
  | 'cyan'
  | 'magenta'
  | 'yellow'
  | 'black'
  | 'luma'
  | 'blueChroma'
  | 'redChroma';

/** From 0 to 65535, so an 8-bit value is multiplied by 257. */
export type Colour = [red: number, green: number, blue: number, alpha: number];

/**
 * As in GDAL. The top left corner of a pixel lies at x = t[0] + column * t[1] + row * t[2] and
 * y = t[3] + column * t[4] + row * t[5].
 */
export type Geotransform = [number, number, number, number, number, number];

export interface GroundControlPoint {
  id: string;
  info: string;
  column: number;
  row: number;
  x: number;
  y: number;
  z: number;
}

/** An item of metadata as it is stored. Text is UTF-8. */
export interface Item {
  /** As in GDAL, "" being the default one. "hic" holds what has a property of its own. */
  domain: string;
  key: string;
  value: Uint8Array;
}

/** Exact, over the valid samples of the full size. Of complex samples they take the real part. */
export interface Statistics {
  validCount: number;
  minimum: number;
  maximum: number;
  mean: number;
  standardDeviation: number;
}

export interface Band {
  role: Role;
  name?: string;
  unit?: string;
  scale?: number;
  offset?: number;
  /** The bits in use, where they are fewer than the type's. */
  bits?: number;
  /** The sample that marks missing data, which may be NaN. A bigint for 64-bit integers. */
  nodata?: number | bigint;
  palette?: Colour[];
  /** A class name for each value from 0. */
  categories?: string[];
  /** In GDAL's XML form. */
  attributeTable?: string;
  statistics?: Statistics;
  items: Item[];
}

export interface Level {
  width: number;
  height: number;
  /** The side of one stored tile, in this level's pixels. A tile is decoded whole. */
  tileSpan: number;
  geotransform?: Geotransform;
}

export interface Metadata {
  width: number;
  height: number;
  sampleType: SampleType;
  bands: Band[];
  /** None, one for all bands, or one for each. */
  maskCount: number;
  /** The full size first. Each next one has half the width and height, rounded up. */
  levels: Level[];

  geotransform?: Geotransform;
  /** WKT2. */
  crs?: string;
  gcps: GroundControlPoint[];
  gcpCrs?: string;
  items: Item[];

  byteLength: number;
  /** More than `byteLength` where the file is cut short. */
  expectedByteLength: number;
  tileSize: number;
  /** How the levels were made, as "NEAREST". */
  resampling: string;
  /** Those that code the samples, as "PALETTE,HGI". */
  methods: string;
  /** Whether a read of some bands fetches and decodes those alone. */
  bandsApart: boolean;
  /** Measured against the source when the file was written; 0 if it is lossless. */
  largestError: number;
  errorBound?: number;
  backgroundErrorBound?: number;
}
