import {
  alt,
  array,
  ascii,
  bitfields,
  constant,
  encode,
  type Parser,
  parse,
  ref,
  struct,
  take,
  u8,
  u16be,
  u32be,
} from "@bin/core";
import { bodies, firstOf200, lastOf200, manyBodies, RECORDS } from "../inputs.js";
import { type Codec, tasksOf } from "../tasks.js";

const sizes = { 1: u8, 2: u16be, 4: u32be };

/** A plain `alt` of whole messages. */
const messagesOf = (types: typeof bodies) =>
  alt(
    ...types.map((body, type) =>
      struct({
        channel: u16be,
        flags: u8,
        sequence: u32be,
        type: constant(u8, type),
        ...Object.fromEntries(body.map(([name, size]) => [name, sizes[size]])),
      }),
    ),
  );

const frame = struct({ version: u8, kind: u8, channel: u16be, sequence: u32be, body: take(u16be) });

const ipv4 = bitfields({
  version: 4,
  ihl: 4,
  dscp: 6,
  ecn: 2,
  length: 16,
  id: 16,
  flags: 3,
  fragment: 13,
  ttl: 8,
  protocol: 8,
  checksum: 16,
  source: 32,
  target: 32,
});

const codec = <T>(parser: Parser<T>): Codec<T> => ({
  decode: (bytes) => parse(parser, bytes),
  encode: (value) => encode(parser, value),
});

const of200 = array(messagesOf(manyBodies), RECORDS);

export const tasks = {
  ...tasksOf({
    points: codec(array(struct({ x: u16be, y: u16be, z: u16be }), RECORDS)),
    frames: codec(array(frame, RECORDS)),
    ipv4: codec(array(ipv4, RECORDS)),
    protocol: codec(array(messagesOf(bodies), RECORDS)),
    png: codec(array(struct({ length: u32be, type: ascii(4), data: take(ref("length")), crc: u32be }), RECORDS)),
    message: codec(frame),
  }),
  "first of 200": { run: () => parse(of200, firstOf200) },
  "last of 200": { run: () => parse(of200, lastOf200) },
};
