// PNG, down to its chunks. Every CRC is checked, and `encode` computes it.
import {
  array,
  ascii,
  checksummed,
  constant,
  crc32,
  dispatch,
  enumeration,
  eof,
  type Infer,
  label,
  ref,
  refine,
  repeatUntil,
  rest,
  sized,
  struct,
  tag,
  u8,
  u16be,
  u32be,
} from "@bin/core";

const depths = {
  grey: [1, 2, 4, 8, 16],
  rgb: [8, 16],
  indexed: [1, 2, 4, 8],
  greyAlpha: [8, 16],
  rgbAlpha: [8, 16],
};

const pixel = refine(
  struct({ depth: u8, colour: enumeration(u8, { grey: 0, rgb: 2, indexed: 3, greyAlpha: 4, rgbAlpha: 6 }) }),
  ({ depth, colour }) => depths[colour].includes(depth),
  "a bit depth that the colour type allows",
);

const dimension = refine(u32be, (size) => size > 0 && size < 2 ** 31, "a size from 1 to 2^31 - 1");

const header = struct({
  width: dimension,
  height: dimension,
  pixel,
  compression: constant(u8, 0),
  filter: constant(u8, 0),
  interlace: enumeration(u8, { none: 0, adam7: 1 }),
});

const palette = array(struct({ red: u8, green: u8, blue: u8 }), rest);
const time = struct({ year: u16be, month: u8, day: u8, hour: u8, minute: u8, second: u8 });

// The length comes before the type, and the CRC covers the type and the data but not the length.
const length = ref("length");
const body = dispatch(
  ascii(4),
  {
    IHDR: sized(length, header),
    PLTE: sized(length, palette),
    IDAT: sized(length, rest),
    tIME: sized(length, time),
    IEND: sized(length, eof),
  },
  sized(length, rest),
);

export const chunk = struct({ length: u32be, body: checksummed(body, u32be, crc32) });

const chunks = repeatUntil(chunk, ({ body }) => body.tag === "IEND");
const headed = refine(chunks, ([first]) => first?.body.tag === "IHDR", "an IHDR chunk first");

export const png = struct({
  signature: label(tag([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]), "the PNG signature"),
  chunks: refine(headed, (all) => all.some(({ body }) => body.tag === "IDAT"), "an IDAT chunk, with the image data"),
});

export type Png = Infer<typeof png>;
