import { type Memory, PICKS } from "../search/memory.js";
import type { Channel } from "./narrow.js";
import { isHigh, type Runs, scaled, Train, withoutGlitches } from "./runs.js";
import { type Quality, type Reading, readTrace } from "./trace.js";

type Point = readonly [real: number, imaginary: number];

/** A time in which the carrier is on, in a channel's samples. */
interface Burst {
  readonly start: number;
  readonly width: number;
}

/** A shorter burst has no room for a packet's runs. */
const FEWEST_SAMPLES = 48;
/** A pulse of OOK often starts or ends off its frequency, which makes up to three runs. */
const FEWEST_TONES = 4;
/** Noise makes no dips in a carrier of this many times its magnitude. */
const STRONG = 6;

/** Where more than this share of the samples are dips in the level, the phase is keyed. A dip lasts for so many samples. */
const DIPS = { share: 0.025, samples: 6 };
/** A change of tone can make the level dip for this many samples. */
const TONE_DIP = 4;
/** Tones whose mean lies this far out in the unit circle are close together. */
const CLOSE = 0.75;

/**
 * Each tone is a point on the unit circle. This is the direction from the lower to the higher: the one in which the
 * turns vary most. Unlike an angle, it does not wrap, however far the tones are from the centre or from each other.
 */
function toneAxis(address: number, count: number, aliased: boolean, { kernel, picked, sums }: Memory): Point {
  const picks = PICKS / 2;
  kernel.pickTurns(address, count, picks, picked.byteOffset, sums.byteOffset);
  const x = sums[0]!;
  const y = sums[1]!;
  const angle = Math.atan2(2 * (sums[4]! - x * y), sums[2]! - x * x - (sums[3]! - y * y)) / 2;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);

  kernel.sumSides(picked.byteOffset, picks, cos, sin, x * cos + y * sin, sums.byteOffset);
  const shift = Math.atan2(sums[1]!, sums[0]!) - Math.atan2(sums[3]!, sums[2]!);
  // Noise alone can throw close tones to either side of the band's edge, and so can narrowing.
  const wraps = aliased || Math.hypot(x, y) > CLOSE;
  return (wraps ? Math.sin(shift) : shift) > 0 ? [cos, sin] : [-cos, -sin];
}

interface Tones extends Quality {
  readonly train: Train;
}

function readBurst(burst: Burst, isStrong: boolean, channel: Channel, memory: Memory): Tones | undefined {
  const end = burst.start + burst.width;
  const first = Math.ceil(burst.start) + 1;
  const count = Math.floor(end) - first - 2;
  if (count < FEWEST_SAMPLES) return undefined;
  const { kernel, trace } = memory;
  const address = channel.samples.byteOffset + 8 * first;
  if (isStrong && kernel.countDips(address, count, PICKS, DIPS.samples) > DIPS.share * PICKS) return undefined;
  const [cos, sin] = toneAxis(address, count, channel.step > 1, memory);
  const fill = () => kernel.turns(address, count, cos, sin, trace.byteOffset);
  const reading = readTrace(memory, { count, fill, tail: 0, isLevel: false });
  if (!reading || reading.runs.widths.length < FEWEST_TONES) return undefined;

  const { runs, clarity, isSmeared } = reading;
  const { step } = channel;
  // The first and the last run reach to the carrier's own edges.
  const widths = scaled(runs.widths, step);
  widths[0]! += (first + 1 + runs.start - burst.start) * step;
  widths[widths.length - 1]! += (end - (first + 1 + count)) * step;
  const start = channel.start + burst.start * step;
  const carrierStops = end < channel.samples.length / 2 - 1;
  const train = new Train("fsk", { start, startsHigh: runs.startsHigh, widths }, true, true, carrierStops);
  return { train, clarity, isSmeared };
}

function burstsOf(envelope: Runs): Burst[] {
  const runs = withoutGlitches(envelope, TONE_DIP);
  const { widths } = runs;
  const bursts: Burst[] = [];
  for (let at = 0, start = runs.start; at < widths.length; start += widths[at++]!) {
    if (isHigh(runs, at) && widths[at]! > FEWEST_SAMPLES) bursts.push({ start, width: widths[at]! });
  }
  return bursts;
}

/** A train for each burst of the carrier that moves between two tones, and how clear the longest is, which must be one. */
export function readTones(
  envelope: Reading | undefined,
  channel: Channel,
  memory: Memory,
): (Quality & { trains: Train[] }) | undefined {
  const bursts = envelope ? burstsOf(envelope.runs) : [{ start: 0, width: channel.samples.length / 2 - channel.tail }];
  const isStrong = envelope !== undefined && envelope.high > STRONG * envelope.low;
  let longest: Burst | undefined;
  for (const burst of bursts) if (burst.width > (longest?.width ?? 0)) longest = burst;
  const best = longest && readBurst(longest, isStrong, channel, memory);
  if (!best) return undefined;
  const trains: Train[] = [];
  for (const burst of bursts) {
    const tones = burst === longest ? best : readBurst(burst, isStrong, channel, memory);
    if (tones) trains.push(tones.train);
  }
  return { trains, clarity: best.clarity, isSmeared: best.isSmeared };
}
