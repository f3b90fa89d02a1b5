import {abortable} from '../abort.js';
import type {Input} from './input.js';
import {endOf, type Chunk, type Range} from './ranges.js';

/** Ranges this close are fetched as one: a request's headers and delay cost as much. */
const MERGE_GAP = 4 << 10;
/** Merging stops here, so that the first tiles are decoded while the others arrive. */
const MERGED_LENGTH = 512 << 10;

/** One request: under way, or kept. */
interface Span extends Range {
  bytes: Promise<Uint8Array>;
  /** Until the bytes have come. */
  request?: AbortController;
  userCount: number;
  lastUse: number;
}

interface Demand {
  ranges: Range[];
  level: number;
  signal: AbortSignal | undefined;
  resolve: (chunks: Promise<Chunk[]>) => void;
}

/**
 * The coded bytes of one file. Each byte is fetched once, whoever asks for it, and what is asked
 * for in one turn of the event loop is merged into few requests. Each level has requests of its
 * own, the coarsest first, so that it can be shown while the finer ones arrive.
 */
export class RangeCache {
  readonly #input: Input;
  readonly #limit: number;
  /** In rising order, and never overlapping. */
  readonly #spans: Span[] = [];
  #demands: Demand[] = [];
  #keptLength = 0;
  #clock = 0;

  constructor(input: Input, limit: number) {
    this.#input = input;
    this.#limit = limit;
    const {start} = input;
    if (start?.length) {
      const bytes = Promise.resolve(start);
      this.#spans.push({offset: 0, length: start.length, bytes, userCount: 0, lastUse: 0});
      this.#keptLength = start.length;
    }
  }

  /** Gives a copy of each range. A request is aborted when all who wait for it have been. */
  get(ranges: Range[], level: number, signal?: AbortSignal): Promise<Chunk[]> {
    if (ranges.every((range) => this.#gapsIn(range).length === 0)) {
      return this.#collect(ranges, signal);
    }
    return new Promise((resolve) => {
      if (this.#demands.push({ranges, level, signal, resolve}) === 1) {
        setTimeout(this.#serveDemands.bind(this));
      }
    });
  }

  clear(): void {
    for (const span of [...this.#spans]) this.#drop(span);
  }

  /** The index of the first span that ends after the offset. */
  #search(offset: number): number {
    let [low, high] = [0, this.#spans.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (endOf(this.#spans[middle]!) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #spansIn(range: Range): Span[] {
    return this.#spans
      .slice(this.#search(range.offset), this.#search(endOf(range)) + 1)
      .filter((span) => span.offset < endOf(range));
  }

  #gapsIn(range: Range): Range[] {
    const gaps: Range[] = [];
    let offset = range.offset;
    for (const span of [...this.#spansIn(range), {offset: endOf(range), length: 0}]) {
      if (span.offset > offset) gaps.push({offset, length: span.offset - offset});
      offset = endOf(span);
    }
    return gaps;
  }

  #merge(gaps: Range[]): Range[] {
    const runs: Range[] = [];
    for (const gap of gaps.sort((a, b) => a.offset - b.offset)) {
      const last = runs.at(-1);
      const distance = last ? gap.offset - endOf(last) : Infinity;
      const isNear =
        last !== undefined &&
        distance <= MERGE_GAP &&
        last.length < MERGED_LENGTH &&
        this.#search(last.offset) === this.#search(gap.offset); // nothing kept lies between
      if (last && (distance < 0 || isNear)) {
        last.length = Math.max(endOf(last), endOf(gap)) - last.offset;
      } else {
        runs.push(gap);
      }
    }
    return runs;
  }

  #serveDemands(): void {
    const demands = this.#demands;
    this.#demands = [];
    const live = demands.filter(({signal}) => !signal?.aborted);
    for (const level of [...new Set(live.map((demand) => demand.level))].sort((a, b) => b - a)) {
      const wanted = live.flatMap((demand) => (demand.level === level ? demand.ranges : []));
      const gaps = wanted.flatMap((range) => this.#gapsIn(range));
      for (const run of this.#merge(gaps)) this.#fetch(run);
    }
    for (const {ranges, signal, resolve} of demands) resolve(this.#collect(ranges, signal));
  }

  #fetch(range: Range): void {
    const request = new AbortController();
    const bytes = this.#input.read(range, request.signal);
    const span: Span = {...range, bytes, request, userCount: 0, lastUse: 0};
    this.#spans.splice(this.#search(range.offset), 0, span);
    bytes.then(
      () => {
        if (request.signal.aborted) return;
        span.request = undefined;
        this.#keptLength += span.length;
        this.#trim();
      },
      () => {
        this.#drop(span);
      },
    );
  }

  #drop(span: Span): void {
    const index = this.#search(span.offset);
    if (this.#spans[index] !== span) return;
    this.#spans.splice(index, 1);
    if (span.request) span.request.abort();
    else this.#keptLength -= span.length;
  }

  /** Makes a quarter of the room at once, since it sorts all spans. */
  #trim(): void {
    if (this.#keptLength <= this.#limit) return;
    const kept = this.#spans.filter((span) => !span.request);
    for (const span of kept.sort((a, b) => a.lastUse - b.lastUse)) {
      if (this.#keptLength > 0.75 * this.#limit) this.#drop(span);
    }
  }

  /** Spans cover the ranges. */
  async #collect(ranges: Range[], signal: AbortSignal | undefined): Promise<Chunk[]> {
    signal?.throwIfAborted();
    const lists = ranges.map((range) => this.#spansIn(range));
    for (const span of lists.flat()) {
      span.userCount++;
      span.lastUse = ++this.#clock;
    }
    try {
      return await abortable(Promise.all(ranges.map((range, i) => copy(range, lists[i]!))), signal);
    } finally {
      for (const span of lists.flat()) {
        if (--span.userCount === 0 && span.request) this.#drop(span);
      }
    }
  }
}

async function copy(range: Range, spans: Span[]): Promise<Chunk> {
  const bytes = new Uint8Array(range.length);
  for (const span of spans) {
    const first = Math.max(range.offset, span.offset);
    const part = (await span.bytes).subarray(first - span.offset, endOf(range) - span.offset);
    bytes.set(part, first - range.offset);
  }
  return {offset: range.offset, bytes};
}
