import { setImmediate, setTimeout } from "node:timers/promises";
import type { Seekable } from "@bin/dsp/internal";

/** How long a piece of work may run before the others have their turn. What the user waits for gets the most. */
const TURN_MS = { foreground: 10, background: 4 };
/** The background stands still for this long after a request, which is time for its first answer. */
const HEAD_START_MS = 80;

let quietUntil = 0;

/** The same samples, for one piece of work that shares the thread with others. */
export function paced(samples: Seekable, rank: keyof typeof TURN_MS): Seekable {
  let turnEnds = performance.now() + TURN_MS[rank];
  if (rank === "foreground") quietUntil = performance.now() + HEAD_START_MS;
  return {
    ...samples,
    async readAt(start, target) {
      if (performance.now() > turnEnds) {
        const wait = rank === "background" ? quietUntil - performance.now() : 0;
        await (wait > 0 ? setTimeout(wait) : setImmediate());
        turnEnds = performance.now() + TURN_MS[rank];
      }
      return samples.readAt(start, target);
    },
  };
}
