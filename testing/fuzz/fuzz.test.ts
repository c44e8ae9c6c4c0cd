import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("a short run of the fuzzer finds no bug", { timeout: 180_000 }, () => {
  const args = [fileURLToPath(new URL("run.js", import.meta.url)), "--seed", process.env.SEED ?? "1", "--cases", "100"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  // A target none of whose inputs is accepted is stuck at its parser's first check.
  const [, ...lines] = stdout.trimEnd().split("\n");
  expect(lines.length).toBeGreaterThan(10);
  for (const line of lines) expect(line).toMatch(/: [1-9]\d* values, \d+ clear errors, 0 bugs$/);
});
