import type { TestSignal } from "@bin/dsp";
import { oneOf, partsOf, repeated, valueFlag } from "../cli/flags.js";
import { parseCount, parseExtent, parseFrequency, parseLevel } from "../cli/units.js";
import { CODINGS, MODULATIONS } from "./pulses.js";

function parsePacket(text: string): TestSignal {
  const parts = partsOf(text, 7, 8, "30k:-6:50ms:ook:pwm:350us:0x5a3c96, and then :4 for four repeats");
  const [frequency = "", level = "", start = "", modulation = "", coding = "", unit = "", bits = "", count = "1"] =
    parts;
  return {
    kind: "packet",
    frequency: parseFrequency(frequency),
    levelDbfs: parseLevel(level),
    start: parseExtent(start),
    modulation: oneOf(MODULATIONS)(modulation),
    coding: oneOf(CODINGS)(coding),
    unit: parseExtent(unit),
    bits,
    repeats: parseCount(count),
  };
}

export const packetFlag = repeated(
  valueFlag("SPEC", "HZ:DB:START:ook|fsk:CODING:UNIT:BITS[:REPEATS], for iq pulses; may be repeated", parsePacket),
);
