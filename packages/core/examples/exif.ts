// The EXIF block of a JPEG, in either byte order. Writing lays it out afresh. It leaves out the thumbnail, and does not
// move the offsets that a camera may keep inside its maker note.
import {
  align,
  alt,
  array,
  at,
  constant,
  cut,
  derived,
  dispatch,
  enumeration,
  i32be,
  i32le,
  latin1,
  lazy,
  many,
  map,
  origin,
  type Parser,
  preceded,
  ref,
  refine,
  rest,
  seq,
  sized,
  skip,
  struct,
  tag,
  take,
  terminated,
  u8,
  u16be,
} from "@bin/core";
import { type ByteOrder, big, little } from "./byte-order.js";

export type Entry =
  | { id: number; data: { tag: string; value: string | Uint8Array | number[] | [number, number][] } }
  | { id: number; directory: Entry[] };

const TYPES = { byte: 1, text: 2, short: 3, long: 4, ratio: 5, opaque: 7, signedLong: 9, signedRatio: 10 };
/** The entries that point to the EXIF, GPS and interoperability directories. */
const DIRECTORIES = [0x8769, 0x8825, 0xa005];

function tiff<Mark extends string>(mark: Mark, { name, u16, u32 }: ByteOrder) {
  const i32 = name === "little" ? i32le : i32be;
  const count = ref("count");
  /** Up to four bytes stand in the entry itself. More are pointed to. */
  const stored = <T>(values: Parser<T, "count">) =>
    alt(sized(4, origin(terminated(values, align(4)))), at(u32, values, { align: 2 }));
  const text = map(
    latin1(count),
    (all) => all.replace(/\0$/, ""),
    (all) => `${all}\0`,
  );

  const field = struct({
    id: u16,
    type: derived(enumeration(u16, TYPES)),
    count: derived(u32),
    data: dispatch(ref("type"), {
      byte: stored(take(count)),
      text: stored(text),
      short: stored(array(u16, count)),
      long: stored(array(u32, count)),
      ratio: stored(array(seq(u32, u32), count)),
      opaque: stored(take(count)),
      signedLong: stored(array(i32, count)),
      signedRatio: stored(array(seq(i32, i32), count)),
    }),
  });
  const link = struct({
    id: refine(u16, (id) => DIRECTORIES.includes(id)),
    directory: preceded(
      seq(constant(u16, TYPES.long), constant(u32, 1)),
      cut(
        at(
          u32,
          lazy(() => directory),
          { align: 2 },
        ),
      ),
    ),
  });
  // The last four bytes point to the thumbnail's directory.
  const directory: Parser<Entry[]> = terminated(array(alt(link, field), u16), skip(4));

  return origin(
    struct({ order: tag(mark), entries: preceded(constant(u16, 42), at(u32, directory)), targets: skip(rest) }),
  );
}

const size = map(
  u16be,
  (total) => total - 2,
  (body) => body + 2,
);
const exif = struct({
  exif: preceded(
    tag([0xff, 0xe1]),
    sized(size, preceded(tag("Exif\0\0"), cut(alt(tiff("II", little), tiff("MM", big))))),
  ),
});
const other = struct({
  marker: preceded(
    tag([0xff]),
    refine(u8, (marker) => marker !== 0xda),
  ),
  data: take(size),
});

/** The segments before the scan, and the rest of the file as it is. */
export const jpeg = preceded(tag([0xff, 0xd8]), struct({ segments: many(alt(exif, other)), scan: rest }));
