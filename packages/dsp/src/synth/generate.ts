import { checkNumber } from "../base/errors.js";
import { Task, type TaskOptions } from "../base/task.js";
import { type Extent, rangeOf } from "../metadata/extent.js";
import { bareInfo, type Tuning } from "../metadata/tuning.js";
import { scales } from "../samples/scale.js";
import { floatSource } from "../stream/blocks.js";
import { type IqStream, iqStream } from "../stream/iq-stream.js";
import { supervised } from "../stream/source.js";
import { amplitudeOf, keyedOf, packetOf, stationOf, type TestSignal } from "./options.js";
import { withPackets } from "./packets.js";
import { synthesise } from "./signal.js";
import { withStations } from "./station.js";

export interface GenerateOptions extends Tuning, TaskOptions {
  readonly sampleRate: number;
  readonly length: Extent;
  readonly signals?: readonly TestSignal[] | undefined;
  /** The mean power of Gaussian noise. The default is none. */
  readonly noiseDbfs?: number | undefined;
  /** The same seed gives the same samples. The default is 1. */
  readonly seed?: number | undefined;
  /** Of the first sample, in nanoseconds since 1970 UTC. */
  readonly startTime?: bigint | undefined;
}

/**
 * Makes a stream of test signals in noise.
 * @example
 * const iq = generate({ sampleRate: 1e6, length: 8192, signals: [{ kind: "tone", frequency: 125e3 }], noiseDbfs: -60 });
 * Math.round((await spectrum(iq)).peaks[0].frequency / 1e3) // 125
 */
export function generate(options: GenerateOptions): IqStream {
  const { signals: asked = [], noiseDbfs = -Infinity, seed = 1 } = options;
  const rate = checkNumber("sampleRate", options.sampleRate, 1e-6, 1e12);
  const length = rangeOf({ length: options.length ?? 0 }, rate).length;
  const signals = asked
    .filter((one) => one.kind !== "packet" && one.kind !== "station")
    .map((one) => keyedOf(one, rate, length));
  const packets = asked.filter((one) => one.kind === "packet").map((one) => packetOf(one, rate, length));
  const stations = asked.filter((one) => one.kind === "station").map((one) => stationOf(one, rate));
  const scene = { length, seed: checkNumber("seed", seed), noise: amplitudeOf("noiseDbfs", noiseDbfs), signals };
  async function* blocks() {
    yield* withPackets(withStations(synthesise(scene), stations, rate), packets);
  }
  const startTime =
    options.startTime === undefined ? undefined : { value: options.startTime, origin: "option" as const };
  const info = { ...bareInfo(options), samples: length, startTime };
  const task = new Task();
  const stopListening = task.listen(options);
  const base = { name: "generated", scale: scales.osmosdr, live: false, task, close: async () => stopListening() };
  return iqStream(supervised(floatSource(base, info, blocks())));
}
