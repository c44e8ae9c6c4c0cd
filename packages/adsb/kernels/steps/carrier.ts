// Most transponders keep their carrier's phase from pulse to pulse. Then only the noise that is in phase with the carrier
// need count, which is half of what a magnitude lets in.

import { CHIP, cross, dot, sumLanes } from "./lanes";

/** The carrier's phase at a chip is that of the chips this near to it. */
const REACH_CHIPS = 14;
const REACH = <usize>REACH_CHIPS * CHIP;
const MOST_CHIPS = 240;
const ROOM = (MOST_CHIPS + 2 * REACH_CHIPS + 1) * 16;
const stillI = memory.data(ROOM, 16) + REACH;
const stillQ = memory.data(ROOM, 16) + REACH;

/** Radians a chip. Each lag is more exact than the one before, which tells it how many whole turns it has missed. */
function carrierSpeed(i: usize, q: usize, length: usize): f64 {
  let speed: f64 = 0;
  for (let lag: usize = 1; lag <= 16; lag *= 4) {
    let real = f32x4.splat(0);
    let imaginary = f32x4.splat(0);
    for (let early: usize = 0, late = lag * CHIP; late < length; early += CHIP, late += CHIP) {
      const earlyI = v128.load(i + early);
      const earlyQ = v128.load(q + early);
      real = f32x4.add(real, dot(v128.load(i + late), earlyI, v128.load(q + late), earlyQ));
      imaginary = f32x4.add(imaginary, cross(v128.load(q + late), earlyI, v128.load(i + late), earlyQ));
    }
    const turns = (Math.atan2(sumLanes(imaginary), sumLanes(real)) - speed * <f64>lag) / (2 * Math.PI);
    speed += ((turns - nearest(turns)) * 2 * Math.PI) / <f64>lag;
  }
  return speed;
}

/** Copies the chips to `stillI` and `stillQ`, turned back so that the carrier stands still. */
function stopCarrier(i: usize, q: usize, length: usize): void {
  const speed = carrierSpeed(i, q, length);
  const stepCos = f32x4.splat(<f32>Math.cos(speed));
  const stepSin = f32x4.splat(<f32>Math.sin(speed));
  let cos = f32x4.splat(1);
  let sin = f32x4.splat(0);
  for (let at: usize = 0; at < length; at += CHIP) {
    v128.store(stillI + at, dot(v128.load(i + at), cos, v128.load(q + at), sin));
    v128.store(stillQ + at, cross(v128.load(q + at), cos, v128.load(i + at), sin));
    const nextCos = cross(cos, stepCos, sin, stepSin);
    sin = dot(sin, stepCos, cos, stepSin);
    cos = nextCos;
  }
  memory.fill(stillI + length, 0, REACH);
  memory.fill(stillQ + length, 0, REACH);
}

/** Writes the part of each chip that is in phase with the carrier. */
export function projectOnCarrier(i: usize, q: usize, chips: i32, out: usize): void {
  const length = <usize>chips * CHIP;
  stopCarrier(i, q, length);
  let carrierI = f32x4.splat(0);
  let carrierQ = f32x4.splat(0);
  for (let at: usize = 0; at < REACH; at += CHIP) {
    carrierI = f32x4.add(carrierI, v128.load(stillI + at));
    carrierQ = f32x4.add(carrierQ, v128.load(stillQ + at));
  }
  for (let at: usize = 0; at < length; at += CHIP) {
    carrierI = f32x4.add(carrierI, f32x4.sub(v128.load(stillI + at + REACH), v128.load(stillI + at - REACH)));
    carrierQ = f32x4.add(carrierQ, f32x4.sub(v128.load(stillQ + at + REACH), v128.load(stillQ + at - REACH)));
    const along = dot(v128.load(stillI + at), carrierI, v128.load(stillQ + at), carrierQ);
    v128.store(out + at, f32x4.div(along, f32x4.sqrt(dot(carrierI, carrierI, carrierQ, carrierQ))));
  }
}
