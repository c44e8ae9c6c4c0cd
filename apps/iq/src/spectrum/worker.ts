// The second thread of a `SharedAnalysis`. The build makes it dist/spectrum-worker.js.

import { parentPort, workerData } from "node:worker_threads";
import { Analyser, type AnalysisSettings } from "./analyser.js";
import { BatchQueue } from "./batch-queue.js";

const { settings, memory }: { settings: AnalysisSettings; memory: SharedArrayBuffer } = workerData;

Analyser.create(settings).then((analyser) => {
  for (const { firstFrame, samples } of new BatchQueue(memory).receive()) analyser.add(firstFrame, samples);
  const analysis = analyser.end();
  parentPort!.postMessage(analysis, analysis.spectrogram ? [analysis.spectrogram.columns.values.buffer] : []);
});
