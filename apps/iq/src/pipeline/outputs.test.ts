import { once } from "node:events";
import { copyFileSync, lstatSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { seededRandom } from "@bin/dsp";
import { describe, expect, test } from "vitest";
import { eventually } from "../../../../testing/eventually.js";
import { sample, sandbox } from "../../../../testing/run-iq.js";
import { sized } from "../../../../testing/size.js";

const sampleBytes = readFileSync(sample);
const text = (path) => readFileSync(path, "latin1");
const same = (path, bytes) => readFileSync(path).equals(bytes);

/** A sandbox that holds in.cu8 and an old out.cu8. */
function withFiles() {
  const box = sandbox();
  copyFileSync(sample, box.path("in.cu8"));
  writeFileSync(box.path("out.cu8"), "old");
  const files = () => readdirSync(box.folder).sort();
  const writing = () => eventually(() => expect(files()).toContainEqual(expect.stringMatching(/\.part$/)));
  return { ...box, files, writing };
}

const feed = (child, bytes) => new Promise((resolve) => child.stdin.write(bytes, resolve));

test("an existing output needs --force, which keeps its mode and any link to it", () => {
  const { iq, shell, path, files } = withFiles();
  expect(iq(["convert", "in.cu8", "out.cu8"])).toMatchObject({ status: 1, stderr: expect.stringContaining("--force") });
  expect(text(path("out.cu8"))).toBe("old");
  expect(shell("chmod 640 out.cu8; ln -s out.cu8 link.cu8; iq convert in.cu8 link.cu8 --force").status).toBe(0);
  expect(same(path("out.cu8"), sampleBytes)).toBe(true);
  expect([statSync(path("out.cu8")).mode & 0o777, lstatSync(path("link.cu8")).isSymbolicLink()]).toEqual([0o640, true]);
  expect(files()).toEqual(["in.cu8", "link.cu8", "out.cu8"]);
});

test.each([
  "iq convert in.cu8 ./in.cu8 --force",
  "ln in.cu8 x; iq convert in.cu8 x --force",
  "ln -s in.cu8 x; iq convert in.cu8 x --force",
  "ln -s in.cu8 x; iq convert x in.cu8 --force",
  "iq convert - in.cu8 --force <in.cu8",
  "iq convert in.cu8 - >>in.cu8",
  "iq convert in.cu8 /dev/fd/3 3>>in.cu8",
  "iq dump in.cu8 >>in.cu8",
  "iq stats out.cu8 in.cu8 >>in.cu8",
  "iq convert in.cu8 x.sigmf-meta -q; ln -f in.cu8 x.sigmf-data; iq info out.cu8 x >>in.cu8",
  "iq convert in.cu8 in.cu8",
])("the input survives %s", (script) => {
  const { shell, path } = withFiles();
  expect(shell(script)).toMatchObject({ status: 1, stderr: expect.stringContaining("this is the input") });
  expect(same(path("in.cu8"), sampleBytes)).toBe(true);
});

test("an input that the shell has emptied is named as such", () => {
  expect(withFiles().shell("iq convert in.cu8 - >in.cu8").stderr).toContain("the shell's > has emptied it");
});

test.each([
  [["out.cu8"], 1, "--force"],
  [["out.sigmf-meta"], 1, "out.sigmf-data: this exists"],
  [["nowhere/x.cu8"], 1, "no such file or folder"],
  [["x.csv"], 2, "iq dump"],
  [["x.png"], 2, "iq plot"],
  [["x.mat"], 2, "does not write .mat"],
  [["x\ufffd.cu8"], 1, "not UTF-8"],
  [["x.sigmf-meta", "--container", "wav"], 2, "this name is for SigMF"],
])("the output %j is refused before a pipe sends anything", async (args, status, message) => {
  const { start, path } = withFiles();
  writeFileSync(path("out.sigmf-data"), "old");
  expect(await start(["convert", "-", ...args]).done).toEqual({ status, stderr: expect.stringContaining(message) });
});

test.each(["plot - out.png", "bursts - --annotate out.sigmf"])("so is that of %s", async (command) => {
  const { start, path } = withFiles();
  const args = command.split(" ");
  writeFileSync(path(args.at(-1)), "old");
  expect(await start(args).done).toEqual({ status: 1, stderr: expect.stringContaining("--force") });
});

test("a name that is not UTF-8 is not reported as missing", () => {
  expect(withFiles().shell("cp in.cu8 $'\\xff.cu8'; iq info $'\\xff.cu8'").stderr).toContain("not UTF-8");
});

test.each([
  ["x.sigmf-data", "x.sigmf-meta", "{}"],
  ["x.dat", "x.dat.hdr", "\x09\x07\x02\0\x07version"],
])("raw samples are not written as %s, to be read through an old %s", (name, header, content) => {
  const { iq, path } = withFiles();
  writeFileSync(path(header), content);
  const { status, stderr } = iq(["convert", "in.cu8", name, "--container", "raw", "--force"]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${header} describes other samples`)]);
});

test("the two files of a pair may not be one", () => {
  const { shell, files } = withFiles();
  const { status, stderr } = shell("ln -s x.sigmf-data x.sigmf-meta; iq convert in.cu8 x.sigmf-meta");
  expect([status, stderr]).toEqual([1, expect.stringContaining("are one file")]);
  expect(files()).toEqual(["in.cu8", "out.cu8", "x.sigmf-meta"]);
});

test("FIFOs and devices are written in place", () => {
  const { shell, path } = withFiles();
  expect(shell("mkfifo f; iq convert in.cu8 f --to cu8 & cat f >got; wait $!").status).toBe(0);
  expect([same(path("got"), sampleBytes), statSync(path("f")).isFIFO()]).toEqual([true, true]);
  expect(shell("ln -s /dev/null null; iq convert in.cu8 null && test -c null").status).toBe(0);
});

test.each(["convert in.cu8 -", "dump in.cu8"])("a closed stdout ends %s quietly", (command) => {
  expect(withFiles().shell(`iq ${command} | head -c 1 >/dev/null`)).toMatchObject({ status: 0, stderr: "" });
});

test("a name of the longest length works", () => {
  expect(withFiles().iq(["convert", "in.cu8", `${"é".repeat(125)}.cu8`]).status).toBe(0);
});

// A limit on file size fails a write part-way through, as a full disk does.
describe("with no room", () => {
  test("a file input leaves the old output and nothing else", () => {
    const { shell, path, files } = withFiles();
    const { status, stderr } = shell("ulimit -f 100; iq convert in.cu8 out.cu8 --force");
    expect([status, text(path("out.cu8")), files()]).toEqual([1, "old", ["in.cu8", "out.cu8"]]);
    expect(stderr).toMatch(/^iq: out.cu8: [^\n]+\n$/);
  });

  test("a live input keeps the whole samples that fitted", () => {
    const { shell, iq, path, files } = withFiles();
    const { status, stderr } = shell("ulimit -f 100; iq convert - live.cs24 --strict < <(cat in.cu8)");
    const kept = readFileSync(path("live.cs24"));
    expect([status, kept.length % 6, files()]).toEqual([1, 0, ["in.cu8", "live.cs24", "out.cu8"]]);
    expect(kept.length).toBeGreaterThan(100_000);
    expect(kept.equals(iq(["convert", "in.cu8", "-", "--to", "cs24"]).bytes.subarray(0, kept.length))).toBe(true);
    expect(stderr).toContain("kept the first");
  });

  test.each(["cu8", "cf64"])("a live archive of %s still gets its metadata", (format) => {
    const { shell, iq, files } = withFiles();
    const { status, stderr } = shell(`ulimit -f 100; iq convert - x.sigmf --rate 1M --to ${format} < <(cat in.cu8)`);
    expect([status, files()]).toEqual([1, ["in.cu8", "out.cu8", "x.sigmf"]]);
    const { samples, ...report } = JSON.parse(iq(["info", "--json", "x.sigmf"]).stdout);
    expect(report).toMatchObject({ format, sampleRate: 1e6, warnings: [] });
    expect(stderr).toContain(`kept the first ${samples.toLocaleString("en")} samples`);
    expect(samples).toBeGreaterThan(5000);
    expect(iq(["convert", "x.sigmf", "-", "--to", "cu8"]).bytes.equals(sampleBytes.subarray(0, 2 * samples))).toBe(
      true,
    );
    expect(shell("tar tf x.sigmf")).toMatchObject({ status: 0, stdout: "x/x.sigmf-data\nx/x.sigmf-meta\n" });
  });

  test("a redirected stdout reports it", () => {
    expect(withFiles().shell("ulimit -f 1; iq convert in.cu8 - --length 200 >x").status).toBe(1);
  });
});

describe("signals", () => {
  test.each(["SIGINT", "SIGTERM"])("%s on a file input keeps the old output", async (signal) => {
    const { start, path, files, writing } = withFiles();
    truncateSync(path("in.cu8"), 2 ** 32);
    const { child, done } = start(["convert", "in.cu8", "out.cu8", "--force"]);
    await writing();
    child.kill(signal);
    expect(await done).toEqual({ status: 130, stderr: "" });
    expect([text(path("out.cu8")), files()]).toEqual(["old", ["in.cu8", "out.cu8"]]);
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s on a live input keeps all that arrived", async (signal) => {
    const { start, path, writing } = withFiles();
    const { child, done } = start(["convert", "-", "out.cu8", "--force", "--strict", "--quiet"], {
      stoppedClock: true,
    });
    await feed(child, sampleBytes.subarray(0, 1001));
    await writing();
    await feed(child, sampleBytes.subarray(1001, -1));
    expect(text(path("out.cu8"))).toBe("old");
    // Two signals at once, as when npm passes one on. It is stopped meanwhile, or it might end between them.
    for (const each of ["SIGSTOP", signal, signal === "SIGINT" ? "SIGTERM" : "SIGINT", "SIGCONT"]) child.kill(each);
    expect(await done).toEqual({ status: 0, stderr: "" });
    expect(same(path("out.cu8"), sampleBytes.subarray(0, -2))).toBe(true);
  });

  test("Ctrl-C ends a job whose stdout nobody reads", async () => {
    const { child } = withFiles().start(["convert", "in.cu8", "-", "--to", "cf64"]);
    await once(child.stdout, "readable");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
  });

  test("killed at random moments, convert leaves the input, and the old output or the whole new one", async () => {
    const { start, path, files, shell } = withFiles();
    const input = Buffer.concat(Array(60).fill(sampleBytes));
    writeFileSync(path("in.cu8"), input);
    const written = () => {
      const part = files().find((name) => name.endsWith(".part"));
      return (part && statSync(path(part), { throwIfNoEntry: false })?.size) ?? -1;
    };

    const random = seededRandom(9, 0);
    const outcomes = [];
    for (let round = 0; round < sized(3, 31); round++) {
      shell("rm -f *.part; printf old >out.cu8");
      const { child, done } = start(["convert", "in.cu8", "out.cu8", "--force"]);
      // A moment is a share of the output: before it is opened, when it is empty, when it is whole, and then any.
      const moment = [-1, 0, input.length][round] ?? random() * input.length;
      while (child.exitCode === null && written() < moment) await sleep(1);
      child.kill(["SIGKILL", "SIGINT", "SIGTERM"][round % 3]);
      await done;
      expect(same(path("in.cu8"), input)).toBe(true);
      outcomes.push(same(path("out.cu8"), input) ? "new" : text(path("out.cu8")).slice(0, 10));
    }
    expect(outcomes.filter((outcome) => outcome !== "new" && outcome !== "old")).toEqual([]);
    expect(outcomes).toContain("old");
  });
});

test("under --strict a live input's warning fails the job but keeps the output", () => {
  const { iq, path } = withFiles();
  expect(iq(["convert", "-", "live.cu8", "--strict"], sampleBytes.subarray(0, 1001)).status).toBe(1);
  expect(same(path("live.cu8"), sampleBytes.subarray(0, 1000))).toBe(true);
});

test("a live recording is finished when the listing beside it loses its reader", async () => {
  const { start, iq, files, writing } = withFiles();
  const { child, done } = start(["bursts", "-", "--rate", "250k", "--floor", "-30", "--annotate", "x.sigmf-meta"]);
  child.stdout.destroy();
  await feed(child, Buffer.alloc(200_000, 127));
  await writing();
  child.stdin.end(sampleBytes);
  expect((await done).status).toBe(0);
  expect(files()).toEqual(["in.cu8", "out.cu8", "x.sigmf-data", "x.sigmf-meta"]);
  expect(JSON.parse(iq(["info", "--json", "--verify", "x"]).stdout).verified).toBe(true);
});

test("a file that takes the name during a recording is kept, and so is the recording", async () => {
  const { start, path, writing } = withFiles();
  const { child, done } = start(["convert", "-", "live.cu8"]);
  await feed(child, sampleBytes);
  await writing();
  writeFileSync(path("live.cu8"), "theirs");
  child.stdin.end();
  const { status, stderr } = await done;
  expect([status, text(path("live.cu8"))]).toEqual([1, "theirs"]);
  expect(same(/kept as (.*)/.exec(stderr)[1], sampleBytes)).toBe(true);
});
