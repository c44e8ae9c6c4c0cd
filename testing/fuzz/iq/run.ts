// Runs iq inside this process, and holds it to its promises. The fuzzer has made stdout and stderr files.
import assert from "node:assert/strict";
import { ftruncateSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { main } from "../../../apps/iq/src/main.js";

export type Files = Record<string, Uint8Array | string>;

/** What an engine's or Node's own error looks like, and a value that was never meant to be printed. */
const INTERNAL =
  /internal error|\b(Type|Range|Syntax|Reference)Error|\bERR_[A-Z]|undefined|\[object |is out of range|call stack|Cannot (read|convert)|must be of type|Received |too many files/;
const CONTROL = /[^\P{Cc}\n]/u;

function drain(descriptor: 1 | 2): string {
  const text = readFileSync(`../${descriptor}`, "utf8");
  ftruncateSync(descriptor);
  return text;
}

async function call(args: readonly string[]) {
  drain(1);
  drain(2);
  const code = await main([...args, "--quiet"]);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"]) process.removeAllListeners(signal);
  return { code, stdout: drain(1), stderr: drain(2) };
}

/** For making inputs: it must succeed. */
export async function iq(line: string): Promise<string> {
  const { code, stdout, stderr } = await call(line.split(" "));
  assert.equal(code, 0, stderr);
  return stdout;
}

const listing = () =>
  readdirSync(".", { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(name).isFile())
    .sort();

/** Writes the files, runs the command line, and checks all that it printed and left behind. */
export async function judge(files: Files, args: readonly string[], note: (text: string) => void) {
  for (const [name, content] of Object.entries(files)) writeFileSync(name, content);
  note(`iq ${JSON.stringify(args)}`);
  const before = listing();
  const { code, stdout, stderr } = await call(args);

  const lines = stderr.split("\n").slice(0, -1);
  const errors = lines.filter((line) => !line.startsWith("iq: warning: "));
  assert([0, 1, 2].includes(code), `the exit code is ${code}`);
  assert(!INTERNAL.test(stderr), `internal text: ${stderr}`);
  assert(errors.length === (code === 0 ? 0 : 1), `exit code ${code} with ${errors.length} errors: ${stderr}`);
  assert(
    lines.every((line) => line.startsWith("iq: ")),
    `a stray line: ${stderr}`,
  );
  assert(!CONTROL.test(stderr + (args.includes("--json") ? "" : stdout)), "a control character reached the terminal");
  assert(
    !/undefined|\[object |NaN(?!, inf| or inf)|Infinity/.test(stderr + (args[0] === "dump" ? "" : stdout)),
    `a non-figure: ${stderr}${stdout}`,
  );
  for (const [name, content] of Object.entries(files)) {
    assert(readFileSync(name).equals(Buffer.from(content)), `the input ${name} changed`);
  }

  const made = listing().filter((name) => !before.includes(name));
  if (code !== 0) {
    assert(made.length === 0, `it failed, but left ${made}: ${stderr}`);
    // A dump is printed as it is read.
    assert(stdout === "" || args[0] === "dump", `it failed, but printed a result: ${stderr}`);
    return "error";
  }
  if (args.includes("--json")) JSON.parse(stdout);
  if (args.includes("--json") && args[0] === "stats" && !args.includes("--merge")) {
    writeFileSync("report.json", stdout);
    const merged = await call(["stats", "--merge", "report.json"]);
    assert(merged.code === 0, `iq cannot merge its own report: ${merged.stderr}`);
  }
  for (const name of made.filter((name) => !/\.(png|svg)$/.test(name) && statSync(name).size > 0)) {
    const again = await call(["info", name]);
    assert(again.code === 0, `iq cannot open what it wrote: ${again.stderr}`);
  }
  return "value";
}
