function swapParts(pair: v128): v128 {
  return v128.shuffle<f32>(pair, pair, 1, 0, 3, 2);
}

/** Exchanges I and Q in place. Needs one sample of slack. */
export function swap(samples: usize, count: i32): void {
  const end = samples + ((<usize>count) << 3);
  for (let at = samples; at < end; at += 16) v128.store(at, swapParts(v128.load(at)));
}

/**
 * Rotates each sample in place by its own angle, and then by one angle common to all.
 * `cosines` holds (cos, cos) for each sample, and `sines` holds (-sin, sin).
 */
export function rotate(samples: usize, count: i32, cosines: usize, sines: usize, cos: f32, sin: f32): void {
  const commonCos = f32x4.splat(cos);
  const commonSin = f32x4.mul(f32x4.splat(sin), f32x4(-1, 1, -1, 1));
  const size = (<usize>count) << 3;
  // The sample after an odd count belongs to the next call, so it is put back.
  const next = load<u64>(samples + size);
  for (let at: usize = 0; at < size; at += 16) {
    const x = v128.load(samples + at);
    const y = f32x4.add(f32x4.mul(x, v128.load(cosines + at)), f32x4.mul(swapParts(x), v128.load(sines + at)));
    v128.store(samples + at, f32x4.add(f32x4.mul(y, commonCos), f32x4.mul(swapParts(y), commonSin)));
  }
  store<u64>(samples + size, next);
}

export function scale(samples: usize, count: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (const end = samples + ((<usize>count) << 3); samples < end; samples += 16) {
    v128.store(samples, f32x4.mul(v128.load(samples), factors));
  }
}
