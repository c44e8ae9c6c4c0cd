import { checkNumber } from "../base/errors.js";
import type { RangeOptions } from "../metadata/extent.js";
import { checkFftSize } from "../spectrum/fft-size.js";
import { cellLengthFor, PeakMap } from "./peak-map.js";
import { PeakMeter } from "./peak-meter.js";
import { Draft, type Spectrogram } from "./picture.js";
import { type Seekable, spanOf } from "./seekable.js";

export interface SpectrogramOptions extends RangeOptions {
  /** The band: in Hz from the centre, or with no rate in cycles a sample. The default is all of it. */
  readonly low?: number | undefined;
  readonly high?: number | undefined;
  /** Samples in each FFT: a power of two from 16 to 262,144. The default is 1,024. */
  readonly fft?: number | undefined;
  /** The most that are wanted, up to 16,384 each. The default is 1,024. There are fewer if the range or band has less detail. */
  readonly columns?: number | undefined;
  readonly rows?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called, and awaited, with ever better drafts while a long range is read. */
  readonly onDraft?: ((draft: Spectrogram) => unknown) | undefined;
  /** Awaited before each read, so that a server or a page can let other work in. */
  readonly beforeRead?: (() => unknown) | undefined;
}

const MOST_CELLS = 16384;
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

/** What coarse views of each capture have cost so much to read. The most recently used comes first. */
const kept = new WeakMap<Seekable, readonly PeakMap[]>();

/** Undefined if columns of this length have more detail than a map. */
function mapFor(samples: Seekable, fft: number, length: number): PeakMap | undefined {
  if (length < cellLengthFor(samples, fft)) return undefined;
  const maps = kept.get(samples) ?? [];
  const map = maps.find(({ size }) => size === fft)?.fitted() ?? new PeakMap(samples, fft);
  kept.set(samples, [map, ...maps.filter(({ size }) => size !== fft)].slice(0, KEPT_MAPS));
  return length >= map.cellLength ? map : undefined;
}

/** The meter that was used last. Making one costs more than drawing the newest columns of a live input. */
const idle = new WeakMap<Seekable, PeakMeter>();

async function meterFor(samples: Seekable, fft: number): Promise<PeakMeter> {
  const meter = idle.get(samples);
  if (meter?.size !== fft) return PeakMeter.create(samples, fft);
  idle.delete(samples);
  return meter;
}

function requestOf(samples: Seekable, options: SpectrogramOptions, rate: number) {
  const { low = -rate / 2, high = rate / 2, fft = 1024 } = options;
  checkNumber("high", high, checkNumber("low", low, -rate / 2, rate / 2), rate / 2);
  const count = (name: "columns" | "rows") => Math.floor(checkNumber(name, options[name] ?? 1024, 1, MOST_CELLS));
  const size = { fft: checkFftSize(fft), columns: count("columns"), rows: count("rows") };
  return { ...spanOf(samples, options), low: low / rate, high: high / rate, ...size };
}

/**
 * Draws any part of a capture. No sample goes unseen, so the shortest burst shows in the longest range. Up to 48 MiB of
 * what wide views have read stays with `samples`, which makes the next one quick.
 * @example
 * const samples = await toSeekable(generate({ sampleRate: 1e6, length: 9000, signals: [{ kind: "tone", frequency: 0 }] }));
 * (await spectrogram(samples, { columns: 1, rows: 1 }).finally(samples.close)).levelsDbfs[0] // -12
 */
export async function spectrogram(samples: Seekable, options: SpectrogramOptions = {}): Promise<Spectrogram> {
  const { signal, onDraft, beforeRead } = options;
  const rate = samples.info.sampleRate ?? 1;
  const request = requestOf(samples, options, rate);
  const { start, end, fft } = request;
  let due = Date.now() + FIRST_PICTURE_MS;
  const columns = Math.min(request.columns, Math.ceil((end - start) / Math.max(1, fft * CLOSEST_FRAMES)));
  const length = (end - start) / columns;
  const cellOf = (column: number) => ({ start: start + column * length, end: start + (column + 1) * length });
  const draft = new Draft(request, columns, request.rows, fft);
  const meter = await meterFor(samples, fft);
  meter.beforeRead = () => {
    signal?.throwIfAborted();
    return beforeRead?.();
  };
  const frames = meter.framesFor(length);
  const map = mapFor(samples, fft, length);
  const bins = new Int16Array(fft);

  async function fill(column: number, refines: boolean) {
    const span = cellOf(column);
    if (refines && map?.reaches(span)) await map.read(span, meter, bins);
    else await meter.measure(span.start, length, refines ? frames : 1, bins);
    draft.set(column, bins, refines);
  }
  async function ifDue() {
    if (!onDraft || Date.now() < due) return;
    await onDraft(draft.picture(rate));
    due = Date.now() + NEXT_PICTURE_MS;
  }

  const isQuick = frames === 1 || end - start <= QUICK_SAMPLES;
  for (const column of spreadOut(columns)) {
    await fill(column, isQuick || (map?.has(cellOf(column)) ?? false));
    await ifDue();
  }
  // A burst that a coarser view has shown is what the caller is zooming in on, so its columns come first.
  const known = map ? undefined : kept.get(samples)?.[0];
  const rest = Array.from({ length: columns }, (_, column) => column)
    .filter((column) => !draft.isRefined(column))
    .map((column) => ({ column, level: Math.round((known?.highest(cellOf(column)) ?? 0) / SAME_LEVEL) }))
    .sort((a, b) => b.level - a.level);
  if (rest.length * length > 4 * QUICK_SAMPLES) due = 0;
  for (const { column } of rest) {
    await ifDue();
    await fill(column, true);
  }
  idle.set(samples, meter);
  return draft.picture(rate);
}
