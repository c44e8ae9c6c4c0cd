import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { builtFile } from "../built-files.js";
import { Analyser, type Analysis, type AnalysisSettings } from "./analyser.js";
import { BatchQueue } from "./batch-queue.js";

const BATCH_SAMPLES = 32768;
/** A thread takes as long to start as this many samples take to transform. */
const WORTH_A_THREAD = 2 ** 22;

/**
 * Analyses a stream in batches of whole frames. Once it proves long, a second thread takes each batch that it has
 * room for and this one does the rest, so neither waits for the other. The second thread never keeps iq running.
 */
export class SharedAnalysis {
  readonly #settings: AnalysisSettings;
  readonly #analyser: Analyser;
  readonly #queue: BatchQueue;
  readonly #framesPerBatch: number;
  #filled = 0;
  #frame = 0;
  #helper: { readonly worker: Worker; readonly result: Promise<Analysis[]> } | undefined;
  #mayShare = availableParallelism() > 1;

  static async create(settings: AnalysisSettings): Promise<SharedAnalysis> {
    return new SharedAnalysis(settings, await Analyser.create(settings));
  }

  private constructor(settings: AnalysisSettings, analyser: Analyser) {
    const { size, hop } = settings;
    this.#settings = settings;
    this.#analyser = analyser;
    this.#framesPerBatch = Math.ceil(BATCH_SAMPLES / hop);
    this.#queue = BatchQueue.create((this.#framesPerBatch - 1) * hop + size);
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
    this.#helper?.worker.ref();
    return this.#analyser.end((await this.#helper?.result)?.[0]);
  }

  #dispatch(batch: Float32Array): void {
    if (!(this.#helper && this.#queue.trySend(this.#frame))) this.#analyser.add(this.#frame, batch);
    const { hop } = this.#settings;
    const overlap = batch.subarray(2 * hop * this.#framesPerBatch);
    this.#queue.open.set(overlap);
    this.#filled = overlap.length;
    this.#frame += this.#framesPerBatch;
    if (this.#mayShare && this.#frame * hop >= WORTH_A_THREAD) this.#startHelper();
  }

  #startHelper(): void {
    const workerData = { settings: this.#settings, memory: this.#queue.memory };
    const worker = new Worker(builtFile("spectrum-worker.js"), { workerData });
    const result = once(worker, "message");
    // A failure is reported by `end`. Until then the queue stays full, and this thread does the work.
    result.catch(() => {});
    worker.unref();
    this.#helper = { worker, result };
    this.#mayShare = false;
  }
}
