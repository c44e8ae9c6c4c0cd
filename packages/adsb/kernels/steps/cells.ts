import { dot, sumLanes, times } from "./lanes";

/** Sixteen samples of I and Q. */
const CELL_BYTES: usize = 128;
/** A larger value would overflow when it is squared and summed. */
const LARGEST: f32 = 1e15;

function zeroUnusable(cell: usize): i32 {
  let found = 0;
  for (let at = cell; at < cell + CELL_BYTES; at += 8) {
    if (abs(load<f32>(at)) <= LARGEST && abs(load<f32>(at, 4)) <= LARGEST) continue;
    store<u64>(at, 0);
    found++;
  }
  return found;
}

/** Writes each cell's mean I, mean Q and mean power, 16 bytes apart. Returns how many samples were NaN or huge, now zero. */
export function measureCells(samples: usize, cells: i32, means: usize): i32 {
  let zeroed = 0;
  for (const end = samples + <usize>cells * CELL_BYTES; samples < end; ) {
    let sum = f32x4.splat(0);
    let squares = f32x4.splat(0);
    for (let at = samples; at < samples + CELL_BYTES; at += 64) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      sum = f32x4.add(sum, f32x4.add(f32x4.add(a, b), f32x4.add(c, d)));
      squares = f32x4.add(squares, f32x4.add(dot(a, a, b, b), dot(c, c, d, d)));
    }
    const power = sumLanes(squares) / 16;
    const found = power < LARGEST ? 0 : zeroUnusable(samples);
    zeroed += found;
    if (found > 0) continue;
    v128.store(means, times(f32x4.add(sum, v128.shuffle<u64>(sum, sum, 1, 0)), 1.0 / 16));
    store<f32>(means, power, 8);
    samples += CELL_BYTES;
    means += 16;
  }
  return zeroed;
}
