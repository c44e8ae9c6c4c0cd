// What the second thread runs while a file is shifted and decimated.

import { workerData } from "node:worker_threads";
import { SegmentRing } from "./segment-ring.js";

new SegmentRing(workerData).help();
