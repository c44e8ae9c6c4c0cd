import { expect, test } from "vitest";
import * as core from "../index.js";
import { mayHoldViews } from "./index.js";

const { flatMap, lazy, map, rest, struct, tag, take, takeUntil, takeWhile, typedArray, u8, utf8 } = core;

test("numbers, text and skips hold no views", () => {
  const segment = struct({
    magic: tag("SG"),
    size: u8,
    time: core.optional(core.u64le),
    body: core.skip(core.ref("size")),
  });
  for (const parser of [segment, utf8(rest), core.uintBE(3), core.bigUleb128]) expect(mayHoldViews(parser)).toBe(false);
});

test("anything that may make a view is noticed, however deep", () => {
  const hidden = [lazy(() => take(1)), flatMap(u8, take), map(take(1), (view) => view)];
  const chosen = [
    core.dispatch(u8, { 0: rest }),
    core.dispatch(u8, { 0: u8 }, rest),
    core.when(core.ref("id"), rest),
    core.at(0, rest),
    core.sepBy(take(1), u8),
    core.repeatUntil(take(1), Boolean),
  ];
  for (const part of [
    take(1),
    tag([1]),
    rest,
    takeUntil("a"),
    takeWhile(Boolean),
    typedArray(u8, 2),
    ...hidden,
    ...chosen,
  ]) {
    expect(mayHoldViews(struct({ id: u8, part }))).toBe(true);
  }
});
