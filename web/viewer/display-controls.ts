/** The choice of bands, stretch and colours, and the legend. */
import type {Band, Display, DisplayOptions, Metadata, Rgb, Stretch} from 'hic-raster';
import type HICSource from 'hic-raster/ol';

import {classesOf} from './classes.js';
import {byId, element} from './dom.js';
import {bandTitle, cssColour, formatNumber, formatQuantity} from './format.js';

const MAX_CLASSES = 500;
const MAX_DARK_BYTE = 64;
/** In standard deviations from the mean. */
const OUTLIER = 6;

const RAMPS = {
  Grey: [
    [0, 0, 0],
    [255, 255, 255],
  ],
  Terrain: [
    [58, 122, 90],
    [137, 175, 107],
    [226, 217, 150],
    [201, 157, 96],
    [149, 107, 80],
    [247, 244, 240],
  ],
  Heat: [
    [20, 11, 52],
    [106, 28, 110],
    [196, 60, 78],
    [246, 143, 36],
    [252, 250, 170],
  ],
} satisfies Record<string, Rgb[]>;

const STRETCHES: [string, Stretch][] = [
  ['None', 'none'],
  ['Minimum to maximum', 'minMax'],
  ['Mean ± 2 deviations', 'standardDeviation'],
];

/** Where the source's default would leave one band nearly black. */
function firstStretch({sampleType, bands}: Metadata): Stretch | undefined {
  const {statistics} = bands[0]!;
  if (!statistics || bands.length > 1) return undefined;
  const {minimum, maximum, mean, standardDeviation} = statistics;
  if (maximum > minimum && maximum < MAX_DARK_BYTE && sampleType === 'uint8') return 'minMax';
  const hasOutliers = Math.max(maximum - mean, mean - minimum) > OUTLIER * standardDeviation;
  return hasOutliers && sampleType !== 'uint8' ? 'standardDeviation' : undefined;
}

/** A band in metres or feet is taken for elevation, whose peaks are no outliers. */
export function firstDisplay(metadata: Metadata): DisplayOptions {
  const {unit = ''} = metadata.bands[0]!;
  return /^(m|met(er|re)s?|ft|f(oo|ee)t|US survey foot)$/i.test(unit)
    ? {ramp: RAMPS.Terrain}
    : {ramp: RAMPS.Grey, stretch: firstStretch(metadata)};
}

function choice<T>(title: string, options: [string, T][], chosen: T, choose: (value: T) => void) {
  const select = element('select', '');
  for (const [name, value] of options) select.add(new Option(name, name, false, value === chosen));
  select.onchange = () => {
    choose(options[select.selectedIndex]![1]);
  };
  const label = element('label', '', title);
  label.htmlFor = select.id = `choice-${title}`;
  return [label, select];
}

function rampLegend({ramp, channels}: Display, band: Band): HTMLElement[] {
  const bar = element('div', 'ramp');
  bar.style.background = `linear-gradient(90deg, ${ramp.map((rgb) => `rgb(${rgb.join()})`).join()})`;
  const ends = channels[0]!.interval.map((end) =>
    element('span', '', formatQuantity(end, band, 5)),
  );
  return [bar, element('div', 'ramp-ends', ...ends)];
}

function classLegend(band: Band): HTMLElement[] {
  const entries = classesOf(band)
    .slice(0, MAX_CLASSES)
    .map(({low, name}) => {
      const swatch = element('span', 'swatch');
      swatch.style.background = cssColour(band.palette?.[low] ?? [0, 0, 0, 0]);
      swatch.title = formatNumber(low);
      return element('li', '', swatch, name);
    });
  return entries.length ? [element('ul', 'classes', ...entries)] : [];
}

function legend(display: Display, band: Band): HTMLElement[] {
  if (display.model === 'ramp') return rampLegend(display, band);
  return display.model === 'palette' ? classLegend(band) : [];
}

function bandChoices(metadata: Metadata, shown: number[], choose: (bands: number[]) => void) {
  if (metadata.bands.length === 1 || shown.length > 3) return [];
  const all = metadata.bands.map((_, band): [string, number] => [bandTitle(metadata, band), band]);
  const counts: [string, number][] = [
    ['One band', 1],
    ['Three bands', 3],
  ];
  const titles = shown.length === 1 ? ['Band'] : ['Red', 'Green', 'Blue'];
  const chooseCount = (count: number) => {
    choose([0, 1, 2].slice(0, count));
  };
  return [
    ...(all.length >= 3 ? choice('Show', counts, shown.length, chooseCount) : []),
    ...titles.flatMap((title, i) =>
      choice(title, all, shown[i]!, (band) => {
        choose(shown.with(i, band));
      }),
    ),
  ];
}

/** `options` are those that the source shows now. */
export function showDisplayControls(
  source: HICSource,
  metadata: Metadata,
  options: DisplayOptions,
) {
  const display = source.getDisplay();
  const change =
    <Key extends keyof DisplayOptions>(key: Key) =>
    (value: DisplayOptions[Key]) => {
      const focused = document.activeElement?.id ?? '';
      source.setDisplay({...options, [key]: value});
      showDisplayControls(source, metadata, {...options, [key]: value});
      document.getElementById(focused)?.focus();
    };
  const shown = display.channels.map(({band}) => band);
  const controls = bandChoices(metadata, shown, change('bands'));
  if (display.model !== 'palette') {
    controls.push(...choice('Stretch', STRETCHES, display.stretch, change('stretch')));
  }
  if (display.model === 'ramp') {
    controls.push(...choice<Rgb[]>('Colours', Object.entries(RAMPS), display.ramp, change('ramp')));
  }
  byId('display-title').textContent = controls.length > 0 ? 'Display' : 'Legend';
  byId('controls').replaceChildren(...controls);
  byId('legend').replaceChildren(...legend(display, metadata.bands[shown[0]!]!));
}
