// What Node, Bun and Deno run. It prints the outcome as JSON.
import { createReadStream, writeFileSync } from "node:fs";
import { Readable } from "node:stream";
import { openCapture, writeCapture } from "@bin/capture";
import { at, struct, u8, u16be } from "@bin/core";
import { decode } from "@bin/stream";
import { decodeTransform, encodeTransform, openFile } from "@bin/stream/node";
import { collect, rejection, runChecks, same } from "./check.js";
import { inModes, portableChecks } from "./portable-checks.js";
import { signalChecks } from "./signal-checks.js";

writeFileSync("data.bin", Uint8Array.of(4, 0, 0, 1, 1, 2));

const nodeChecks = {
  async openFile() {
    const file = await openFile("data.bin");
    same((await file.read(struct({ far: at(u8, u16be) }))).far, 258);
    same([await file.seek(-2, "end"), await file.readList(u8, 2)], [4, [1, 2]]);
    same((await rejection(file.readExact(1))).kind, "truncated");
    await file.close();
    same((await rejection(openFile("missing.bin"))).code, "ENOENT");
  },
  async "Node streams"() {
    same(await collect(decode(u16be, createReadStream("data.bin", { highWaterMark: 1 }))), [1024, 1, 258]);
    const values = Readable.from([1, 258]).pipe(encodeTransform(u16be)).pipe(decodeTransform(u8));
    same(await collect(values), [0, 1, 1, 2]);
  },
};

async function throughSigmf() {
  const capture = await openCapture("data.bin", { format: "cs8", sampleRate: 1e6 });
  await writeCapture("data.sigmf", capture, { format: "cs16", force: true });
  const copy = await openCapture("data.sigmf");
  same([copy.sampleRate, await collect(copy)], [1e6, [Float32Array.of(4, 0, 0, 1, 1, 2).map((value) => value / 128)]]);
}

const checks = inModes({ ...portableChecks, ...nodeChecks }, ["auto", "always", "never"]);
console.log(JSON.stringify(await runChecks([...checks, ...signalChecks, ["a capture file", throughSigmf]])));
