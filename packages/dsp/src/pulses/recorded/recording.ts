import type { Modulation } from "../keying/carrier.js";
import { silenceOf } from "../search/silence.js";
import { Slicer } from "./slicer.js";

/** Pulses and gaps that follow each other. Times are in samples, and need not be whole. */
export interface PulseTrain {
  readonly modulation: Modulation;
  readonly start: number;
  /** A pulse first, and then gaps and pulses in turn. With FSK, a pulse is the higher tone. The first may be 0. */
  readonly widths: ArrayLike<number>;
}

/** What another receiver has already demodulated: its `trains` of pulses, or the `levels` of its output. */
export type PulseRecording = {
  /** For times in microseconds, this is 1e6. */
  readonly sampleRate: number;
  readonly centerFrequency?: number | undefined;
  /** It cannot be had again, so an abort must end it, and lose nothing. */
  readonly live?: boolean | undefined;
  /** `pulses` calls this when it ends, perhaps twice. */
  close?(): Promise<void>;
} & (
  | { readonly trains: Iterable<PulseTrain> | AsyncIterable<PulseTrain> }
  | { readonly levels: Iterable<Float32Array> | AsyncIterable<Float32Array> }
);

export const isRecording = (input: unknown): input is PulseRecording =>
  typeof input === "object" && input !== null && ("trains" in input || "levels" in input);

/** Levels are taken for OOK, unless the settings say otherwise. */
export async function* trainsOf(
  recording: PulseRecording,
  settings: Parameters<typeof silenceOf>[1] & { readonly modulation?: Modulation | undefined },
): AsyncGenerator<PulseTrain> {
  if ("trains" in recording) return yield* recording.trains;
  const { sampleRate, levels } = recording;
  const { modulation = "ook" } = settings;
  const slicer = new Slicer(sampleRate, modulation, silenceOf(sampleRate, settings).most);
  for await (const block of levels) yield* slicer.push(block);
  yield* slicer.end();
}
