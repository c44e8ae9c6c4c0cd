// A cursor that reads part of a value for another one keeps to the same limits, and adds to the same counts.

import type { Cursor } from "./cursor.js";

export function passCounts(from: Cursor, to: Cursor): void {
  to.emptyItems = from.emptyItems;
  to.pointers = from.pointers;
  to.decoded = from.decoded;
}

export function passLimits(from: Cursor, to: Cursor): void {
  to.maxDepth = from.maxDepth;
  to.maxEmptyItems = from.maxEmptyItems;
  to.maxPointers = from.maxPointers;
  to.maxDecodedBytes = from.maxDecodedBytes;
}
