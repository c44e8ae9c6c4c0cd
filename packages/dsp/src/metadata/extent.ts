import { IqError, option } from "../base/errors.js";

/** A position or a length in a capture: a number of samples, or a time. */
export type Extent = number | { readonly seconds: number };

/** Ratios of two such rates, and times counted in them, stay well within a float. */
export const isRate = (value: number): boolean => value >= 1e-6 && value <= 1e12;

/** `name` is that of the option which gave the extent. */
export function toSamples(extent: Extent, sampleRate: number | undefined, name: string): number {
  if (typeof extent === "number" && Number.isSafeInteger(extent) && extent >= 0) return extent;
  const seconds = typeof extent === "object" ? extent?.seconds : undefined;
  if (typeof seconds !== "number" || !(seconds >= 0)) {
    throw new IqError(
      "bad-option",
      `${option(name)} must be a whole number of samples or { seconds }, and not negative`,
    );
  }
  if (sampleRate === undefined) {
    const advice = `give ${option("sampleRate")}, or a number of samples`;
    throw new IqError("unknown-rate", `${option(name)} is a time, but the sample rate is unknown; ${advice}`);
  }
  return Math.min(Math.round(seconds * sampleRate), Number.MAX_SAFE_INTEGER);
}
