import { UsageError } from "../cli/errors.js";
import { valueFlag } from "../cli/flags.js";
import { parseDecibels, parseExtent } from "../cli/units.js";

function decibelsWithin(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseDecibels(text);
    if (value < least || value > most) throw new UsageError(`expected decibels from ${least} to ${most}`);
    return value;
  };
}

export const detectionFlags = {
  threshold: valueFlag("DB", "how far above the noise floor a signal is (default: 6 or more)", decibelsWithin(0, 200)),
  floor: valueFlag("DBFS", "the noise floor, in place of the measured one", decibelsWithin(-300, 300)),
  gap: valueFlag("N|TIME", "pulses this close together are one burst (default: 10ms or more)", parseExtent),
  "min-length": valueFlag("N|TIME", "ignore shorter bursts (default: 32 samples)", parseExtent),
  pad: valueFlag("N|TIME", "extra samples on each side of an extracted burst (default: 10ms)", parseExtent),
};
