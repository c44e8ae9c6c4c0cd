import { expect, test } from "vitest";
import { bothWays, encodeError, error } from "../../test/harness.js";
import { bitfields, cstring, parse, ref, skip, struct, u8, u16be, when } from "../index.js";

const versioned = struct({ version: u8, extra: when(ref("version"), u16be, (version) => version >= 2), id: u8 });

test("follows a test", () => {
  bothWays(versioned, "01 09", { version: 1, extra: undefined, id: 9 });
  bothWays(versioned, "02 01 00 09", { version: 2, extra: 256, id: 9 });
});

test("follows a flag or a mask", () => {
  const flagged = struct({ flags: bitfields({ named: "flag", other: 7 }), name: when(ref("flags.named"), cstring) });
  bothWays(flagged, "80 61 00", { flags: { named: true, other: 0 }, name: "a" });
  bothWays(flagged, "01", { flags: { named: false, other: 1 }, name: undefined });
  const masked = struct({
    flags: u8,
    gap: when(
      ref("flags", (flags) => flags & 4),
      skip(1),
    ),
  });
  bothWays(masked, "04 00", { flags: 4 });
  bothWays(masked, "03", { flags: 3 });
});

test("a field that should be there and is not is an error", () => {
  expect(error(versioned, "02 01")).toMatchObject({ kind: "truncated", path: ["extra"] });
  expect(encodeError(versioned, { version: 2, id: 9 }).path).toEqual(["extra"]);
});

test("a value that the condition rules out is not dropped", () => {
  expect(encodeError(versioned, { version: 1, extra: 5, id: 9 }).message).toBe(
    'extra: expected no value, as the field "version" gives 1, found 5',
  );
});

test("the condition must be a ref to a field", () => {
  expect(() => when(u8, u8)).toThrow("when needs a ref");
  expect(() => parse(struct({ a: when(ref("b"), u8) }), "")).toThrow("names no earlier field");
});
