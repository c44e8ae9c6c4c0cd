export function sumLanes(x: v128): f32 {
  const halves = f32x4.add(x, v128.shuffle<u64>(x, x, 1, 0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function maxLane(x: v128): f32 {
  const halves = f32x4.pmax(x, v128.shuffle<u64>(x, x, 1, 0));
  return max(f32x4.extract_lane(halves, 0), f32x4.extract_lane(halves, 1));
}

/** I² + Q² of the four samples at `samples`. */
export function powerOfFour(samples: usize): v128 {
  const a = v128.load(samples);
  const b = v128.load(samples, 16);
  const i = v128.shuffle<f32>(a, b, 0, 2, 4, 6);
  const q = v128.shuffle<f32>(a, b, 1, 3, 5, 7);
  return f32x4.add(f32x4.mul(i, i), f32x4.mul(q, q));
}
