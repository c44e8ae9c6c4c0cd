// Frames in the style of HDLC, as PPP sends them over a serial line (RFC 1662). Decode them with `resync`.
import { alt, checksummed, crc, preceded, restBut, struct, tag, u8, u16le, until, within } from "@bin/core";

const FLAG = 0x7e;
const ESCAPE = 0x7d;

function decode(bytes: Uint8Array): Uint8Array {
  const plain = [];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== ESCAPE) plain.push(bytes[at]!);
    else if (++at < bytes.length) plain.push(bytes[at]! ^ 0x20);
    else throw new Error("the frame was aborted");
  }
  return Uint8Array.from(plain);
}

const escaped = (byte: number) => (byte === FLAG || byte === ESCAPE || byte < 0x20 ? [ESCAPE, byte ^ 0x20] : [byte]);
const encode = (bytes: Uint8Array) => Uint8Array.from([...bytes].flatMap(escaped));

const crc16 = crc({ width: 16, polynomial: 0x1021, init: 0xffff, reflect: true, xorOut: 0xffff });
const content = checksummed(struct({ address: u8, control: u8, data: restBut(2) }), u16le, crc16);
const upToFlag = within(until(FLAG), content, { decode, encode });

/** The flag that closes one frame may also open the next. */
export const hdlcFrame = alt(preceded(tag([FLAG]), upToFlag), upToFlag);
