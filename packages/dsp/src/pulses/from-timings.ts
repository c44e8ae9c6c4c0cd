import { type Measured, measured } from "./coding/measured.js";
import { UNKNOWN_CARRIER } from "./keying/carrier.js";
import { withoutNoise } from "./keying/noise.js";
import { Train, withoutGlitches } from "./keying/runs.js";
import type { Settings } from "./options.js";
import { type Part, partsOf } from "./parts.js";
import type { PulseTrain } from "./recorded/recording.js";
import { silenceOf } from "./search/silence.js";

/** The packets in timings that have no samples behind them. */
export function fromTimings({ modulation, start, widths }: PulseTrain, rate: number, settings: Settings): Measured[] {
  if (settings.modulation !== undefined && settings.modulation !== modulation) return [];
  const runs = withoutGlitches({ start, startsHigh: true, widths: Float64Array.from(widths) }, Number.MIN_VALUE);
  // A tone may start and end at any time, but the pulses of OOK are whole.
  const isOpen = modulation === "fsk";
  const train = new Train(modulation, runs, isOpen, isOpen);
  const silence = silenceOf(rate, settings);
  const read = (trains: readonly Train[]) => partsOf(trains, silence, settings);
  const withoutItsNoise = (part: Part) =>
    part.fit ? [part] : withoutNoise(part.trains[0]!).flatMap((signal) => read([signal]));
  return read([train])
    .flatMap(withoutItsNoise)
    .map((part) => measured(part, { modulation, ...UNKNOWN_CARRIER }));
}
