import { Task, type TaskOptions } from "../base/task.js";
import { bareInfo, type Tuning } from "../metadata/tuning.js";
import { scales } from "../samples/scale.js";
import { floatSource } from "../stream/blocks.js";
import { type IqStream, iqStream } from "../stream/iq-stream.js";
import { supervised } from "../stream/source.js";

/** A stream of made-up samples, whose number is known. */
export function generated(
  blocks: Iterable<Float32Array>,
  facts: Tuning & { readonly samples: number; readonly startTime?: bigint },
  options: TaskOptions,
): IqStream {
  const task = new Task();
  const stopListening = task.listen(options);
  const base = { name: "generated", scale: scales.osmosdr, live: false, task, close: async () => stopListening() };
  async function* later() {
    yield* blocks;
  }
  const startTime = facts.startTime === undefined ? undefined : { value: facts.startTime, origin: "option" as const };
  return iqStream(supervised(floatSource(base, { ...bareInfo(facts), samples: facts.samples, startTime }, later())));
}
