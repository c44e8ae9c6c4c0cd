import { expect, test } from "vitest";
import { withCompile } from "../../test/harness.js";
import { array, lazy, map, safeParse, seq, u8, u32be } from "../index.js";

test("counts that nest do not each get the memory that they claim", () => {
  const [levels, count] = [400, 1 << 18];
  const bytes = new Uint8Array(2 * count);
  for (let level = 0; level < levels; level++) new DataView(bytes.buffer).setUint32(5 * level, count);

  let most = 0;
  const probe = map(u8, () => {
    most = Math.max(most, process.memoryUsage().heapUsed);
  });
  const tree = array(
    seq(
      probe,
      lazy(() => tree),
    ),
    u32be,
  );
  const before = process.memoryUsage().heapUsed;
  const result = withCompile("always", () => safeParse(tree, bytes, { maxDepth: levels - 1 }));
  expect(result.error.kind).toBe("limit");
  expect(most - before).toBeLessThan(levels * count);
});
