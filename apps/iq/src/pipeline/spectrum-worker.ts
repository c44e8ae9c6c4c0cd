// What the second thread runs. The build makes it dist/spectrum-worker.js.

import { parentPort, workerData } from "node:worker_threads";
import { helpAnalyse } from "@bin/dsp/internal";

const analysis = await helpAnalyse(workerData);
parentPort!.postMessage(analysis, analysis.spectrogram ? [analysis.spectrogram.columns.values.buffer] : []);
