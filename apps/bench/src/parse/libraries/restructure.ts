import * as r from "restructure";
import { bodies, RECORDS } from "../inputs.js";
import { type Codec, tasksOf } from "../tasks.js";

const codec = (type: r.Type): Codec<unknown> => ({
  decode: (bytes) => type.fromBuffer(bytes),
  encode: (value) => type.toBuffer(value),
});
const list = (fields: Record<string, r.Type>) => codec(new r.Array(new r.Struct(fields), RECORDS));

const frame = {
  version: r.uint8,
  kind: r.uint8,
  channel: r.uint16be,
  sequence: r.uint32be,
  body: new r.Buffer(r.uint16be),
};

const sizes = { 1: r.uint8, 2: r.uint16be, 4: r.uint32be };
const versions = bodies.map((body) => Object.fromEntries(body.map(([name, size]) => [name, sizes[size]])));

// Its Bitfield has only flags, so it sits out IPv4.
export const tasks = tasksOf({
  points: list({ x: r.uint16be, y: r.uint16be, z: r.uint16be }),
  frames: list(frame),
  protocol: {
    ...list({
      channel: r.uint16be,
      flags: r.uint8,
      sequence: r.uint32be,
      body: new r.VersionedStruct(r.uint8, { ...versions }),
    }),
    normalise: (all: { body: { version: number } }[]) =>
      all.map(({ body: { version, ...body }, ...header }) => ({ ...header, type: version, ...body })),
  },
  png: list({ length: r.uint32be, type: new r.String(4), data: new r.Buffer("length"), crc: r.uint32be }),
  message: codec(new r.Struct(frame)),
});
