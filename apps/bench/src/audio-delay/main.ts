// Feeds iq demod in real time, and measures how long after its samples were due each piece of audio comes out.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { iq } from "../iq/setup.js";
import { printTable } from "../table.js";

const RATE = 2.4e6;
const PIECE_MS = 10;
const PIECES = 300;

/** In milliseconds, sorted. Each is for the oldest sample of one piece of output. */
async function delays(mode: string): Promise<number[]> {
  const [program, ...args] = iq(...`demod - - --from cu8 --rate ${RATE} --shift 100k --mode ${mode}`.split(" "));
  const child = spawn(program!, args, { stdio: ["pipe", "pipe", "ignore"] });
  const closed = once(child, "close");
  const bytesPerMs = 48 * (mode.includes("--stereo") ? 4 : 2);
  const piece = randomBytes((2 * RATE * PIECE_MS) / 1000);
  // A receiver takes about this long to start, too.
  await sleep(500);

  const start = performance.now();
  const found: number[] = [];
  let bytes = 0;
  child.stdout.on("data", (chunk: Buffer) => {
    found.push(performance.now() - start - bytes / bytesPerMs);
    bytes += chunk.length;
  });
  for (let count = 1; count <= PIECES; count++) {
    await sleep(Math.max(0, start + count * PIECE_MS - performance.now()));
    child.stdin.write(piece);
  }
  child.stdin.end();
  const [status] = await closed;
  if (status !== 0) throw new Error(`iq demod --mode ${mode} failed`);
  return found.sort((a, b) => a - b);
}

const rows = [];
for (const mode of ["wbfm", "wbfm --stereo", "nbfm", "am", "usb"]) {
  const found = await delays(mode);
  rows.push([mode, found[found.length >> 1]!, found.at(-1)!]);
}
printTable(["Mode", "Median delay, ms", "Longest"], rows);
