/** Writes frequencies in one unit, and with just enough decimals to tell `resolution` apart. */
export interface FrequencyText {
  readonly unit: string;
  /** The unit's size in Hz. */
  readonly scale: number;
  plain(frequency: number): string;
  signed(frequency: number): string;
}

/** `largest` picks the unit. It is undefined when the sample rate is unknown, and frequencies are in cycles a sample. */
export function frequencyText(largest: number | undefined, resolution: number): FrequencyText {
  const [unit, scale] =
    largest === undefined
      ? ["cycles/sample", 1]
      : largest >= 1e6
        ? ["MHz", 1e6]
        : largest >= 1e3
          ? ["kHz", 1e3]
          : ["Hz", 1];
  const decimals = Math.min(20, Math.max(0, Math.ceil(-Math.log10(resolution / scale))));
  const plain = (frequency: number) => (frequency / scale).toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
  return { unit, scale, plain, signed: (frequency) => plain(frequency).replace(/^(?=[\d.]*[1-9])/, "+") };
}
