import type { CellReader } from "../../dsp/envelope.js";
import { Timeline } from "./timeline.js";

/** |z|² over time. */
export interface PowerTrace {
  readonly means: Timeline;
  readonly peaks: Timeline;
  readonly samplesPerColumn: number;
}

export class PowerRecorder {
  readonly #reader: CellReader;
  readonly #cells: number;
  readonly #means = new Timeline(1, "mean");
  readonly #peaks = new Timeline(1, "peak");
  #sum = 0;
  #peak = 0;
  #count = 0;

  constructor(reader: CellReader) {
    this.#reader = reader;
    this.#cells = reader.space.reserveSamples(reader.mostCells);
  }

  /** Takes the reader's cells. `filled` is the share of a last cell that is real samples. */
  add(count: number, filled = 1): void {
    const { space, address, cellSize } = this.#reader;
    space.kernel.meanAndPeak(address, count, cellSize, this.#cells);
    const cells = space.floats(this.#cells, 2 * count);
    for (let at = 0; at < cells.length; at += 2) {
      this.#sum += cells[at]! / filled;
      this.#peak = Math.max(this.#peak, cells[at + 1]!);
      if (++this.#count === this.#means.unitsPerColumn) this.#endColumn();
    }
  }

  end(): PowerTrace {
    if (this.#count > 0) this.#endColumn();
    const samplesPerColumn = this.#reader.cellSize * this.#means.unitsPerColumn;
    return { means: this.#means, peaks: this.#peaks, samplesPerColumn };
  }

  #endColumn(): void {
    this.#means.append([this.#sum / this.#count]);
    this.#peaks.append([this.#peak]);
    this.#sum = 0;
    this.#peak = 0;
    this.#count = 0;
  }
}
