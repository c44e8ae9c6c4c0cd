// Times libraries side by side, each in a process of its own, once their results are seen to agree.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import { printTable } from "./table.js";

export { printTable };

export interface Task {
  /** The work that is timed. It may return a promise. */
  readonly run: () => unknown;
  /** Brings a result into the form that all libraries share. Not timed. */
  readonly normalise?: (result: never) => unknown;
}

export interface Suite {
  /** For each workload, how many records (or bytes) one run covers. */
  readonly workloads: Readonly<Record<string, number>>;
  /** Each library's tasks, by workload. It is called only in that library's process, and may leave workloads out. */
  readonly libraries: Readonly<Record<string, () => Promise<Partial<Record<string, Task>>>>>;
}

/** Nanoseconds a record, by workload and then library. */
export type Timings = Record<string, Record<string, number>>;

const { values: flags } = parseArgs({
  options: {
    only: { type: "string", default: "" },
    libraries: { type: "string", default: "" },
    rounds: { type: "string", default: "3" },
    ms: { type: "string", default: "300" },
    child: { type: "string" },
    check: { type: "boolean" },
  },
});

function digest(value: unknown): string {
  const canonical = (_key: string, part: unknown) => {
    if (typeof part === "bigint") return `${part}n`;
    if (typeof part !== "object" || part === null) return part;
    const entries = Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1));
    // Bytes are written here, before a Buffer's toJSON can run.
    const plain = (item: unknown) => (item instanceof Uint8Array ? Buffer.from(item).toString("hex") : item);
    return Array.isArray(part) ? part.map(plain) : Object.fromEntries(entries.map(([key, item]) => [key, plain(item)]));
  };
  return createHash("sha256")
    .update(JSON.stringify([value], canonical))
    .digest("hex");
}

/** Holds the latest result, so that the work cannot be optimised away. */
export let lastResult: unknown;

/** The median time of a run, in nanoseconds, after as long again spent warming up. */
async function time(task: Task, ms: number): Promise<number> {
  let samples: number[] = [];
  for (let pass = 0; pass < 2; pass++) {
    samples = [];
    for (const deadline = performance.now() + ms / 2; samples.length < 3 || performance.now() < deadline; ) {
      // A sample lasts a few milliseconds, so that it includes its share of garbage collection.
      const start = performance.now();
      let runs = 0;
      do {
        lastResult = task.run();
        if (lastResult instanceof Promise) lastResult = await lastResult;
        runs++;
      } while (performance.now() - start < 8);
      samples.push(((performance.now() - start) * 1e6) / runs);
    }
  }
  return samples.sort((a, b) => a - b)[samples.length >> 1]!;
}

async function runChild(suite: Suite, library: string, workloads: string[]): Promise<never> {
  const tasks = await suite.libraries[library]!();
  const report: Record<string, string | number> = {};
  for (const name of workloads) {
    const task = tasks[name];
    if (!task) continue;
    if (flags.check) {
      // The last of many runs, so that it is the warmed-up code whose result is checked.
      await time(task, 20);
      report[name] = digest(task.normalise ? task.normalise(lastResult as never) : lastResult);
    } else report[name] = (await time(task, Number(flags.ms))) / suite.workloads[name]!;
  }
  console.log(JSON.stringify(report));
  process.exit(0);
}

/**
 * Runs a suite, prints its table and returns it. A figure is the best of `--rounds` medians, with the libraries taking
 * turns. `--only` and `--libraries` take a regular expression.
 */
export async function compare(suite: Suite): Promise<Timings> {
  const workloads = Object.keys(suite.workloads).filter((name) => new RegExp(flags.only).test(name));
  if (flags.child) return runChild(suite, flags.child, workloads);

  const libraries = Object.keys(suite.libraries).filter((name) => new RegExp(flags.libraries).test(name));
  const ask = (library: string, ...extra: string[]): [string, string | number][] => {
    const args = [...process.argv.slice(1), "--child", library, ...extra];
    return Object.entries(JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })));
  };

  const first = new Map<string, [string, unknown]>();
  for (const library of libraries) {
    for (const [name, result] of ask(library, "--check")) {
      const [other, expected] = first.get(name) ?? [library, result];
      if (result !== expected) throw new Error(`${name}: ${library} and ${other} give different results`);
      first.set(name, [other, expected]);
    }
  }

  const timings: Timings = Object.fromEntries(workloads.map((name) => [name, {}]));
  for (let round = 0; round < Number(flags.rounds); round++) {
    for (const library of libraries) {
      for (const [name, ns] of ask(library)) {
        timings[name]![library] = Math.min(timings[name]![library] ?? Infinity, Number(ns));
      }
    }
  }
  printTable(
    ["ns each", ...libraries],
    workloads.map((name) => [name, ...libraries.map((l) => timings[name]![l])]),
  );
  return timings;
}
