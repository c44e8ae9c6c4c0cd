// The boxes of an MP4 or any other ISO base media file. Each keeps the form in which its size was stored.
import {
  alt,
  array,
  constant,
  derived,
  dispatch,
  latin1,
  lazy,
  type Parser,
  preceded,
  ref,
  rest,
  sized,
  struct,
  succeed,
  u32be,
  u64be,
} from "@bin/core";

export interface Box {
  form: "32-bit" | "64-bit" | "to the end";
  body: { tag: string; value: Box[] } | { tag: null; selector: string | number | bigint | boolean; value: Uint8Array };
}

export const boxes: Parser<Box[]> = array(
  lazy(() => box),
  rest,
);

const type = derived(latin1(4));
const body = dispatch(
  ref("type"),
  { moov: boxes, trak: boxes, mdia: boxes, minf: boxes, stbl: boxes, moof: boxes, traf: boxes },
  rest,
);
/** A size counts the header too. */
const sizedBody = (header: number) =>
  sized(
    ref(
      "size",
      (size) => size - header,
      (left) => left + header,
    ),
    body,
  );

export const box: Parser<Box> = alt(
  struct({ form: succeed("32-bit"), size: derived(u32be), type, body: sizedBody(8) }),
  preceded(constant(u32be, 1), struct({ form: succeed("64-bit"), type, size: derived(u64be), body: sizedBody(16) })),
  preceded(constant(u32be, 0), struct({ form: succeed("to the end"), type, body })),
);
