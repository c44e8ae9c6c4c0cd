import type { Filter } from "../filters/filter.js";
import { Magnitude, ModulationDepth } from "./am.js";
import { Fir } from "./fir.js";
import { Discriminator, OffsetRemover, UNDO_DROOP } from "./fm.js";
import { AUTOMATIC_GAIN, type Levelling, LIMITER } from "./leveller.js";
import type { AudioMode, AudioSettings } from "./options.js";
import { SumAndDifference } from "./pairwise.js";
import type { Squelching } from "./squelch.js";
import { StereoDecoder } from "./stereo.js";
import { lowPass, sidebands } from "./taps.js";

/** The parts of a receiver that depend on the mode. Each function is given the rate at which its filters will run. */
export interface ModePlan {
  /** The lowest sample rate at which to select the channel. */
  readonly leastRate: number;
  /** The highest audio frequency that is kept whole. */
  readonly audioTop: number;
  readonly levelling: Levelling;
  readonly squelching: Squelching;
  /** Keeps the channel and nothing else. */
  select(rate: number): Filter[];
  /** Turns the channel into sound. */
  detect(rate: number): Filter[];
  /** Takes the carrier's part out of the filtered sound. */
  centre(rate: number): Filter[];
}

/** The peak of a fully modulated carrier, which leaves 3 dB for one that is modulated too far. */
const FULL_MODULATION = 0.7;
const BROADCAST_DEVIATION = 75_000;
const SPEECH_TOP = 3000;
/** Sideband filters rise from the carrier over this many Hz, and fall over as many beyond the bandwidth. */
const SIDEBAND_EDGE = 250;
/**
 * The automatic gain also heeds the other sideband, at this share of its size. Otherwise an empty sideband would be
 * turned up until what leaks from the other was as loud as a signal.
 */
const OTHER_SIDEBAND_SHARE = 0.1;

/** The filter is 6 dB down at the edges of this width, and goes from passing to stopping within `slope` Hz either side. */
function aroundCarrier(bandwidth: number, slope = bandwidth / 20) {
  return {
    levelling: LIMITER,
    squelching: { hangSeconds: 0, isComplex: true },
    select: (rate: number) => [new Fir(lowPass((bandwidth / 2 - slope) / rate, (bandwidth / 2 + slope) / rate))],
  };
}

function broadcastFm({ bandwidth, stereo }: AudioSettings): ModePlan {
  const fullScale = BROADCAST_DEVIATION / FULL_MODULATION;
  return {
    // Broadcast channels have room between them, and a gentler filter is a quicker one.
    ...aroundCarrier(bandwidth, bandwidth / 12),
    leastRate: Math.max(1.25 * bandwidth, 250_000),
    audioTop: 15_000,
    detect: (rate) => [
      new Discriminator(rate, fullScale),
      ...(stereo ? [new Fir(UNDO_DROOP), new StereoDecoder(rate, fullScale)] : []),
    ],
    centre: (rate) => [new OffsetRemover(rate)],
  };
}

function narrowFm({ bandwidth }: AudioSettings): ModePlan {
  // The usual channel of 16 kHz carries 5 kHz of deviation and 3 kHz of audio. Others are in proportion.
  const deviation = (5 * bandwidth) / 16;
  return {
    ...aroundCarrier(bandwidth),
    leastRate: 2 * bandwidth,
    // Most of what a neighbour adds lies above the audio. A narrower channel still keeps speech if it can.
    audioTop: Math.max((3 * bandwidth) / 16, Math.min(SPEECH_TOP, bandwidth / 3)),
    detect: (rate) => [new Discriminator(rate, deviation / FULL_MODULATION)],
    centre: (rate) => [new OffsetRemover(rate)],
  };
}

function am({ bandwidth }: AudioSettings): ModePlan {
  return {
    // A neighbour's sideband reaches right to the channel's edge, and would be heard as it is. So the filter stops by then.
    ...aroundCarrier(0.96 * bandwidth, 0.02 * bandwidth),
    leastRate: 2 * bandwidth,
    audioTop: bandwidth / 2,
    detect: () => [new Magnitude()],
    centre: (rate) => [new ModulationDepth(rate, FULL_MODULATION)],
  };
}

function singleSideband({ mode, bandwidth }: AudioSettings): ModePlan {
  return {
    leastRate: 2.5 * (bandwidth + SIDEBAND_EDGE),
    audioTop: bandwidth,
    levelling: AUTOMATIC_GAIN,
    squelching: { hangSeconds: 0.5, isComplex: false },
    select(rate) {
      const edge = SIDEBAND_EDGE / rate;
      const high = Math.min(bandwidth / rate + edge / 2, 0.5 - edge / 2);
      const { first, second, ahead } = sidebands(edge / 2, high, edge);
      // With the square root of 2, the sound has the power that the sideband had, which the squelch measures.
      const sign = mode === "usb" ? Math.SQRT2 : -Math.SQRT2;
      const taps = { first: first.map((tap) => Math.SQRT2 * tap), second: second.map((tap) => sign * tap), ahead };
      return [new Fir(taps), new SumAndDifference(OTHER_SIDEBAND_SHARE)];
    },
    detect: () => [],
    centre: () => [],
  };
}

export const MODE_PLANS: Record<AudioMode, (settings: AudioSettings) => ModePlan> = {
  wbfm: broadcastFm,
  nbfm: narrowFm,
  am,
  usb: singleSideband,
  lsb: singleSideband,
};
