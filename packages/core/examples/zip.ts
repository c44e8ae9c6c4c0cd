// A ZIP archive of stored and deflated members, without ZIP64 or encryption. It is read from its end, so a file from
// `openFile` is read only where the directory and the wanted members lie.
import { deflateRawSync, inflateRawSync } from "node:zlib";
import {
  array,
  at,
  atLast,
  checksummed,
  crc32,
  derived,
  dispatch,
  enumeration,
  map,
  place,
  preceded,
  ref,
  refine,
  rest,
  sized,
  skip,
  struct,
  tag,
  take,
  terminated,
  u16le,
  u32le,
  utf8,
  type WithinOptions,
  when,
  within,
} from "@bin/core";

const deflate: WithinOptions = {
  decode: (bytes, { maxBytes }) => inflateRawSync(bytes, { maxOutputLength: maxBytes }),
  encode: (bytes) => deflateRawSync(bytes),
};

const method = enumeration(u16le, { stored: 0, deflated: 8 });
// Bit 3 says that the sizes follow the data. They are written before it, so the bit is cleared.
const withoutBit3 = (flags: number) => flags & ~8;
const flags = map(
  refine(u16le, (all) => all % 2 === 0, "a member that is not encrypted"),
  withoutBit3,
  withoutBit3,
);

const packed = take(ref("packedSize"));
const plain = checksummed(take(ref("size")), ref("crc"), crc32);

/** A member's own header repeats its entry in the directory, which is the one to trust. */
const member = struct({
  localVersion: derived(u16le, ref("version")),
  localFlags: derived(u16le, ref("flags")),
  localMethod: derived(method, ref("method")),
  localModified: derived(u32le, ref("modified")),
  localCrc: derived(u32le, ref("crc")),
  localPackedSize: derived(u32le, ref("packedSize")),
  localSize: derived(u32le, ref("size")),
  localNameSize: derived(u16le),
  localExtraSize: derived(u16le),
  localName: derived(utf8(ref("localNameSize")), ref("name")),
  localExtra: skip(ref("localExtraSize")),
  content: dispatch(ref("method"), { stored: within(packed, plain), deflated: within(packed, plain, deflate) }),
});

/** An archive in which only the members that are `wanted` are read. The others have no `file`. */
export function zipWith(wanted: (name: string) => boolean) {
  const entry = struct({
    signature: tag("PK\x01\x02"),
    madeBy: u16le,
    version: u16le,
    flags,
    method: derived(method),
    modified: u32le,
    crc: derived(u32le),
    packedSize: derived(u32le),
    size: derived(u32le),
    nameSize: derived(u16le),
    extraSize: derived(u16le),
    commentSize: derived(u16le),
    diskAndTextMark: skip(4),
    attributes: u32le,
    offset: derived(u32le),
    name: utf8(ref("nameSize")),
    extra: take(ref("extraSize")),
    comment: take(ref("commentSize")),
    file: when(ref("name"), at(ref("offset"), preceded(tag("PK\x03\x04"), member), { place: "members" }), wanted),
  });
  const end = struct({
    signature: tag("PK\x05\x06"),
    disks: skip(4),
    count: derived(u16le),
    countOnAllDisks: derived(u16le, ref("count")),
    directorySize: derived(u32le),
    entries: at(u32le, sized(ref("directorySize"), array(entry, ref("count")))),
    comment: take(u16le),
  });
  return terminated(atLast("PK\x05\x06", end), place("members", rest));
}

export const zip = zipWith(() => true);
