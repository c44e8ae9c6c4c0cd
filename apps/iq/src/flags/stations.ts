import { AUDIO_MODES, formatSi, reachOf, type Station } from "@bin/dsp/internal";
import { UsageError } from "../cli/errors.js";
import { oneOf, repeated, valueFlag } from "../cli/flags.js";
import { parseDecibels, parseFrequency } from "../cli/units.js";

const DEFAULT_TONE = 1000;
const HIGHEST_TONE = 15_000;

function parseAudioTone(text: string): number {
  const hertz = parseFrequency(text);
  if (hertz < 0 || hertz > HIGHEST_TONE) throw new UsageError("an audio tone is from 0, which is silence, to 15k");
  return hertz;
}

function parseStation(text: string): Station {
  const [frequency, level, name, tone, right, ...more] = text.split(":");
  if (name === undefined || more.length > 0) {
    throw new UsageError("expected something like 25k:-12:nbfm, 25k:-12:am:440 or 0:-12:wbfm:1k:3k");
  }
  const mode = oneOf(AUDIO_MODES)(name);
  const dbfs = parseDecibels(level!);
  if (dbfs > 200) throw new UsageError("a level is at most 200 dBFS");
  if (right !== undefined && mode !== "wbfm") throw new UsageError("only wbfm has a second tone, for stereo");
  return {
    mode,
    frequency: parseFrequency(frequency!),
    amplitude: 10 ** (dbfs / 20),
    tone: tone === undefined ? DEFAULT_TONE : parseAudioTone(tone),
    rightTone: right === undefined ? undefined : parseAudioTone(right),
  };
}

export const stationFlag = repeated(
  valueFlag("SPEC", `HZ:DB:MODE[:TONE[:RIGHT]], a tone in ${AUDIO_MODES.join(", ")}; may be repeated`, parseStation),
);

/** Refuses a station that would wrap around the band's edge. */
export function checkStation(station: Station, rate: number): Station {
  if (reachOf(station) <= rate / 2) return station;
  const [reach, edge] = [formatSi(reachOf(station), "Hz"), formatSi(rate / 2, "Hz")];
  throw new UsageError(`a station reaches ${reach} from the centre, and the band only ${edge}; raise --rate`);
}
