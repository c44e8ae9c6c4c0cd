import type { Train } from "../keying/runs.js";

export const CODINGS = ["pwm", "ppm", "manchester", "pcm", "dmc", "rz"] as const;
export type Coding = (typeof CODINGS)[number];

/** What the caller has fixed. Times are in samples. */
export interface Given {
  readonly coding?: Coding | undefined;
  readonly short?: number;
  readonly long?: number;
  readonly sync?: number;
  readonly gap?: number;
}

/** The runs of one train, from one up to but not including another. */
export interface Row {
  readonly train: Train;
  /** The train's place among the packet's. */
  readonly index: number;
  readonly from: number;
  readonly to: number;
}

/** In place of a miss: the run is a pause or a sync pulse, which lies between rows. */
export const ENDS_ROW = Infinity;

/** With the first half of a bit, with the second, or straight after a sync pulse. */
export type RowStart = "bit" | "mid-bit" | "sync";

export interface BitWriter {
  add(isOne: boolean, count?: number): void;
}

/** A coding with its timings, in samples. */
export interface Code {
  readonly coding: Coding;
  readonly short: number;
  readonly long: number;
  readonly sync?: number | undefined;
  /** A longer gap ends a row. */
  readonly gap: number;
  /** How many bits it makes of each sample of a run. 0 if a longer run is no more bits. */
  readonly bitRate: number;
  /**
   * Writes how far each run is from the nearest width that is allowed, in units such that 0.5 is halfway to the next.
   * A miss is negative if it cannot change a bit.
   */
  judge(train: Train, index: number, misses: Float32Array): void;
  write(writer: BitWriter, row: Row): void;
  /** For Manchester: how the row begins. */
  readonly startOf?: ((row: Row) => RowStart) | undefined;
}

/** A packet as one code reads it. */
export interface Fit extends Pick<Code, "coding" | "short" | "long" | "sync" | "gap" | "startOf"> {
  /** Strings of 0 and 1, without the damaged ones. */
  rows(): string[];
  /** Where those rows lie. */
  readonly places: readonly Row[];
  /** How many rows were left out. */
  readonly damaged: number;
  /** How many runs lie in rows that are free of doubt, and whether none is damaged. */
  readonly soundRuns: number;
  readonly isWhole: boolean;
  /** It would not come by chance, even if many stretches of noise were tried. */
  readonly isProven: boolean;
}
