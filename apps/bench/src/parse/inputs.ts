// The bytes that every library reads. They are written with Buffer, so that no library under test makes them.
import { crc32 } from "node:zlib";

export const RECORDS = 1000;

let state = 1;
const random = (bound: number) => {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
};
const noise = (size: number) => Buffer.from(Array.from({ length: size }, () => random(256)));
const uint = (size: number, value: number) => {
  const bytes = Buffer.alloc(size);
  bytes.writeUIntBE(value, 0, size);
  return bytes;
};
const joined = (parts: Buffer[]) => new Uint8Array(Buffer.concat(parts));
const records = (make: () => Buffer[]) => joined(Array.from({ length: RECORDS }, make).flat());

/** Three u16. */
export const points = records(() => [noise(6)]);

function frame(): Buffer[] {
  const size = random(40);
  return [noise(8), uint(2, size), noise(size)];
}

/** u8, u8, u16, u32, and a body of 0 to 39 bytes behind a u16. */
export const frames = records(frame);

/** The same frames, each in an array of its own. */
export const messages = Array.from({ length: RECORDS }, () => joined(frame()));

/** IPv4 headers without options: 13 fields, six of them bit fields. */
export const ipv4 = records(() => [noise(20)]);

/** PNG chunks of 0 to 63 bytes: length, four letters, data and CRC. No library is asked to check the CRC. */
export const png = records(() => {
  const data = noise(random(64));
  const type = Buffer.from(["IDAT", "tEXt", "gAMA", "pHYs"][random(4)]!);
  return [uint(4, data.length), type, data, uint(4, crc32(Buffer.concat([type, data])))];
});

export type FieldSize = 1 | 2 | 4;

/** The body of each message type: two to five unsigned fields, by name and size. */
const bodiesOf = (types: number) =>
  Array.from({ length: types }, (_, type) =>
    Array.from({ length: 2 + (type % 4) }, (_, index): [string, FieldSize] => [
      `${"abcde"[index]}${type}`,
      ([1, 2, 4] as const)[(type + index) % 3]!,
    ]),
  );

export const bodies = bodiesOf(20);

/** A message is a header (u16 channel, u8 flags, u32 sequence), a u8 type, and that type's body. */
function message(type: number, body: [string, FieldSize][]): Buffer[] {
  return [noise(7), uint(1, type), ...body.map(([, size]) => noise(size))];
}

export const protocol = records(() => {
  const type = random(bodies.length);
  return message(type, bodies[type]!);
});

/** 200 types, of which the first and the last have bodies of one shape, so that only their place differs. */
export const manyBodies = bodiesOf(200).with(
  199,
  bodiesOf(1)[0]!.map(([name, size]) => [`${name}z`, size]),
);
export const firstOf200 = records(() => message(0, manyBodies[0]!));
export const lastOf200 = records(() => message(199, manyBodies[199]!));
