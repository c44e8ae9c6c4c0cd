import { expect } from "vitest";

/** A matcher for `value` in which each number, at any depth, need agree only to `digits` digits. */
export function closeTo(value: unknown, digits: number): unknown {
  if (typeof value === "number" && Number.isFinite(value)) {
    return expect.closeTo(value, digits - Math.log10(Math.max(1, Math.abs(value))));
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, closeTo(inner, digits)]));
}
