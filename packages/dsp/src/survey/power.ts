import type { CellReader } from "../filters/envelope.js";
import { Timeline } from "../spectrum/timeline.js";

/** |z|² over time. */
export interface PowerTrace {
  readonly means: Float32Array;
  readonly peaks: Float32Array;
  readonly samplesPerColumn: number;
}

export class PowerRecorder {
  readonly #reader: CellReader;
  readonly #cells: number;
  readonly #sums = new Timeline(1, "sum");
  readonly #peaks = new Timeline(1, "peak");
  readonly #value = new Float32Array(1);
  #next = 0;
  #sum = 0;
  #peak = 0;

  constructor(reader: CellReader) {
    this.#reader = reader;
    this.#cells = reader.space.reserveSamples(reader.mostCells);
  }

  /** Takes the reader's cells. */
  add(count: number): void {
    const { space, address, cellSize } = this.#reader;
    space.kernel.meanAndPeak(address, count, cellSize, this.#cells);
    const cells = space.floats(this.#cells, 2 * count);
    for (let at = 0; at < cells.length; at += 2) {
      this.#sum += cells[at]!;
      this.#peak = Math.max(this.#peak, cells[at + 1]!);
      if (++this.#next % this.#sums.unitsPerColumn === 0) this.#record();
    }
  }

  end(): PowerTrace {
    this.#record();
    const { cellSize, samples } = this.#reader;
    const { count, unitsPerColumn, values } = this.#sums;
    const samplesPerColumn = cellSize * unitsPerColumn;
    const samplesIn = (column: number) => Math.min(samplesPerColumn, samples - column * samplesPerColumn);
    const means = values.subarray(0, count).map((sum, column) => (sum * cellSize) / samplesIn(column));
    return { means, peaks: this.#peaks.values.subarray(0, count), samplesPerColumn };
  }

  #record(): void {
    this.#sums.add(this.#next - 1, this.#value.fill(this.#sum));
    this.#peaks.add(this.#next - 1, this.#value.fill(this.#peak));
    this.#sum = 0;
    this.#peak = 0;
  }
}
