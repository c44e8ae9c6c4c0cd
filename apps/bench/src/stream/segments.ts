// Counts 1 KB segments in real files, each run in a process of its own so that its peak memory is its own.
import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bitfields, ref, skip, struct, tag, u32le, u64le, when } from "@bin/core";
import { decode, decodeBatches } from "@bin/stream";
import { openFile } from "@bin/stream/node";
import { printTable } from "../table.js";

const SEGMENT = 1000;

const segment = struct({
  magic: tag("SG"),
  flags: bitfields({ reserved: 7, expires: "flag" }),
  size: u32le,
  expiry: when(ref("flags.expires"), u64le),
  payload: skip(ref("size")),
});

async function inBatches(path: string, blocking: boolean): Promise<number> {
  let count = 0;
  for await (const batch of decodeBatches(segment, await openFile(path, { blocking }))) count += batch.length;
  return count;
}

const counters: Record<string, (path: string) => Promise<number>> = {
  decodeBatches: (path) => inBatches(path, false),
  "decodeBatches, blocking": (path) => inBatches(path, true),
  async decode(path) {
    let count = 0;
    for await (const _ of decode(segment, await openFile(path))) count++;
    return count;
  },
  async "readSync, no parsing"(path) {
    const fd = openSync(path, "r");
    const block = Buffer.alloc(1 << 18);
    let bytes = 0;
    for (let size = 1; size > 0; bytes += size) size = readSync(fd, block);
    return bytes / SEGMENT;
  },
};

function writeSegments(fd: number, megabytes: number): void {
  const block = Buffer.alloc(1e6, 0x55);
  for (let start = 0, expires = 0; start < block.length; start += SEGMENT, expires ^= 1) {
    block.write("SG", start);
    block[start + 2] = expires;
    block.writeUInt32LE(SEGMENT - 7 - 8 * expires, start + 3);
  }
  for (let count = 0; count < megabytes; count++) writeSync(fd, block);
}

export async function countInChild(name: string, path: string): Promise<void> {
  const start = performance.now();
  const count = await counters[name]!(path);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ count, seconds, mebibytes: process.resourceUsage().maxRSS / 1024 }));
}

export function compareSegments(sizes: readonly number[]): void {
  const folder = mkdtempSync(join(tmpdir(), "bench-segments-"));
  const path = join(folder, "segments.db");
  const rows = [];
  try {
    for (const megabytes of sizes) {
      const fd = openSync(path, "w");
      writeSegments(fd, megabytes);
      closeSync(fd);
      for (const name of Object.keys(counters)) {
        const args = [process.argv[1]!, "count", name, path];
        const { count, seconds, mebibytes } = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
        if (count * SEGMENT !== megabytes * 1e6)
          throw new Error(`${name} counted ${count} segments in ${megabytes} MB`);
        rows.push([name, megabytes, megabytes / seconds, mebibytes]);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(["Segment count", "MB", "MB/s", "Peak MiB"], rows);
}
