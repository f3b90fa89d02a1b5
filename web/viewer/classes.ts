import type {Band} from 'hic-raster';

/** A range of values with a name. */
export interface Class {
  low: number;
  high: number;
  name: string;
}

/** Of GDALRATFieldUsage and GDALRATFieldType. */
const [NAME, MINIMUM, MAXIMUM, VALUE] = ['2', '3', '4', '5'];
const STRING = '2';

function classesOfTable(xml: string): Class[] {
  const table = new DOMParser().parseFromString(xml, 'text/xml').documentElement;
  const fields = [...table.querySelectorAll('FieldDefn')];
  const column = (tag: string, text: string) =>
    fields.findIndex((field) => field.querySelector(tag)?.textContent === text);
  const firstOf = (...columns: number[]) => columns.find((index) => index >= 0) ?? -1;
  // Tables that come from a .vat.dbf mark no column's usage.
  const value = firstOf(column('Usage', VALUE), column('Name', 'Value'), column('Name', 'VALUE'));
  const name = firstOf(column('Usage', NAME), column('Type', STRING));
  const [low, high] = [MINIMUM, MAXIMUM].map((usage) => firstOf(column('Usage', usage), value));
  const start = Number(table.getAttribute('Row0Min'));
  const step = Number(table.getAttribute('BinSize') ?? 1);
  return [...table.querySelectorAll('Row')].map((row, index) => {
    const cell = (at = -1) => row.children[at]?.textContent;
    const binStart = start + index * step;
    // A bin leaves out its upper end.
    const binEnd = binStart + step * (1 - 1e-9);
    return {
      low: Number(cell(low) ?? binStart),
      high: Number(cell(high) ?? binEnd),
      name: cell(name) ?? '',
    };
  });
}

const known = new WeakMap<Band, Class[]>();

/** From the band's category names, or else from its attribute table. */
export function classesOf(band: Band): Class[] {
  if (!known.has(band)) {
    const classes =
      band.categories?.map((name, value) => ({low: value, high: value, name})) ??
      (band.attributeTable ? classesOfTable(band.attributeTable) : []);
    known.set(
      band,
      classes.filter(({name}) => name !== ''),
    );
  }
  return known.get(band)!;
}
