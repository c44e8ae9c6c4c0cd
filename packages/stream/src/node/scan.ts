import { Buffer } from "node:buffer";
import { type LeapFactory, portableLeap } from "../search/leap.js";
import { type scan as portableScan, scanWith } from "../search/scan.js";

const nativeLeap: LeapFactory = (patterns) => {
  if (patterns.length !== 1) return portableLeap(patterns);
  const pattern = patterns[0]!;
  const indexOf: (this: Uint8Array, pattern: Uint8Array, start: number) => number = Buffer.prototype.indexOf;
  return (bytes, start) => {
    const tail = bytes.length - pattern.length + 1;
    if (start >= tail) return start;
    const index = indexOf.call(bytes, pattern, start);
    return index < 0 ? tail : index;
  };
};

export const scan: typeof portableScan = (source, patterns, options) => scanWith(nativeLeap, source, patterns, options);
