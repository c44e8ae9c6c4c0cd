import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished, TestRunner } from "vitest";
import { HANG_MS } from "./hang.js";
import { type Outcome, runScript } from "./resident/run.js";

export const cli = fileURLToPath(new URL("../apps/iq/dist/cli.js", import.meta.url));

export const sample = fileURLToPath(new URL("../samples/demo_433.92M_250k.cu8", import.meta.url));

export const installed = (program: string): boolean => spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;

/** On Windows, `bash` may start a Linux system that knows neither our paths nor our Node. */
export const hasBash = process.platform !== "win32" && installed("bash");

/** Whether `script -qec` gives a command a terminal. The `script` of macOS and of BusyBox takes other flags. */
export const hasLinuxScript = (): boolean =>
  spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux") ?? false;

const STOP_CLOCK =
  "data:text/javascript,for (const clock of [Date, performance]) { const now = clock.now(); clock.now = () => now; }";

const texts = ({ status, stdout, stderr }: Outcome) => ({
  status,
  bytes: stdout,
  stdout: stdout.toString("latin1"),
  stderr: stderr.toString(),
});

function run(program: string, args: string[], cwd: string, input?: Uint8Array | string) {
  const env = { ...process.env, NODE: process.execPath, CLI: cli };
  return texts(spawnSync(program, args, { cwd, input, env, maxBuffer: 2 ** 28, timeout: HANG_MS }));
}

/** An empty folder that lasts for the current test, and ways to run the built iq in it. */
export function sandbox() {
  // No dash: rtl_433 would take a random ending such as -5k7abc for a sample rate.
  const folder = mkdtempSync(join(tmpdir(), "sandbox"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    path: (name: string) => join(folder, name),
    /** Runs iq to its end. Give `input`, even an empty one, if it is to read stdin. */
    iq: (args: string[], input?: Uint8Array | string) =>
      input === undefined ? texts(runScript(cli, args, folder)) : run(process.execPath, [cli, ...args], folder, input),
    /** Runs iq with another `process.platform`. Node's own modules stay as they are on this system. */
    iqAsOn(platform: NodeJS.Platform, args: string[]) {
      const pretend = `data:text/javascript,Object.defineProperty(process, "platform", { value: "${platform}" })`;
      return run(process.execPath, ["--import", pretend, cli, ...args], folder);
    },
    /** Runs a bash script, in which `iq` is a function. With no bash, it skips the current test. */
    shell(script: string) {
      if (!hasBash) TestRunner.getCurrentTest()!.context.skip("this needs bash");
      return run("bash", ["-c", `set -o pipefail; iq() { "$NODE" "$CLI" "$@"; }; export -f iq; ${script}`], folder);
    },
    /**
     * Starts iq without waiting for it. iq times a live input, to see whether it lags and to bound the reading after
     * Ctrl-C. With `stoppedClock` its timers still fire but no time passes, so a busy machine changes neither.
     */
    start(args: string[], { stoppedClock = false } = {}) {
      const preload = stoppedClock ? ["--import", STOP_CLOCK] : [];
      const child = spawn(process.execPath, [...preload, cli, ...args], { cwd: folder });
      onTestFinished(() => void child.kill("SIGKILL"));
      let stderr = "";
      child.stderr.on("data", (text) => {
        stderr += text;
      });
      child.stdin.on("error", () => {});
      const done = new Promise<{ status: number | null; stderr: string }>((resolve) => {
        child.on("exit", () => child.stdout.resume());
        child.on("close", (status) => resolve({ status, stderr }));
      });
      return { child, done };
    },
  };
}
