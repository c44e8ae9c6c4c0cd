export const MODULATIONS = ["ook", "fsk"] as const;
export type Modulation = (typeof MODULATIONS)[number];

/** How a packet is sent. What is not known, or does not apply, is NaN. */
export interface Carrier {
  readonly modulation: Modulation;
  /** Its magnitude. */
  readonly level: number;
  /** Between the tones of FSK, in radians a sample. */
  readonly shift: number;
}
