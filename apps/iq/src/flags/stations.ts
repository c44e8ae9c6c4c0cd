import type { TestSignal } from "@bin/dsp";
import { UsageError } from "../cli/errors.js";
import { oneOf, partsOf, repeated, valueFlag } from "../cli/flags.js";
import { parseFrequency, parseLevel } from "../cli/units.js";
import { AUDIO_MODES } from "./audio.js";

const HIGHEST_TONE = 15_000;

function parseAudioTone(text: string): number {
  const hertz = parseFrequency(text);
  if (hertz < 0 || hertz > HIGHEST_TONE) throw new UsageError("an audio tone is from 0, which is silence, to 15k");
  return hertz;
}

function parseStation(text: string): TestSignal {
  const example = "25k:-12:nbfm, 25k:-12:am:440 or 0:-12:wbfm:1k:3k";
  const [frequency, level, name, tone, right] = partsOf(text, 3, 5, example);
  const mode = oneOf(AUDIO_MODES)(name!);
  if (right !== undefined && mode !== "wbfm") throw new UsageError("only wbfm has a second tone, for stereo");
  return {
    kind: "station",
    mode,
    frequency: parseFrequency(frequency!),
    levelDbfs: parseLevel(level!),
    tone: tone === undefined ? undefined : parseAudioTone(tone),
    rightTone: right === undefined ? undefined : parseAudioTone(right),
  };
}

export const stationFlag = repeated(
  valueFlag("SPEC", `HZ:DB:MODE[:TONE[:RIGHT]], a tone in ${AUDIO_MODES.join(", ")}; may be repeated`, parseStation),
);
