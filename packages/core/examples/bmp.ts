// An uncompressed BMP of any depth. A pixel is an index into the palette, or its stored bytes as one number: 0xBBGGRR.
import {
  align,
  alt,
  array,
  bits,
  bitwise,
  derived,
  enumeration,
  i32le,
  origin,
  ref,
  refine,
  sized,
  skip,
  struct,
  tag,
  take,
  terminated,
  u16le,
  u32le,
} from "@bin/core";

/** The bytes of a size that the field counts from `start` bytes earlier. */
const after = <Name extends string>(name: Name, start: number) =>
  ref(
    name,
    (size) => size - start,
    (left) => left + start,
  );
const negated = (count: number) => -count;

const row = origin(terminated(bitwise(array(bits(ref("depth")), ref("width"))), align(4)));
const rows = alt(
  struct({ bottomUp: array(row, ref("height")) }),
  struct({ topDown: array(row, ref("height", negated, negated)) }),
);

const image = struct({
  reserved: skip(4),
  pixelsAt: derived(u32le),
  version: enumeration(u32le, { v3: 40, v4: 108, v5: 124 }),
  width: derived(i32le),
  height: derived(i32le),
  planes: u16le,
  depth: refine(u16le, (depth) => [1, 4, 8, 16, 24, 32].includes(depth), "a depth of 1, 4, 8, 16, 24 or 32"),
  format: enumeration(u32le, { rgb: 0, masks: 3 }),
  pixelsSize: derived(u32le),
  pixelsPerMetre: array(i32le, 2),
  coloursUsed: u32le,
  coloursImportant: u32le,
  /** With the masks and the later versions' fields, which come before it. */
  palette: take(after("pixelsAt", 54)),
  // Some programs leave the size of the pixels at 0.
  pixels: alt(sized(ref("pixelsSize"), rows), rows),
});

export const bmp = struct({ magic: tag("BM"), size: derived(u32le), image: sized(after("size", 6), image) });
