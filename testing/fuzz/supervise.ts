import { fork } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding, Order, Progress } from "./worker.js";

/** Far above the worker's own limit for a case, which it can only apply to one that ends. */
const HANG_SECONDS = 60;

function progressIn(folder: string): Progress | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, "progress"), "utf8").split("\n")[0]!);
  } catch {
    return undefined;
  }
}

async function runWorker(worker: string, folder: string, order: Order, report: (finding: Finding) => void) {
  const cwd = join(folder, "case");
  mkdirSync(cwd, { recursive: true });
  const outputs = ["1", "2"].map((name) => openSync(join(folder, name), "a"));
  const child = fork(worker, [JSON.stringify(order)], {
    cwd,
    execArgv: ["--max-old-space-size=512"],
    stdio: ["ignore", ...outputs, "ipc"],
  });
  for (const descriptor of outputs) closeSync(descriptor);
  child.on("message", report);

  let last: number | undefined;
  const watch = setInterval(() => {
    const index = progressIn(folder)?.index;
    if (index !== undefined && index === last) child.kill("SIGKILL");
    last = index;
  }, HANG_SECONDS * 1000);
  const [code] = await once(child, "close");
  clearInterval(watch);

  const progress = progressIn(folder);
  const stderr = readFileSync(join(folder, "2"), "utf8");
  if (!progress) throw new Error(`the worker did not start:\n${stderr}`);
  if (code === 0) return progress;
  report({ ...progress, problem: child.killed ? "it hung" : `it crashed: ${stderr}` });
  return { ...progress, index: progress.index + 1 };
}

/** Runs the order's cases, with a new worker after any that brings one down, and counts the sound outcomes. */
export async function supervise(worker: string, folder: string, order: Order, report: (finding: Finding) => void) {
  const totals = { value: 0, error: 0 };
  for (let { first } = order; first < order.end && Date.now() < order.deadline; ) {
    const { index, value, error } = await runWorker(worker, folder, { ...order, first }, report);
    totals.value += value;
    totals.error += error;
    first = index;
  }
  return totals;
}
