import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { HANG_MS } from "../hang.js";
import { sized } from "../size.js";

/** Expects no bug in so many cases of the targets, or of all of them, and gives those that accepted no input. */
function fuzz(cases: number, targets: string[] = []): string[] {
  const script = fileURLToPath(new URL("run.js", import.meta.url));
  const args = [script, ...targets, "--seed", process.env.SEED ?? "1", "--cases", String(cases)];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  const [, ...lines] = stdout.trimEnd().split("\n");
  expect(lines.length).toBeGreaterThanOrEqual(targets.length || 11);
  for (const line of lines) expect(line).toMatch(/: \d+ values, \d+ clear errors, 0 bugs$/);
  return lines.flatMap((line) => /^(.*): 0 values/.exec(line)?.[1] ?? []);
}

test("the fuzzer finds no bug, and at full size gets past each parser's first check", { timeout: 5 * HANG_MS }, () => {
  const unproven = fuzz(sized(5, 200));
  // Little damage gets past a checksum, so some targets need more cases. A quick run spares them.
  if (sized(false, unproven.length > 0)) expect(fuzz(100, unproven)).toEqual([]);
});
