import { expectTypeOf } from "vitest";
import { type Infer, parse, ref, rest, take, u8, unfold } from "../index.js";

const doubling = unfold({ initial: 1, item: (size) => take(size), next: (size, bytes) => size + bytes.length }, rest);
expectTypeOf<Infer<typeof doubling>>().toEqualTypeOf<Uint8Array[]>();

// @ts-expect-error: the next state is not of the initial one's type
unfold({ initial: 1, item: () => u8, next: () => "two" }, rest);
// @ts-expect-error: no struct supplies the field
parse(unfold({ initial: 1, item: () => take(ref("size")), next: () => 1 }, rest), "");
