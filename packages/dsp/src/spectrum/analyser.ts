import { type Columns, Timeline } from "./timeline.js";
import { type Spectrum, Welch } from "./welch.js";

export interface AnalysisSettings {
  readonly size: number;
  readonly hop: number;
  /** Asks for peaks over time as well. `frames` is how many are expected, or 0 if that is unknown. */
  readonly spectrogram?: { readonly frames: number };
}

export interface Spectrogram {
  /** The most power that each bin had in any frame. */
  readonly peaks: Float32Array;
  /** The same for each stretch of frames: a peak, unlike a mean, keeps a short burst visible in a long capture. */
  readonly columns: Columns;
}

export interface Analysis {
  readonly spectrum: Spectrum;
  readonly spectrogram?: Spectrogram;
}

/** A longer FFT has its neighbouring bins merged in the spectrogram. */
const MOST_ROWS = 1024;

/** Transforms runs of frames from anywhere in a capture, so that two of these can share one. */
export class Analyser {
  readonly #welch: Welch;
  readonly #timeline: Timeline | undefined;
  readonly #latest: Float32Array;
  readonly #peaks: Float32Array;
  readonly #column: Float32Array;
  #frame = 0;
  #recorded = 0;

  static async create({ size, hop, spectrogram }: AnalysisSettings): Promise<Analyser> {
    return new Analyser(await Welch.create(size, hop), spectrogram);
  }

  private constructor(welch: Welch, spectrogram: AnalysisSettings["spectrogram"]) {
    let rows = Math.min(welch.size, MOST_ROWS);
    while (welch.size % rows !== 0) rows--;
    this.#welch = welch;
    this.#timeline = spectrogram && new Timeline(rows, "peak", spectrogram.frames);
    this.#column = new Float32Array(rows);
    this.#latest = new Float32Array(welch.size);
    this.#peaks = new Float32Array(welch.size);
    welch.onFrame = () => {
      if (this.#timeline && ++this.#frame % this.#timeline.unitsPerColumn === 0) this.#record();
    };
  }

  /** `samples` begin with frame number `firstFrame`. */
  add(firstFrame: number, samples: Float32Array): void {
    this.#frame = this.#recorded = firstFrame;
    this.#welch.jump();
    this.#welch.push(samples);
    this.#record();
  }

  /** `other` is what another analyser made of the frames that this one was not given. */
  end(other?: Analysis): Analysis {
    const own = this.#welch.end();
    const spectrum = other ? pooled(own, other.spectrum) : own;
    this.#record();
    const timeline = this.#timeline;
    if (!timeline) return { spectrum };
    if (other?.spectrogram) timeline.addAll(other.spectrogram.columns);
    const peaks = this.#peaks.map((peak, bin) => Math.max(peak, other?.spectrogram?.peaks[bin] ?? 0));
    return { spectrum, spectrogram: { peaks, columns: timeline } };
  }

  #record(): void {
    if (!this.#timeline || this.#recorded === this.#frame) return;
    const latest = this.#latest;
    const peaks = this.#peaks;
    const column = this.#column;
    const binsPerRow = latest.length / column.length;
    this.#welch.takePeaks(latest);
    for (let row = 0, bin = 0; row < column.length; row++) {
      let most = 0;
      for (const end = bin + binsPerRow; bin < end; bin++) {
        const power = latest[bin]!;
        if (power > most) most = power;
        if (power > peaks[bin]!) peaks[bin] = power;
      }
      column[row] = most;
    }
    this.#timeline.add(this.#recorded, column);
    this.#recorded = this.#frame;
  }
}

function pooled(a: Spectrum, b: Spectrum): Spectrum {
  const frames = a.frames + b.frames;
  const total = ({ power, frames }: Spectrum, bin: number) => (frames === 0 ? 0 : frames * power[bin]!);
  // Which thread took which frames varies, and with it the last bits of a float64 sum. Rounding hides those.
  const power = a.power.map((_, bin) => Math.fround((total(a, bin) + total(b, bin)) / frames));
  return { ...a, power, frames, skippedFrames: a.skippedFrames + b.skippedFrames };
}
