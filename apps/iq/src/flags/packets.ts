import {
  bitsOf,
  CODINGS,
  deviationOf,
  formatSi,
  MODULATIONS,
  type Packet,
  packetLength,
  plural,
  toSamples,
} from "@bin/dsp/internal";
import { UsageError } from "../cli/errors.js";
import { oneOf, repeated, valueFlag } from "../cli/flags.js";
import { parseCount, parseDecibels, parseExtent, parseFrequency } from "../cli/units.js";

function parsePacket(text: string) {
  const parts = text.split(":");
  if (parts.length < 7 || parts.length > 8) {
    throw new UsageError("expected something like 30k:-6:50ms:ook:pwm:350us:0x5a3c96, and then :4 for four repeats");
  }
  const [frequency = "", level = "", start = "", modulation = "", coding = "", unit = "", data = "", count = "1"] =
    parts;
  const [dbfs, bits, repeats] = [parseDecibels(level), bitsOf(data), parseCount(count)];
  if (dbfs > 200) throw new UsageError("a level is at most 200 dBFS");
  if (bits === undefined) throw new UsageError("expected bits such as 1101, or hex such as 0x5a3c");
  if (repeats === 0) throw new UsageError("a packet is sent at least once");
  return {
    frequency: parseFrequency(frequency),
    amplitude: 10 ** (dbfs / 20),
    start: parseExtent(start),
    modulation: oneOf(MODULATIONS)(modulation),
    coding: oneOf(CODINGS)(coding),
    unit: parseExtent(unit),
    bits,
    repeats,
  };
}

export const packetFlag = repeated(
  valueFlag("SPEC", "HZ:DB:START:ook|fsk:CODING:UNIT:BITS[:REPEATS], for iq pulses; may be repeated", parsePacket),
);

/** What the flag asks for, in a capture of `length` samples. */
export function packetOf(asked: ReturnType<typeof parsePacket>, rate: number, length: number): Packet {
  const unit = typeof asked.unit === "number" ? asked.unit : asked.unit.seconds * rate;
  if (unit < 1) throw new UsageError("a packet's unit must be at least one sample");
  const packet = { ...asked, frequency: asked.frequency / rate, start: toSamples(asked.start, rate, "start"), unit };
  const reach = 0.5 - deviationOf(packet);
  if (Math.abs(packet.frequency) > reach) {
    const [offset, edge] = [formatSi(asked.frequency, "Hz"), formatSi(reach * rate, "Hz")];
    throw new UsageError(`a packet at ${offset} is outside the band; it may be at most ${edge} from the centre`);
  }
  const end = packet.start + packetLength(packet);
  if (end > length) {
    throw new UsageError(`a packet ends after the capture's ${plural(length, "sample")}; give --length ${end} or more`);
  }
  return packet;
}
