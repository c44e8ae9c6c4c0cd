// What `scanThread` runs. The build makes it dist/scan-worker.js. Each segment gets one answer.

import { parentPort, workerData } from "node:worker_threads";
import { type Segment, SegmentScanner } from "@bin/adsb/internal";

const scanner = new SegmentScanner(workerData);
parentPort!.on("message", (segment: Segment) => {
  const { buffer } = segment.bytes;
  const scanned = scanner.scan(segment);
  parentPort!.postMessage({ ...scanned, buffer }, [scanned.records.buffer, buffer]);
});
