// What the second thread of a conversion runs.

import { workerData } from "node:worker_threads";
import { copyBlocks } from "./block-copy.js";

for (const _ of copyBlocks(workerData));
