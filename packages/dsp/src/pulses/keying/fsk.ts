import type { Memory } from "../search/memory.js";
import { scattered } from "./levels.js";
import type { Channel } from "./narrow.js";
import { endOf, type Run, type Train, withoutGlitches } from "./runs.js";
import { type Quality, type Reading, readTrace } from "./trace.js";

type Point = readonly [real: number, imaginary: number];

const FEWEST_SAMPLES = 48;
/** A pulse of OOK often starts or ends off its frequency, which makes up to three runs. */
const FEWEST_TONES = 4;
/** The search ends if none of this many of the longest bursts has two tones. */
const TRIES = 3;
/** Noise makes no dips in a carrier of this many times its magnitude. */
const STRONG = 6;
/** In radians a sample. Anything finer is the rounding of a steady carrier. */
const LEAST_SHIFT = 1e-4;

/**
 * Each tone is a point on the unit circle. This is the direction from the lower to the higher: the one in which the
 * turns vary most. Unlike an angle, it does not wrap, however far the tones are from the centre or from each other.
 */
function toneAxis(samples: Float32Array, count: number, aliased: boolean): Point {
  const reals = new Float64Array(Math.min(count, 256));
  const imaginaries = new Float64Array(reals.length);
  let [x, y, xx, yy, xy] = [0, 0, 0, 0, 0];
  for (let index = 0; index < reals.length; index++) {
    // The turn from a sample to the next, as the kernel works it out.
    const at = 2 * scattered(index, count);
    const i0 = samples[at]!;
    const q0 = samples[at + 1]!;
    const i1 = samples[at + 2]!;
    const q1 = samples[at + 3]!;
    const power = (i0 * i0 + q0 * q0 + i1 * i1 + q1 * q1) / 2 || 1;
    const a = (i1 * i0 + q1 * q0) / power;
    const b = (q1 * i0 - i1 * q0) / power;
    reals[index] = a;
    imaginaries[index] = b;
    x += a / reals.length;
    y += b / reals.length;
    xx += (a * a) / reals.length;
    yy += (b * b) / reals.length;
    xy += (a * b) / reals.length;
  }
  const angle = Math.atan2(2 * (xy - x * y), xx - x * x - (yy - y * y)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];

  const frequency = (side: number) => {
    let [real, imaginary] = [0, 0];
    for (let index = 0; index < reals.length; index++) {
      if (side * ((reals[index]! - x) * cos + (imaginaries[index]! - y) * sin) <= 0) continue;
      real += reals[index]!;
      imaginary += imaginaries[index]!;
    }
    return Math.atan2(imaginary, real);
  };
  const shift = frequency(1) - frequency(-1);
  // Noise alone can throw close tones to either side of the band's edge, and so can narrowing.
  const wraps = aliased || Math.hypot(x, y) > 0.75;
  return (wraps ? Math.sin(shift) : shift) > 0 ? [cos, sin] : [-cos, -sin];
}

/** Whether the level often falls by half for a moment. It does at each change of phase in phase keying, but not in FSK. */
function dips(burst: Run, { samples }: Channel): boolean {
  const [tries, apart] = [256, 6];
  const power = (index: number) => samples[2 * index]! ** 2 + samples[2 * index + 1]! ** 2;
  let found = 0;
  for (let index = 0; index < tries; index++) {
    const at = Math.ceil(burst.start) + apart + scattered(index, burst.width - 2 * apart - 2);
    if (4 * power(at) < Math.min(power(at - apart), power(at + apart))) found++;
  }
  return found > 0.025 * tries;
}

function readBurst(burst: Run, channel: Channel, memory: Memory): (Train & Quality) | undefined {
  const first = Math.ceil(burst.start) + 1;
  const count = Math.floor(endOf(burst)) - first - 2;
  if (count < FEWEST_SAMPLES) return undefined;
  const samples = channel.samples.subarray(2 * first);
  const [cos, sin] = toneAxis(samples, count, channel.step > 1);
  const fill = () => memory.kernel.turns(samples.byteOffset, count, cos, sin, memory.trace.byteOffset);
  const reading = readTrace(memory, { count, fill, tail: 0, isLevel: false });
  if (!reading || reading.runs.length < FEWEST_TONES || reading.high - reading.low < LEAST_SHIFT) return undefined;

  const runs = reading.runs.map((run, index) => {
    const from = index === 0 ? burst.start : first + 1 + run.start;
    const to = index === reading.runs.length - 1 ? endOf(burst) : first + 1 + endOf(run);
    return { high: run.high, start: channel.start + from * channel.step, width: (to - from) * channel.step };
  });
  const { clarity, isSmeared } = reading;
  const carrierStops = endOf(burst) < channel.samples.length / 2 - 1;
  return { runs, openStart: true, openEnd: true, carrierStops, clarity, isSmeared };
}

/** A train for each burst of the carrier that moves between two tones. */
export function fskTrains(envelope: Reading | undefined, channel: Channel, memory: Memory) {
  const steady = { high: true, start: 0, width: channel.samples.length / 2 - channel.tail };
  const isStrong = envelope !== undefined && envelope.high > STRONG * envelope.low;
  // A change of tone can make the level dip.
  const bursts = withoutGlitches(envelope?.runs ?? [steady], 4).filter(({ high }) => high);
  const trains = [];
  for (const [index, burst] of bursts.sort((a, b) => b.width - a.width).entries()) {
    if (index === TRIES && trains.length === 0) break;
    const train = readBurst(burst, channel, memory);
    if (train && !(isStrong && dips(burst, channel))) trains.push(train);
  }
  return trains.sort((a, b) => a.runs[0]!.start - b.runs[0]!.start);
}
