// Sensor readings from a web stream, such as a fetch's body or a serial port, over a link that damages bytes.
import { checksummed, crc32, f32le, type Infer, preceded, struct, tag, u8, u32le } from "@bin/core";
import { DecoderStream, type Skipped } from "@bin/stream";

const sync = [0xaa, 0x55];
export const reading = preceded(tag(sync), checksummed(struct({ sensor: u8, celsius: f32le }), u32le, crc32));

export function readings(
  bytes: ReadableStream<Uint8Array>,
  onSkip: (skipped: Skipped) => void,
): ReadableStream<Infer<typeof reading>> {
  return bytes.pipeThrough(new DecoderStream(reading, { resync: { sync, onSkip } }));
}
