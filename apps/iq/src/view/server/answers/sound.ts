import { choiceIn, type Exchange, Refusal } from "@bin/app-kit/server";
import { writeAudio } from "@bin/capture";
import { demodulate, type Seekable, shift, slice } from "@bin/dsp";
import { audioSettings } from "@bin/dsp/internal";
import { LIMITS, SOUND_MODES } from "../../protocol/messages.js";
import { areaIn } from "../http/query.js";
import { paced } from "./paced.js";
import type { Subject } from "./subject.js";

export function rateForSound({ info }: Seekable): number {
  if (info.sampleRate === undefined) throw new Refusal(422, "Sound needs the sample rate. Set it under Capture.");
  return info.sampleRate;
}

export async function sendSound({ samples }: Subject, exchange: Exchange): Promise<void> {
  const { query, signal } = exchange;
  const area = areaIn(query, samples.info.samples);
  const mode = choiceIn(query, "mode", SOUND_MODES);
  const rate = rateForSound(samples);
  const longest = Math.min(LIMITS.soundSeconds, LIMITS.selectedSamples / rate);
  if (area.end - area.start > longest * rate) {
    throw new Refusal(
      413,
      `Select at most ${Number(longest.toPrecision(3))} s to listen to. iq demod takes any length.`,
    );
  }

  const carrier = mode === "usb" ? area.low : mode === "lsb" ? area.high : (area.low + area.high) / 2;
  // A box that is drawn loosely must not let in many times the mode's own share of noise.
  const usual = audioSettings({ mode }).bandwidth;
  const bandwidth = Math.max(usual / 4, Math.min((area.high - area.low) * rate, 2.5 * usual));
  const iq = slice(paced(samples, "foreground"), { ...area, signal });
  const audio = demodulate(shift(iq, carrier * rate), { mode, bandwidth });
  const unsent: Uint8Array[] = [];
  let writes = 0;
  // The header waits for the first sound, so that a capture that cannot be read is refused with the reason.
  async function write(bytes: Uint8Array) {
    unsent.push(bytes);
    if (++writes === 1) return;
    exchange.begin("audio/wav");
    for (const piece of unsent.splice(0)) await exchange.write(piece);
  }
  await writeAudio({ name: "the page", write }, audio, { container: "wav" });
}
