import { Analyser, type Analysis, type AnalysisSettings } from "./analyser.js";
import { BatchQueue } from "./batch-queue.js";

const BATCH_SAMPLES = 32768;
/** A thread takes as long to start as this many samples take to transform. */
const WORTH_A_THREAD = 2 ** 22;

/** What a second thread is sent, to pass to `helpAnalyse`. */
export interface HelperOrder {
  readonly settings: AnalysisSettings;
  readonly memory: ArrayBufferLike;
}

/** Starts a second thread in the runtime's own way. It returns a function that waits for what `helpAnalyse` gave. */
export type StartHelper = (order: HelperOrder) => () => Promise<Analysis>;

/** The work of the second thread, which it blocks. */
export async function helpAnalyse({ settings, memory }: HelperOrder): Promise<Analysis> {
  const analyser = await Analyser.create(settings);
  for (const { firstFrame, samples } of new BatchQueue(memory).receive()) analyser.add(firstFrame, samples);
  return analyser.end();
}

/**
 * Analyses a stream in batches of whole frames. Once it proves long, a second thread takes each batch that it has
 * room for and this one does the rest, so neither waits for the other.
 */
export class SharedAnalysis {
  readonly #settings: AnalysisSettings;
  readonly #analyser: Analyser;
  readonly #queue: BatchQueue;
  readonly #framesPerBatch: number;
  #filled = 0;
  #frame = 0;
  readonly #startHelper: StartHelper | undefined;
  #helper: ReturnType<StartHelper> | undefined;

  static async create(settings: AnalysisSettings, startHelper?: StartHelper): Promise<SharedAnalysis> {
    return new SharedAnalysis(settings, await Analyser.create(settings), startHelper);
  }

  private constructor(settings: AnalysisSettings, analyser: Analyser, startHelper: StartHelper | undefined) {
    this.#startHelper = startHelper;
    const { size, hop } = settings;
    this.#settings = settings;
    this.#analyser = analyser;
    this.#framesPerBatch = Math.ceil(BATCH_SAMPLES / hop);
    this.#queue = BatchQueue.create((this.#framesPerBatch - 1) * hop + size, startHelper !== undefined);
  }

  push(block: Float32Array): void {
    for (let rest = block; rest.length > 0; ) {
      const batch = this.#queue.open;
      const part = rest.subarray(0, batch.length - this.#filled);
      batch.set(part, this.#filled);
      this.#filled += part.length;
      rest = rest.subarray(part.length);
      if (this.#filled === batch.length) this.#dispatch(batch);
    }
  }

  async end(): Promise<Analysis> {
    this.#analyser.add(this.#frame, this.#queue.open.subarray(0, this.#filled));
    this.#queue.end();
    return this.#analyser.end(await this.#helper?.());
  }

  #dispatch(batch: Float32Array): void {
    if (!(this.#helper && this.#queue.trySend(this.#frame))) this.#analyser.add(this.#frame, batch);
    const { hop } = this.#settings;
    const overlap = batch.subarray(2 * hop * this.#framesPerBatch);
    this.#queue.open.set(overlap);
    this.#filled = overlap.length;
    this.#frame += this.#framesPerBatch;
    if (this.#frame * hop < WORTH_A_THREAD) return;
    this.#helper ??= this.#startHelper?.({ settings: this.#settings, memory: this.#queue.memory });
  }
}
