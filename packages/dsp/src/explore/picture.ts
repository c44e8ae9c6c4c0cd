import { SILENT } from "./peak-meter.js";
import type { Span } from "./seekable.js";

/** In cycles a sample, from -0.5 to 0.5. */
export interface Band {
  readonly low: number;
  readonly high: number;
}

/** Its span and band are those of the outer edges of its pixels. */
export interface Picture extends Span, Band {
  readonly columns: number;
  readonly rows: number;
  /** Column after column, each by ascending frequency. 255 is `highestDbfs`, and each below it is `stepDb` less. */
  readonly shades: Uint8Array;
  readonly highestDbfs: number;
  readonly stepDb: number;
  /** A fifth of the pixels are quieter than this. Null if all are silent. */
  readonly noiseDbfs: number | null;
  /** The share of the columns in which every sample has been seen. The others may miss a short burst. */
  readonly refined: number;
}

/** In hundredths of a decibel, as levels are. */
const STEP = 50;
const QUIET_SHARE = 0.2;
const [EMPTY, SAMPLED, REFINED] = [0, 1, 2];

/** A picture that is being made, whose columns come in any order. */
export class Draft {
  readonly #rows: number;
  readonly #firstBin: number;
  readonly #bins: number;
  readonly #levels: Int16Array;
  readonly #states: Uint8Array;
  readonly #highest: Int16Array;

  constructor(
    private readonly area: Span & Band,
    private readonly columns: number,
    mostRows: number,
    private readonly size: number,
  ) {
    // A bin is centred on its frequency. So the band's top edge lies in the first bin again, counted as number `size`.
    const binAt = (frequency: number) => Math.round((frequency + 0.5) * size);
    this.#firstBin = binAt(area.low);
    this.#bins = binAt(area.high) + 1 - this.#firstBin;
    this.#rows = Math.min(mostRows, this.#bins);
    this.#levels = new Int16Array(columns * this.#rows);
    this.#states = new Uint8Array(columns);
    this.#highest = new Int16Array(columns).fill(SILENT);
  }

  isRefined(column: number): boolean {
    return this.#states[column] === REFINED;
  }

  /** Takes the levels of all the FFT's bins. Each row gets equally many, since the peak of more noise is higher. */
  set(column: number, bins: Int16Array, refined: boolean): void {
    const rows = this.#rows;
    const each = Math.ceil(this.#bins / rows);
    const stride = rows === 1 ? 0 : (this.#bins - each) / (rows - 1);
    let highest = SILENT;
    for (let row = 0; row < rows; row++) {
      const first = this.#firstBin + Math.round(row * stride);
      let most = SILENT;
      for (let bin = first; bin < first + each; bin++) most = Math.max(most, bins[bin === this.size ? 0 : bin]!);
      this.#levels[column * rows + row] = most;
      highest = Math.max(highest, most);
    }
    this.#highest[column] = highest;
    this.#states[column] = refined ? REFINED : SAMPLED;
  }

  /** An empty column repeats the one before it, so the first must have been set. */
  picture(): Picture {
    const { columns, size } = this;
    const rows = this.#rows;
    const highest = Math.max(...this.#highest);
    const refined = this.#states.filter((state) => state === REFINED).length;
    // Noise peaks higher in a refined column, so the two kinds are not mixed in one count.
    const counted = refined > 0 ? REFINED : SAMPLED;
    const counts = new Uint32Array(256);
    const shades = new Uint8Array(columns * rows);
    for (const [column, state] of this.#states.entries()) {
      const first = column * rows;
      if (state === EMPTY) shades.copyWithin(first, first - rows, first);
      else for (let at = first; at < first + rows; at++) shades[at] = shadeOf(this.#levels[at]!, highest);
      if (state === counted) for (let at = first; at < first + rows; at++) counts[shades[at]!]!++;
    }
    const noise = quietShade(counts);
    return {
      start: this.area.start,
      end: this.area.end,
      low: (this.#firstBin - 0.5) / size - 0.5,
      high: (this.#firstBin + this.#bins - 0.5) / size - 0.5,
      columns,
      rows,
      shades,
      highestDbfs: highest / 100,
      stepDb: STEP / 100,
      noiseDbfs: noise === undefined ? null : (highest - (255 - noise) * STEP) / 100,
      refined: refined / columns,
    };
  }
}

/** 0 is kept for silence. */
const shadeOf = (level: number, highest: number) =>
  level === SILENT ? 0 : Math.max(1, 255 - (((highest - level + STEP / 2) / STEP) | 0));

function quietShade(counts: Uint32Array): number | undefined {
  let left = QUIET_SHARE * counts.subarray(1).reduce((sum, count) => sum + count);
  for (let shade = 1; left > 0; shade++) {
    left -= counts[shade]!;
    if (left <= 0) return shade;
  }
  return undefined;
}
