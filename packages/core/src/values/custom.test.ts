import { expect, test } from "vitest";
import { bothWays, encodeError, error, value } from "../../test/harness.js";
import { mayHoldViews } from "../feed/index.js";
import { alt, array, custom, GrammarError, parse, seq, sized, struct, tag, u8 } from "../index.js";

/** QUIC's integer, in its one- and two-byte forms. */
const quic = custom({
  name: "a QUIC integer",
  read(bytes, start, end) {
    if (start === end) return "short";
    if (bytes[start] >= 0x80) return "mismatch";
    if (bytes[start] < 0x40) return { value: bytes[start], end: start + 1 };
    return start + 2 > end ? "short" : { value: ((bytes[start] & 0x3f) << 8) | bytes[start + 1], end: start + 2 };
  },
  write: (n) => (n < 0x40 ? Uint8Array.of(n) : Uint8Array.of(0x40 | (n >> 8), n)),
});

test("it reads, streams and writes, also as a length", () => {
  bothWays(array(quic, quic), "02 25 7bbd", [37, 15293]);
  expect(mayHoldViews(quic)).toBe(true);
});

test("its failures are ordinary ones", () => {
  expect(error(struct({ n: quic }), "80").message).toBe("n: expected a QUIC integer at offset 0x0");
  expect(error(seq(sized(1, quic), u8), "40 00").kind).toBe("truncated");
  expect(value(alt(quic, u8), "40")).toBe(0x40);
});

test("bytes that it would not read back are refused, and a choice takes an exact branch", () => {
  expect(encodeError(quic, 0x8000).kind).toBe("mismatch");
  expect(encodeError(array(u8, quic), new Array(0x4001).fill(0)).kind).toBe("mismatch");
  bothWays(alt(seq(tag("a"), quic), seq(tag("b"), tag("x"))), "6278", ["b", "x"]);
  expect(encodeError(custom({ name: "x", read: () => "mismatch" }), 1).kind).toBe("one-way");
});

test.each([undefined, { value: 1 }, { value: 1, end: 2 }, { value: 1, end: -1 }])(
  "a read that returns %j is a GrammarError",
  (result) => {
    expect(() => parse(custom({ name: "x", read: () => result }), "a")).toThrow(GrammarError);
  },
);
