// Follows what the receiver gives when nothing is sending: its DC offset and its noise.

/** The quietest cell is looked for in stretches of this many cells: about 3 ms. */
const STRETCH = 512;
/** A cell with up to this many times the power of the quietest is taken for noise. */
const QUIET: f32 = 5;
/** In noise alone, the mean is seldom more than this many times the quietest cell. */
const NOISE_OVER_LEAST: f32 = 3.5;
/** The DC offset and the noise's power are means over about this many quiet cells. */
const MEMORY = 256;
/** More cells than one frame can fill. */
const FIRST_CELLS = 64;
/** The loudness of a cell that is just loud, and the most: one strong pulse must not count for a whole frame. */
export const LOUD = 256;
const LOUDEST: f32 = 384;

/** What lasts from one call to the next. */
export class Background {
  offsetI: f32 = 0;
  offsetQ: f32 = 0;
  noise: f32 = 0;
  /** The least power of a cell in this stretch, and in the one before. */
  least: f32 = f32.MAX_VALUE;
  leastBefore: f32 = f32.MAX_VALUE;
  cells: i32 = 0;
  quietCells: i32 = 0;

  copy(other: Background): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<Background>());
  }

  forget(): void {
    this.copy(UNKNOWN);
  }
}

const UNKNOWN = new Background();

/**
 * Takes what `measureCells` wrote, and leaves in each cell the DC offset at that time, and as its fourth word the total
 * loudness so far. That wraps round, so its differences stay exact in a stream of any length. A cell is loud if it has
 * `loud` times the power of the noise, which errs low: that costs time, but no frames. Unless the background `isUsed`, it only
 * learns, and the cells stay as they are.
 */
export function followBackground(kept: Background, cells: usize, count: i32, loud: f32, isUsed: bool): void {
  // The loop works on copies, which stay in registers.
  let offsetI = kept.offsetI;
  let offsetQ = kept.offsetQ;
  let noise = kept.noise;
  let seen = kept.cells;
  let quietCells = kept.quietCells;
  let least = kept.least;
  let leastBefore = kept.leastBefore;
  let total = load<i32>(cells - 4);
  for (let cell = cells; cell < cells + ((<usize>count) << 4); cell += 16) {
    const i = load<f32>(cell);
    const q = load<f32>(cell, 4);
    const steady = i * i + q * q;
    const variance = abs(load<f32>(cell, 8) - steady);
    const errorI = i - offsetI;
    const errorQ = q - offsetQ;
    const power = variance + errorI * errorI + errorQ * errorQ;

    if ((++seen & (STRETCH - 1)) === 0) {
      leastBefore = least;
      least = f32.MAX_VALUE;
    }
    if (power < least) least = power;
    const quietest = least < leastBefore ? least : leastBefore;

    // A stream may start in a frame, whose carrier would pass for an offset. One that is steady from its start does not.
    const isEarly = seen < FIRST_CELLS;
    if (isEarly ? quietCells === seen - 1 && variance * 8 < steady : power <= QUIET * quietest) {
      let weight: f32 = 1.0 / <f32>MEMORY;
      if (quietCells < MEMORY) weight = 1 / <f32>++quietCells;
      offsetI += weight * errorI;
      offsetQ += weight * errorQ;
      noise += weight * (power - noise);
    }
    if (!isUsed) continue;

    let floor = NOISE_OVER_LEAST * quietest;
    if (noise < floor) floor = noise;
    const loudness = (<f32>LOUD * power) / (loud * floor);
    if (loudness < LOUDEST && !isEarly) total += wholeOf(loudness);
    else if (power > 0) total += <i32>LOUDEST;
    store<f32>(cell, offsetI);
    store<f32>(cell, offsetQ, 4);
    store<i32>(cell, total, 12);
  }
  kept.offsetI = offsetI;
  kept.offsetQ = offsetQ;
  kept.noise = noise;
  kept.cells = seen;
  kept.quietCells = quietCells;
  kept.least = least;
  kept.leastBefore = leastBefore;
}

/** A cast is slow, since it must mind overflow. Adding 2^23 leaves a small number, rounded, in a float's low bits. */
function wholeOf(x: f32): i32 {
  return reinterpret<i32>(x + 8388608) & 0xffff;
}
