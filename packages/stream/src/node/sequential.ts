import { setTimeout } from "node:timers/promises";
import type { Puller } from "../sources/puller.js";
import type { Descriptor } from "./descriptor.js";

const BLOCK = 1 << 16;
const RETRY_MS = 5;

/** Reads a descriptor that cannot seek, from where it stands, and closes it on release. */
export function pullDescriptor(file: Descriptor): Puller {
  const buffer = new Uint8Array(BLOCK);
  let released = false;
  return {
    async next() {
      while (!released) {
        try {
          const count = await file.read(buffer, null);
          return { done: count === 0, value: buffer.slice(0, count) };
        } catch (error) {
          // Its owner has made it non-blocking, and nothing has arrived yet.
          if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
          await setTimeout(RETRY_MS);
        }
      }
      return { done: true };
    },
    cancel() {},
    release() {
      released = true;
      // Not awaited, since a device may never finish the read that is under way.
      file.close().catch(() => {});
    },
  };
}
