// DNS messages (RFC 1035). Compressed names are followed when reading, and written in full.
import {
  alt,
  array,
  at,
  bitfields,
  bits,
  bitwise,
  constant,
  derived,
  dispatch,
  enumeration,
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
  struct,
  tag,
  take,
  u8,
  u16be,
  u32be,
  utf8,
} from "@bin/core";

const label = utf8(refine(u8, (size) => size > 0 && size < 64, "a label of 1 to 63 bytes"));
const pointer = bitwise(preceded(constant(bits(2), 0b11), bits(14)));
const root = preceded(tag([0]), array(label, 0));
const labels: Parser<string[]> = map(
  seq(
    many(label),
    alt(
      root,
      at(
        pointer,
        lazy(() => labels),
      ),
    ),
  ),
  ([own, shared]) => [...own, ...shared],
  (all): [string[], string[]] => [all, []],
);
const name = map(
  labels,
  (parts) => parts.join("."),
  (text) => (text === "" ? [] : text.split(".")),
);

const type = alt(enumeration(u16be, { A: 1, NS: 2, CNAME: 5, PTR: 12, MX: 15, TXT: 16, AAAA: 28 }), u16be);
const data = dispatch(
  ref("type"),
  {
    A: take(4),
    NS: name,
    CNAME: name,
    PTR: name,
    MX: struct({ preference: u16be, exchange: name }),
    TXT: array(take(u8), rest),
    AAAA: take(16),
  },
  rest,
);
const record = struct({ name, type: derived(type), class: u16be, ttl: u32be, data: sized(u16be, data) });

/** One UDP datagram. */
export const dnsMessage = origin(
  struct({
    id: u16be,
    flags: bitfields({ response: "flag", opcode: 4, options: 7, result: 4 }),
    questionCount: derived(u16be),
    answerCount: derived(u16be),
    authorityCount: derived(u16be),
    additionalCount: derived(u16be),
    questions: array(struct({ name, type, class: u16be }), ref("questionCount")),
    answers: array(record, ref("answerCount")),
    authorities: array(record, ref("authorityCount")),
    additionals: array(record, ref("additionalCount")),
  }),
);

/** One message of a TCP stream. Its pointers count from the message's start, wherever that lies in the stream. */
export const dnsOverTcp = sized(u16be, dnsMessage);
