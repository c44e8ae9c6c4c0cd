// A pcapng capture file: sections of blocks, each section in its own byte order.
import {
  align,
  alt,
  array,
  constant,
  cut,
  dispatch,
  enumeration,
  eof,
  type Infer,
  label,
  many,
  not,
  peek,
  preceded,
  ref,
  refine,
  repeatUntil,
  rest,
  seq,
  sized,
  skip,
  struct,
  succeed,
  tag,
  take,
} from "@bin/core";
import { type ByteOrder, big, little } from "./byte-order.js";

const types = { SHB: 0x0a0d0d0a, IDB: 1, SPB: 3, NRB: 4, ISB: 5, EPB: 6, CB: 0xbad, DCB: 0x40000bad };

/** A section header's type, which reads the same in both orders. */
const sectionStart = label(tag("\n\r\r\n"), "a section header block");

function section({ name, u16, u32, i64 }: ByteOrder) {
  const magic = label(constant(u32, 0x1a2b3c4d), "the byte-order magic");
  const entry = struct({ code: u16, value: take(u16), padding: align(4) });
  const options = array(entry, rest);
  const time = struct({ high: u32, low: u32 });
  const custom = struct({ enterprise: u32, data: rest });

  const bodies = {
    SHB: struct({ magic, major: u16, minor: u16, sectionLength: i64, options }),
    IDB: struct({ linkType: u16, reserved: skip(2), snapLength: u32, options }),
    SPB: struct({ originalLength: u32, paddedData: rest }),
    NRB: struct({ records: repeatUntil(entry, ({ code }) => code === 0), options }),
    ISB: struct({ interface: u32, time, options }),
    EPB: struct({
      interface: u32,
      time,
      capturedLength: u32,
      originalLength: u32,
      data: take(ref("capturedLength")),
      padding: align(4),
      options,
    }),
    CB: custom,
    DCB: custom,
  };

  const block = refine(
    struct({
      type: alt(enumeration(u32, types), u32),
      length: refine(u32, (length) => length >= 12 && length % 4 === 0, "a multiple of 4, from 12 up"),
      body: sized(
        ref("length", (length) => length - 12),
        dispatch(ref("type"), bodies, rest),
      ),
      lengthAgain: u32,
    }),
    ({ length, lengthAgain }) => length === lengthAgain,
    "a block that ends with the length it starts with",
  );

  return struct({
    // The magic comes after the header's length, which cannot be read without it.
    order: preceded(peek(seq(sectionStart, skip(4), magic)), succeed(name)),
    header: cut(block),
    blocks: many(preceded(not(alt(sectionStart, eof)), cut(block))),
  });
}

export const pcapng = many(alt(section(little), section(big)), { min: 1 });

export type Pcapng = Infer<typeof pcapng>;
