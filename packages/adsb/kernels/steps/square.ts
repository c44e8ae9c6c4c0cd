// Reads square pulses from the samples themselves. Each sample lies in one chip, so all rests on where the bits start.

import { CHIP, dot, sumLanes } from "./lanes";

const MOST_SAMPLES = 320;
/** The magnitudes less their mean, which is half a pulse. Entry n is the sum of those before sample n. */
const sums = memory.data(4 * (MOST_SAMPLES + 4), 16);
/** The four likeliest starts, and their scores. */
const starts = memory.data(16, 16);
const scores = memory.data(16, 16);
/** Places are in 2^-20 of a sample. */
const FRACTION_BITS = 20;
const ONE = <f64>((<u32>1) << FRACTION_BITS);
/** The share of samples that noise may leave neither on nor off. Through a filter, three times as many are. */
const MOST_BETWEEN: f32 = 0.08;

let measured: usize = 0;
let dcOffset: usize = 0;

/** Takes `count` samples, less the DC offset at `offset`, for `pickChips`. Returns whether nearly all are on or off. */
export function measureSamples(samples: usize, offset: usize, count: i32): bool {
  measured = samples;
  dcOffset = offset;
  const dc = v128.load64_splat(offset);
  const length = <usize>((count + 3) & ~3) * 4;
  let total = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += 16) {
    const early = f32x4.sub(v128.load(samples + 2 * at), dc);
    const late = f32x4.sub(v128.load(samples + 2 * at, 16), dc);
    const i = v128.shuffle<f32>(early, late, 0, 2, 4, 6);
    const q = v128.shuffle<f32>(early, late, 1, 3, 5, 7);
    const magnitudes = f32x4.sqrt(dot(i, i, q, q));
    v128.store(sums + at, magnitudes);
    total = f32x4.add(total, magnitudes);
  }
  const half = sumLanes(total) / <f32>(length / 4);
  let sum: f32 = 0;
  let between = 0;
  for (let at: usize = 0; at < length; at += 4) {
    const level = load<f32>(sums + at) - half;
    store<f32>(sums + at, sum);
    sum += level;
    between += <i32>(abs(level) < 0.3 * half);
  }
  return <f32>between <= MOST_BETWEEN * <f32>count;
}

function sumBefore(place: u32): f32 {
  return load<f32>((place >> FRACTION_BITS) << 2, sums + 4);
}

/** The likelihood of a start: with the right one, one chip of every bit is wholly on and the other wholly off. */
function scoreOf(start: u32, chip: u32, bits: i32): f32 {
  let score: f32 = 0;
  let before = inline.always(sumBefore(start));
  for (let bit = 0; bit < bits; bit++, start += 2 * chip) {
    const middle = inline.always(sumBefore(start + chip));
    const after = inline.always(sumBefore(start + 2 * chip));
    score += abs(middle - before - (after - middle));
    before = after;
  }
  return score;
}

/** Puts a start among the best four, unless it is one of them in effect. */
function rank(start: u32, score: f32): void {
  if (v128.any_true(f32x4.eq(v128.load(scores), f32x4.splat(score)))) return;
  for (let at: usize = 0; at < 16; at += 4) {
    const rivalStart = load<u32>(starts + at);
    const rival = load<f32>(scores + at);
    if (score <= rival) continue;
    store<u32>(starts + at, start);
    store<f32>(scores + at, score);
    start = rivalStart;
    score = rival;
  }
}

/**
 * Writes the level of each chip, for the four likeliest starts within `reach` of `near`. Those that are tried lie up to
 * `steps` of `step` before a sample. All these are in samples.
 */
export function pickChips(near: f64, reach: f64, step: f64, steps: i32, perChip: f64, bits: i32, levels: usize): void {
  const chip = <u32>(perChip * ONE + 0.5);
  v128.store(scores, f32x4.splat(-1));
  v128.store(starts, i32x4.splat(<u32>(near * ONE)));
  for (let sample = 1; sample <= 3; sample++) {
    for (let back = 0; back < steps; back++) {
      const start = <f64>sample - (<f64>back + 0.5) * step;
      // Far enough before a sample, all starts are alike, so the last stands for them.
      const earliest = back === steps - 1 ? <f64>sample - 1 : start;
      if (start < max(0, near - reach) || earliest > near + reach) continue;
      rank(<u32>(start * ONE), scoreOf(<u32>(start * ONE), chip, bits));
    }
  }
  for (let lane: usize = 0; lane < 16; lane += 4) {
    let place = load<u32>(starts + lane);
    for (let at: usize = 0; at < <usize>bits * 2 * CHIP; at += CHIP, place += chip) {
      store<f32>(levels + at + lane, inline.always(sumBefore(place + chip)) - inline.always(sumBefore(place)));
    }
  }
}

/** Writes I and Q for the chips that `pickChips` chose: the sum of each one's first and last sample, which may be the same. */
export function gatherChips(perChip: f64, bits: i32, i: usize, q: usize): void {
  const chip = <u32>(perChip * ONE + 0.5);
  for (let lane: usize = 0; lane < 16; lane += 4) {
    let place = load<u32>(starts + lane);
    for (let at = lane; at < <usize>bits * 2 * CHIP; at += CHIP, place += chip) {
      const first = measured + 8 * ((place >> FRACTION_BITS) + 1);
      const last = measured + 8 * ((place + chip) >> FRACTION_BITS);
      store<f32>(i + at, load<f32>(first) + load<f32>(last) - 2 * load<f32>(dcOffset));
      store<f32>(q + at, load<f32>(first, 4) + load<f32>(last, 4) - 2 * load<f32>(dcOffset, 4));
    }
  }
}
