/** A ratio of integers in lowest terms. Positions and phases are counted in these, because floats drift. */
export interface Fraction {
  readonly numerator: bigint;
  /** Always positive. */
  readonly denominator: bigint;
}

/** The exact quotient of two finite numbers. `divisor` must be positive. */
export function exactQuotient(dividend: number, divisor: number): Fraction {
  const top = exactly(dividend);
  const bottom = exactly(divisor);
  const numerator = top.numerator * bottom.denominator;
  const denominator = top.denominator * bottom.numerator;
  const common = greatestCommonDivisor(numerator < 0n ? -numerator : numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

/** `count` times `factor`, rounded up. Neither may be negative. */
export function ceilTimes(count: number, factor: Fraction): number {
  return Number((BigInt(count) * factor.numerator + factor.denominator - 1n) / factor.denominator);
}

/** `count` times `factor`, rounded down. Neither may be negative. */
export function floorTimes(count: number, factor: Fraction): number {
  return Number((BigInt(count) * factor.numerator) / factor.denominator);
}

function exactly(value: number): Fraction {
  if (!Number.isFinite(value)) throw new RangeError(`${value} is not a finite number`);
  let scaled = value;
  let denominator = 1n;
  for (; !Number.isInteger(scaled); scaled *= 2) denominator *= 2n;
  return { numerator: BigInt(scaled), denominator };
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  return b === 0n ? a : greatestCommonDivisor(b, a % b);
}
