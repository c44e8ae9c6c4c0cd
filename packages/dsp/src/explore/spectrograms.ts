import { cellLengthFor, PeakMap } from "./peak-map.js";
import { PeakMeter } from "./peak-meter.js";
import { type Band, Draft, type Picture } from "./picture.js";
import type { Seekable, Span } from "./seekable.js";

export interface PictureRequest extends Span, Band {
  readonly fft: number;
  /** The most that are wanted. */
  readonly columns: number;
  readonly rows: number;
}

const KEPT_MAPS = 3;
/** So few samples take less time to read than a sampled picture would save. */
const QUICK_SAMPLES = 2 ** 21;
/** Frames that are closer than this share of their length look the same. */
const CLOSEST_FRAMES = 1 / 32;
/** Levels within 6 dB are refined in the order of time. */
const SAME_LEVEL = 600;
const FIRST_PICTURE_MS = 60;
const NEXT_PICTURE_MS = 250;

/** 0, then the middle, then the quarters and so on, so that work which is cut short is evenly spread. */
function spreadOut(count: number): number[] {
  const order = [0];
  for (let step = 2 ** Math.ceil(Math.log2(count)); step > 1; step /= 2) {
    for (let index = step / 2; index < count; index += step) order.push(index);
  }
  return order;
}

/** Draws any part of one capture, and remembers what a coarse view has cost so much to read. */
export class Spectrograms {
  /** The most recently used comes first. */
  #maps: PeakMap[] = [];

  constructor(private readonly samples: Seekable) {}

  /**
   * Gives ever better pictures, in which a pixel is the highest level that it covers. The first comes quickly, and may
   * be sampled. The last has seen every sample. `reader` is the same capture, for a caller that paces its reading.
   */
  async *draw(request: PictureRequest, signal?: AbortSignal, reader = this.samples): AsyncGenerator<Picture, void> {
    let due = Date.now() + FIRST_PICTURE_MS;
    const { start, end, fft } = request;
    const columns = Math.min(request.columns, Math.ceil((end - start) / Math.max(1, fft * CLOSEST_FRAMES)));
    const length = (end - start) / columns;
    const spanOf = (column: number) => ({ start: start + column * length, end: start + (column + 1) * length });
    const draft = new Draft(request, columns, request.rows, fft);
    const meter = await PeakMeter.create(reader, fft, signal);
    const frames = meter.framesFor(length);
    const map = length >= cellLengthFor(this.samples.info.samples, fft) ? this.#mapFor(fft) : undefined;
    const bins = new Int16Array(fft);

    async function fill(column: number, refines: boolean) {
      const span = spanOf(column);
      if (refines && map) await map.read(span, meter, bins);
      else await meter.measure(span.start, length, refines ? frames : 1, bins);
      draft.set(column, bins, refines);
    }
    function* ifDue() {
      if (Date.now() < due) return;
      yield draft.picture();
      due = Date.now() + NEXT_PICTURE_MS;
    }

    const isQuick = frames === 1 || end - start <= QUICK_SAMPLES;
    for (const column of spreadOut(columns)) {
      await fill(column, isQuick || (map?.has(spanOf(column)) ?? false));
      yield* ifDue();
    }
    // A burst that a coarser view has shown is what the caller is zooming in on, so its columns come first.
    const known = map ? undefined : this.#maps[0];
    const rest = Array.from({ length: columns }, (_, column) => column)
      .filter((column) => !draft.isRefined(column))
      .map((column) => ({ column, level: Math.round((known?.highest(spanOf(column)) ?? 0) / SAME_LEVEL) }))
      .sort((a, b) => b.level - a.level);
    if (rest.length * length > 4 * QUICK_SAMPLES) due = 0;
    for (const { column } of rest) {
      yield* ifDue();
      await fill(column, true);
    }
    yield draft.picture();
  }

  #mapFor(fft: number): PeakMap {
    const map = this.#maps.find(({ size }) => size === fft) ?? new PeakMap(this.samples.info.samples, fft);
    this.#maps = [map, ...this.#maps.filter((other) => other !== map)].slice(0, KEPT_MAPS);
    return map;
  }
}
