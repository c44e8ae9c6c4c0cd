import {
  alt,
  array,
  constant,
  encode,
  map,
  type Parser,
  parse,
  preceded,
  refine,
  struct,
  tag,
  u8,
  uintBE,
} from "@bin/core";

export interface BeastFrame {
  /** In ticks of a 12 MHz clock, in 48 bits. */
  timestamp: number;
  /** The pulses' amplitude, where 255 is full scale. */
  signal: number;
  /** 7 or 14 bytes for `message`, or the 2 of a Mode A or C reply. */
  bytes: Uint8Array;
}

/** This starts a frame. Anywhere else, it is sent twice. */
const MARK = 0x1a;
const mark = constant(u8, MARK);
const byte = alt(
  refine(u8, (value) => value !== MARK, "any byte but 0x1a"),
  preceded(mark, mark),
);

const escaped = (length: number) =>
  map(
    array(byte, length),
    (values): Uint8Array => Uint8Array.from(values),
    (bytes) => Array.from(bytes ?? []),
  );

const ticks = uintBE(6);
const timestamp = map(
  escaped(6),
  (bytes) => parse(ticks, bytes),
  (value) => encode(ticks, value),
);

const ofType = (type: string, length: number) =>
  preceded(tag(type), struct({ timestamp, signal: byte, bytes: escaped(length) }));

/**
 * One frame of the binary feed that dump1090 and readsb serve on port 30005.
 * @example
 * for await (const { bytes } of decode(beastFrame, socket)) console.log(safeParse(message, bytes));
 */
export const beastFrame: Parser<BeastFrame> = preceded(mark, alt(ofType("3", 14), ofType("2", 7), ofType("1", 2)));
