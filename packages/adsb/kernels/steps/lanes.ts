// The grid has four points to a chip, so one vector is one chip at four timings, and chip k is at byte 16 k.

export const CHIP: usize = 16;

export function sumLanes(x: v128): f32 {
  const halves = f32x4.add(x, v128.shuffle<u64>(x, x, 1, 0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** a * b + c * d */
export function dot(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** a * b - c * d */
export function cross(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

export function times(x: v128, factor: f32): v128 {
  return f32x4.mul(x, f32x4.splat(factor));
}
