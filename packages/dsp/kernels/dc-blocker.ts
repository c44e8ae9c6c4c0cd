export { zeroNonFinite } from "./shared/non-finite";

/** Subtracts a running mean in place. `state` holds that mean as two f64; each sample moves it by `weight`. */
export function subtractMean(samples: usize, count: i32, state: usize, weight: f64): void {
  const gain = f64x2.splat(weight);
  const keep = f64x2.splat(1 - weight);
  // Stops the mean from decaying into subnormal numbers, which are slow, during silence.
  const bias = f64x2.splat(1e-200);
  const end = samples + ((<usize>count) << 3);
  let mean = v128.load(state);
  for (let at = samples; at < end; at += 8) {
    const x = f64x2.promote_low_f32x4(v128.load64_zero(at));
    v128.store64_lane(at, f32x4.demote_f64x2_zero(f64x2.sub(x, mean)), 0);
    mean = f64x2.add(f64x2.mul(mean, keep), f64x2.add(f64x2.mul(x, gain), bias));
  }
  v128.store(state, mean);
}
