import type { IqStream, TaskOptions } from "@bin/dsp";
import { consumeEach, floatBlocks, plural, type SampleSource, sourceOf, toDecibels } from "@bin/dsp/internal";
import { Arrivals } from "./demodulator/addresses.js";
import { Airspace } from "./demodulator/airspace.js";
import { Demodulator, type Found, type Sensitivity } from "./demodulator/demodulator.js";
import { tunedTo1090 } from "./demodulator/tuning.js";

export interface ReceiveOptions extends TaskOptions {
  /** Spends time for frames: a looser test, and for a file a first pass that learns which aircraft there are. */
  readonly thorough?: boolean | undefined;
}

/** How a frame was received. */
export interface Reception {
  /** The sample nearest to where its first pulse rises. */
  readonly start: number;
  readonly startSeconds: number;
  /** The mean power of its pulses. */
  readonly powerDbfs: number;
  readonly repairedBits: number;
}

/** A frame that has been checked, and repaired if need be, but not decoded. */
export type RawFrame = Reception & { readonly bytes: Uint8Array };

const USUAL: Sensitivity = { loudness: 1.9, contrast: 1.15, halfContrast: 2.5, bitContrast: Infinity };
const LOOSE: Sensitivity = { loudness: 1.3, contrast: 0.9, halfContrast: 1.3, bitContrast: 2 };

/** The frames that end in each block. */
async function* demodulate(source: SampleSource, airspace: Airspace, sensitivity: Sensitivity) {
  const demodulator = new Demodulator(source.info.sampleRate!.value, airspace, sensitivity);
  for await (const block of floatBlocks(source)) yield demodulator.push(block);
  yield demodulator.end();
  if (demodulator.unusableSamples === 0) return;
  const count = plural(demodulator.unusableSamples, "NaN or infinite sample");
  source.task.warn("non-finite", `${source.name}: read ${count} as zero`);
}

/** A reply can be checked only against a known address, so it helps to know them all beforehand. */
async function firstPass({ reopen }: SampleSource): Promise<Arrivals | undefined> {
  if (!reopen) return undefined;
  const learnt = new Arrivals();
  const again = await reopen();
  try {
    for await (const _ of demodulate(again, new Airspace({ learnt }), LOOSE));
  } finally {
    await again.close();
  }
  return learnt;
}

/** Yields the frames of each block, which may be none, so that a program can write them together. */
export function receive(iq: IqStream, options: ReceiveOptions = {}): AsyncGenerator<RawFrame[], void> {
  const { tuned, doubt } = tunedTo1090(iq);
  const sampleRate = iq.sampleRate!;
  const { firstSample = 0 } = sourceOf(iq).info;
  const describe = ({ bytes, seconds, power, repairedBits }: Found): RawFrame => ({
    start: firstSample + Math.round(seconds * sampleRate),
    startSeconds: firstSample / sampleRate + seconds,
    powerDbfs: Math.round(10 * toDecibels(power)) / 10,
    repairedBits,
    bytes,
  });

  return consumeEach(tuned, options, async function* (source) {
    if (doubt) source.task.warn("doubtful", doubt);
    const airspace = new Airspace({ foreseen: options.thorough ? await firstPass(source) : undefined });
    for await (const found of demodulate(source, airspace, options.thorough ? LOOSE : USUAL)) {
      yield found.map(describe);
    }
  });
}
