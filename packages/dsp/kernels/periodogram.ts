// Runs in the FFT library's memory, so that frames are not copied to and fro. It must keep no data of its own there.

import { sumLanes } from "./shared/lanes";

/** Multiplies `size` samples by a window that holds each weight twice. Returns the energy of the result. */
export function applyWindow(samples: usize, window: usize, output: usize, size: i32): f32 {
  const bytes = (<usize>size) << 3;
  let first = f32x4.splat(0);
  let second = first;
  for (let at: usize = 0; at < bytes; at += 32) {
    const a = f32x4.mul(v128.load(samples + at), v128.load(window + at));
    const b = f32x4.mul(v128.load(samples + at, 16), v128.load(window + at, 16));
    v128.store(output + at, a);
    v128.store(output + at, b, 16);
    first = f32x4.add(first, f32x4.mul(a, a));
    second = f32x4.add(second, f32x4.mul(b, b));
  }
  return sumLanes(f32x4.add(first, second));
}

/** Adds each bin's power to `sums` and raises `peaks` to it. `bins` alternates four real and four imaginary parts. */
export function addPower(bins: usize, sums: usize, peaks: usize, size: i32): void {
  const bytes = (<usize>size) << 2;
  for (let at: usize = 0; at < bytes; at += 16) {
    const real = v128.load(bins + (at << 1));
    const imaginary = v128.load(bins + (at << 1), 16);
    const power = f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary));
    v128.store(sums + at, f32x4.add(v128.load(sums + at), power));
    v128.store(peaks + at, f32x4.pmax(v128.load(peaks + at), power));
  }
}

/** Moves f32 `sums` into f64 `totals`, before they grow large enough to lose precision. */
export function carry(sums: usize, totals: usize, size: i32): void {
  const bytes = (<usize>size) << 2;
  for (let at: usize = 0; at < bytes; at += 8) {
    const total = totals + (at << 1);
    v128.store(total, f64x2.add(v128.load(total), f64x2.promote_low_f32x4(v128.load64_zero(sums + at))));
    store<u64>(sums + at, 0);
  }
}
