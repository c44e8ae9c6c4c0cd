import { expect, test } from "vitest";
import { sample, sandbox } from "../../../../testing/run-iq.js";

const rows = (csv) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split(",").map(Number));

test.each([
  ["cf32", Float32Array.of(0.1, -0, 1e-45, 3.4e38, NaN, -Infinity)],
  ["cf64", Float64Array.of(0.1, 1 + 2 ** -52, 5e-324, -1e300)],
])("%s reads back exactly", (format, values) => {
  const { stdout } = sandbox().iq(["dump", "-", "--from", format], new Uint8Array(values.buffer));
  expect(rows(stdout).flatMap(([, i, q]) => [i, q])).toEqual([...values]);
});

test("rows carry their index in the input, and convert's values", () => {
  const { iq } = sandbox();
  const range = ["--start", "1000", "--length", "5000"];
  const { stdout } = iq(["dump", sample, ...range]);
  const floats = new Float32Array(Uint8Array.from(iq(["convert", sample, "-", ...range]).bytes).buffer);
  expect(stdout).toMatch(/^index,i,q\n/);
  expect(rows(stdout)).toEqual(Array.from({ length: 5000 }, (_, n) => [1000 + n, floats[2 * n], floats[2 * n + 1]]));
});
