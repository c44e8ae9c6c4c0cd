/** Replaces each sample that has a NaN or infinite part with zero. Returns how many there were. */
export function zeroNonFinite(samples: usize, count: i32): i32 {
  const end = samples + ((<usize>count) << 3);

  // x - x has no bit set unless x is NaN or infinite, so a clean block costs one quick pass.
  let seen = f32x4.splat(0);
  let at = samples;
  for (; at + 32 <= end; at += 32) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    seen = v128.or(seen, v128.or(f32x4.sub(a, a), f32x4.sub(b, b)));
  }
  if (v128.any_true(seen)) at = samples;

  let found = 0;
  for (; at < end; at += 8) {
    const sample = v128.load64_zero(at);
    if (v128.any_true(f32x4.sub(sample, sample))) {
      store<u64>(at, 0);
      found++;
    }
  }
  return found;
}
