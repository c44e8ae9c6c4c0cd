import * as P from "micro-packed";
import { bodies, RECORDS } from "../inputs.js";
import { type Codec, tasksOf } from "../tasks.js";

const codec = <T>(coder: P.CoderType<T>): Codec<T> => ({
  decode: (bytes) => coder.decode(bytes),
  encode: (value) => coder.encode(value),
});

const frame = P.struct({ version: P.U8, kind: P.U8, channel: P.U16BE, sequence: P.U32BE, body: P.bytes(P.U16BE) });

const ipv4 = P.struct({
  version: P.bits(4),
  ihl: P.bits(4),
  dscp: P.bits(6),
  ecn: P.bits(2),
  length: P.U16BE,
  id: P.U16BE,
  flags: P.bits(3),
  fragment: P.bits(13),
  ttl: P.U8,
  protocol: P.U8,
  checksum: P.U16BE,
  source: P.U32BE,
  target: P.U32BE,
});

const sizes = { 1: P.U8, 2: P.U16BE, 4: P.U32BE };
const variants = bodies.map((body) => P.struct(Object.fromEntries(body.map(([name, size]) => [name, sizes[size]]))));
const message = P.struct({
  channel: P.U16BE,
  flags: P.U8,
  sequence: P.U32BE,
  body: P.tag(P.U8, Object.fromEntries(variants.entries()) as Record<number, P.CoderType<object>>),
});

export const tasks = tasksOf({
  points: codec(P.array(RECORDS, P.struct({ x: P.U16BE, y: P.U16BE, z: P.U16BE }))),
  frames: codec(P.array(RECORDS, frame)),
  ipv4: codec(P.array(RECORDS, ipv4)),
  protocol: {
    ...codec(P.array(RECORDS, message)),
    normalise: (all: P.UnwrapCoder<typeof message>[]) =>
      all.map(({ body, ...header }) => ({ ...header, type: body.TAG, ...body.data })),
  },
  png: codec(P.array(RECORDS, P.struct({ length: P.U32BE, type: P.string(4), data: P.bytes("length"), crc: P.U32BE }))),
  message: codec(frame),
});
