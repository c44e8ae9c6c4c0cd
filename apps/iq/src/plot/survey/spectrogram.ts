import { type Spectrum, Welch } from "../../spectrum/welch.js";
import { Timeline } from "./timeline.js";

export interface Spectrogram {
  readonly spectrum: Spectrum;
  /** The most power that each bin had in any frame. */
  readonly peaks: Float32Array;
  /** The same for each stretch of time: a peak, unlike a mean, keeps a short burst visible in a long capture. */
  readonly columns: Timeline;
  /** Column c stands for the samples from `firstSample + c * samplesPerColumn`. */
  readonly firstSample: number;
  readonly samplesPerColumn: number;
}

const MOST_ROWS = 1024;

export class SpectrogramRecorder {
  readonly #columns: Timeline;
  readonly #latest: Float32Array;
  readonly #peaks: Float32Array;
  readonly #column: Float32Array;
  #welch!: Welch;
  #frames = 0;

  static async create(size: number, hop: number): Promise<SpectrogramRecorder> {
    const recorder = new SpectrogramRecorder(size);
    const onFrame = () => {
      if (++recorder.#frames === recorder.#columns.unitsPerColumn) recorder.#endColumn();
    };
    recorder.#welch = await Welch.create(size, { hop, onFrame });
    return recorder;
  }

  private constructor(size: number) {
    let rows = Math.min(size, MOST_ROWS);
    while (size % rows !== 0) rows--;
    this.#columns = new Timeline(rows, "peak");
    this.#column = new Float32Array(rows);
    this.#latest = new Float32Array(size);
    this.#peaks = new Float32Array(size);
  }

  push(block: Float32Array): void {
    this.#welch.push(block);
  }

  end(): Spectrogram {
    const spectrum = this.#welch.end();
    if (this.#frames > 0) this.#endColumn();
    const { size, hop } = this.#welch;
    const columns = this.#columns;
    const samplesPerColumn = hop * columns.unitsPerColumn;
    return { spectrum, peaks: this.#peaks, columns, firstSample: (size - hop) / 2, samplesPerColumn };
  }

  #endColumn(): void {
    const latest = this.#latest;
    const peaks = this.#peaks;
    const column = this.#column;
    const binsPerRow = latest.length / column.length;
    this.#welch.takePeaks(latest);
    for (let row = 0, bin = 0; row < column.length; row++) {
      let most = 0;
      for (const end = bin + binsPerRow; bin < end; bin++) {
        const power = latest[bin]!;
        most = Math.max(most, power);
        if (power > peaks[bin]!) peaks[bin] = power;
      }
      column[row] = most;
    }
    this.#columns.append(column);
    this.#frames = 0;
  }
}
