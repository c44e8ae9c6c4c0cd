// An Ethernet frame, with IPv4 and UDP inside. Other protocols stay as bytes.
import { alt, bitfields, dispatch, map, ref, refine, rest, sized, struct, take, u8, u16be } from "@bin/core";
import { fromHex, fromList, toHex } from "@bin/core/bytes";

const mac = map(
  take(6),
  (bytes) => toHex(bytes).replace(/..(?!$)/g, "$&:"),
  (text) => fromHex(text.replaceAll(":", "")),
);

const address = map(
  take(4),
  (bytes) => bytes.join("."),
  (text) => fromList(text.split(".").map(Number)),
);

export const udp = struct({
  sourcePort: u16be,
  destinationPort: u16be,
  length: u16be,
  checksum: u16be,
  data: take(ref("length", (length) => length - 8)),
});

export const ipv4 = struct({
  head: refine(bitfields({ version: 4, words: 4, dscp: 6, ecn: 2 }), ({ version }) => version === 4, "IP version 4"),
  length: u16be,
  id: u16be,
  fragment: refine(
    bitfields({ reserved: 1, forbidden: "flag", more: "flag", offset: 13 }),
    ({ more, offset }) => !more && offset === 0,
    "a packet that is not a fragment",
  ),
  ttl: u8,
  protocol: u8,
  checksum: u16be,
  source: address,
  destination: address,
  // `length` counts the 20 bytes above, the options and the payload.
  body: sized(
    ref("length", (length) => length - 20),
    struct({
      options: take(ref("head.words", (words) => words * 4 - 20)),
      payload: dispatch(ref("protocol"), { 17: udp }, rest),
    }),
  ),
  padding: rest,
});

export const ethernet = struct({
  destination: mac,
  source: mac,
  // A fragment, or a packet that is damaged or was captured only in part, stays as bytes too.
  payload: dispatch(u16be, { 2048: alt(ipv4, rest) }, rest),
});
