// IEEE 754 binary16, which Node 20 has no DataView method for.

export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  let magnitude = fraction === 0 ? Infinity : NaN;
  if (exponent < 31) magnitude = exponent === 0 ? fraction / 2 ** 24 : ((1024 + fraction) * (1 << exponent)) / 2 ** 25;
  return bits & 0x8000 ? -magnitude : magnitude;
}

/** Rounds to nearest, ties to even, straight from the double: going through a float32 would round twice. */
export function toHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const sign = value < 0 || Object.is(value, -0) ? 0x8000 : 0;
  const magnitude = Math.abs(value);
  if (magnitude >= 65520) return sign | 0x7c00;
  const exponent = Math.max(1, 32 - Math.clz32(magnitude * 2 ** 14));
  const scaled = (magnitude * 2 ** 25) / (1 << exponent);
  const nearest = Math.round(scaled);
  const rounded = nearest - scaled === 0.5 ? nearest & ~1 : nearest;
  return sign | (((exponent - 1) << 10) + rounded);
}
