import { expect, test } from "vitest";
import { bothWays, encodeError } from "../../test/harness.js";
import { alt, preceded, struct, succeed, tag, u8 } from "../index.js";

test("names a branch", () => {
  const order = alt(preceded(tag("II"), succeed("little")), preceded(tag("MM"), succeed("big")));
  bothWays(order, "4d 4d", "big");
  expect(encodeError(order, "middle").kind).toBe("mismatch");
});

test.each([-0, NaN, 1n, null, '"\n'])("gives %o as it is", (value) => bothWays(succeed(value), "", value));

test("undefined leaves no field", () => bothWays(struct({ none: succeed(undefined), id: u8 }), "07", { id: 7 }));
