// Times whole iq processes beside their peers, on files in memory.
// Arguments choose among the parts at the end of this file. MIB sets the input's size, and ROUNDS the runs of each.
import { rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { printTable } from "../table.js";
import { type Contender, race, run, works } from "./processes.js";
import { capture, cli, folder, inBench, iq, MIB, programs, pythonWith, ROUNDS, runParts } from "./setup.js";

const peer = (name: string) => inBench(`src/iq/peers/${name}`);
const output = join(folder, "out");
const removeOutput = () => rmSync(output, { force: true });

function ifInstalled(contender: Contender, ...probe: string[]): Contender[] {
  if (works(...probe)) return [contender];
  console.log(`Skipped ${contender.name}: it is not installed.\n`);
  return [];
}

function python(name: string, module: string, args: string[], rounds?: number): Contender[] {
  const program = pythonWith(module) ?? "python3";
  return ifInstalled({ name, command: [program, ...args], rounds }, program, "-c", `import ${module}`);
}

function sox(...args: string[]): Contender[] {
  const input = ["-t", "u8", "-c", "2", "-r", "2400000", capture("cu8", MIB)];
  return ifInstalled({ name: "sox", command: ["sox", ...input, ...args], rounds: 1 }, "sox", "--version");
}

/**
 * A virtual machine gives free memory back to its host every few seconds, and is then slow to touch it again. That would
 * fall on the same contender in each round. So the memory for an output is touched just before each run.
 */
function warmMemory(mebibytes: number): void {
  removeOutput();
  run(["dd", "if=/dev/zero", `of=${output}`, "bs=1048576", `count=${mebibytes}`]);
  removeOutput();
}

function compare(title: string, contenders: Contender[], between = removeOutput): void {
  between();
  const times = race(contenders, ROUNDS, between);
  const rows = times.map((list, index) => [
    contenders[index]!.name,
    list[0]!.toFixed(2),
    (list[0]! / times[0]![0]!).toFixed(2),
    String(list.length),
  ]);
  printTable([title, "Seconds", "Times iq's", "Best of"], rows);
}

function convert(): void {
  const files = [capture("cu8", MIB), output];
  const loop = join(programs, "convert");
  const contenders = [
    { name: "iq", command: iq("convert", ...files) },
    ...ifInstalled({ name: "C loop, -O3", command: [loop, ...files] }, "cc", "-O3", "-o", loop, peer("convert.c")),
    ...python("numpy, chunked", "numpy", [peer("convert_numpy.py"), ...files]),
    ...sox("-t", "f32", output),
  ];
  compare(`convert, ${MIB} MiB`, contenders, () => warmMemory(4 * MIB));
}

function gnuradio(): void {
  const files = [capture("cu8", MIB), output];
  compare(`convert --scale grc, ${MIB} MiB`, [
    { name: "iq", command: iq("convert", ...files, "--scale", "grc"), rounds: 1 },
    ...python("GNU Radio flowgraph", "gnuradio.blocks", [peer("convert_gnuradio.py"), ...files], 1),
  ]);
}

function stats(): void {
  const input = capture("cu8", MIB);
  compare(`stats, ${MIB} MiB`, [
    { name: "iq", command: iq("stats", input) },
    { name: "cat", command: ["cat", input] },
    ...python("numpy, whole file", "numpy", [peer("stats_numpy.py"), input], 1),
    ...sox("-n", "stats"),
    ...["cs16", "cf32"].map((format) => ({
      name: `iq, as much ${format}`,
      command: iq("stats", capture(format, MIB)),
    })),
  ]);
}

function pairs(): void {
  const bytes: Record<string, number> = { cu8: 1, cs8: 1, cs16: 2, sc16q11: 2, cs32: 4, cf32: 4, cf64: 8 };
  const list = `cu8-cf32 cu8-cs8 cu8-cs16 cs8-cf32 cs16-cf32 cs16-cu8 cs16-cs8 sc16q11-cf32 cs32-cf32 cf64-cf32
    cf32-cu8 cf32-cs8 cf32-cs16 cf32-cs32 cf32-cf64`;
  // Every pair moves as many bytes, so that start-up weighs the same on each.
  const moved = MIB * 2 ** 20 * 2.5;
  // A virtual machine is slow to touch memory for the first time, which would count against the first pair.
  race([{ name: "warm-up", command: iq("convert", capture("cu8", MIB), output) }], 1, removeOutput);
  let last = "";
  let base: number | undefined;
  const rows = list.split(/\s+/).map((pair) => {
    const [from, to] = pair.split("-") as [string, string];
    const samples = Math.floor(moved / (2 * (bytes[from]! + bytes[to]!)));
    const input = capture(from, MIB * 2);
    if (last !== input) rmSync(last, { force: true });
    last = input;
    const command = iq("convert", input, output, "--to", to, "--length", String(samples));
    const time = race([{ name: pair, command }], ROUNDS, removeOutput)[0]![0]!;
    base ??= time;
    return [`${from} to ${to}`, (moved / time / 1e9).toFixed(2), (base / time).toFixed(2)];
  });
  printTable(["Pair", "GB/s read plus written", "Of cu8 to cf32"], rows);
}

function memory(): void {
  const reporter = join(programs, "peak.cjs");
  writeFileSync(reporter, 'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));');
  const sparse = join(folder, "sparse.cs8");
  const measured = `"${process.execPath}" --require "${reporter}" "${cli}"`;
  const scripts = {
    convert: `${measured} convert "${sparse}" /dev/null`,
    "convert, from a pipe": `cat "${sparse}" | ${measured} convert - /dev/null --from cs8`,
    stats: `${measured} stats "${sparse}"`,
  };
  const peak = (script: string, mebibytes: number) => {
    writeFileSync(sparse, "");
    truncateSync(sparse, mebibytes * 2 ** 20);
    return (Number(/peak (\d+)/.exec(run(["sh", "-c", script]))![1]) / 1024).toFixed(0);
  };
  const rows = Object.entries(scripts).map(([name, script]) => [name, peak(script, MIB), peak(script, MIB * 10)]);
  printTable(["Peak memory, MiB", `${MIB} MiB`, `${MIB * 10} MiB`], rows);
}

function startup(): void {
  const small = [capture("cu8", 1), "--length", "1000"];
  const contenders = [
    { name: "node -e 0", command: [process.execPath, "-e", "0"] },
    { name: "iq convert", command: iq("convert", ...small, output) },
    { name: "iq stats", command: iq("stats", ...small) },
  ];
  const medians = race(contenders, ROUNDS * 8, removeOutput).map((times) => times[times.length >> 1]! * 1000);
  const rows = medians.map((time, index) => [
    contenders[index]!.name,
    time.toFixed(0),
    (time - medians[0]!).toFixed(0),
  ]);
  printTable(["Start-up", "Median, ms", "Over Node's"], rows);
}

runParts({ convert, stats, pairs, memory, startup, gnuradio });
