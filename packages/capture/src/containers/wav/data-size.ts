// A WAV's data size is often wrong: left at a placeholder by a crash or a pipe, or wrapped past 4 GiB.

import { parse, u32le } from "@bin/core";
import { formatBytes, type Task } from "@bin/dsp/internal";
import type { Contents } from "../../headers/container.js";
import { presentBytes } from "../../headers/declared-length.js";
import type { FileSource } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import { type Bodies, skipPad, startsKnownChunk, TRAILING } from "./chunks.js";
import { NO_SIZE, riffHeader } from "./grammar.js";
import { isAllPadding, readTrailer, type Trailer } from "./trailer.js";

const WRAP = 2 ** 32;
const TAIL_BYTES = 65536;

/** Besides 0 and the largest size, sox and arecord write about 2 GiB when they cannot seek. */
export const isPlaceholder = (size: number) =>
  size === 0 || size === NO_SIZE || (size >= 0x7fffef00 && size <= 0x80000000);

const claim = (size: number) =>
  size === 0
    ? "the header says 0 bytes of samples"
    : `the header's data size is a placeholder (0x${size.toString(16)})`;

/** Whether a data size of 0 is true. Only a well-known chunk counts, as samples can pass for an unknown one. */
async function hasNoSamples({ reader }: Source): Promise<boolean> {
  const next = await reader.peekBytes(4);
  return next.length === 0 || startsKnownChunk(next);
}

/** Many writers get the whole file's size wrong. A KiwiSDR's is right, and the only sign of a cut between two chunks. */
function checkKiwiLength({ name, size, reader }: Source, bodies: Bodies, task: Task): void {
  const stated = parse(riffHeader, bodies.get("RIFF")!).size;
  const missing = 8 + stated - (size ?? reader.offset);
  if (!bodies.has("kiwi") || stated === NO_SIZE || missing <= 1 || task.signal.aborted) return;
  task.warn("cut-short", `${name}: the input is cut short: its header counts ${formatBytes(missing)} more`);
}

async function trailerAt(file: FileSource, start: number, size: number, bodies: Bodies, task: Task): Promise<Trailer> {
  await file.reader.seek(start + size);
  await skipPad(file, size);
  return readTrailer(file, bodies, task);
}

/** With no size to go by, the samples end where a run of whole chunks leads to the end of the file. */
async function sizeBeforeTags(file: FileSource, start: number, bodies: Bodies, task: Task): Promise<number> {
  const available = file.size - start;
  const from = Math.max(0, available - TAIL_BYTES);
  await file.reader.seek(start + from);
  const tail = Buffer.from(await file.reader.readBytes(TAIL_BYTES));
  const places = TRAILING.map((id) => tail.indexOf(id)).filter((at) => at >= 0 && at + 8 <= tail.length);
  for (const at of places.sort((a, b) => a - b)) {
    const fits = at + 8 + parse(u32le, tail.subarray(at + 4, at + 8)) <= tail.length;
    if (fits && (await trailerAt(file, start, from + at, bodies, task)) === "end") return from + at;
  }
  return available;
}

/** The true size of the data chunk that starts at the reader. */
async function trueSize(file: FileSource, declared: number, bodies: Bodies, task: Task): Promise<number> {
  const start = file.reader.offset;
  const available = file.size - start;
  if (!isPlaceholder(declared) && available - declared < WRAP) return presentBytes(file, declared, task);

  const mayEndThere = declared === 0 ? await hasNoSamples(file) : declared <= available;
  const trailer = mayEndThere ? await trailerAt(file, start, declared, bodies, task) : "other";
  if (trailer === "end" || typeof trailer === "number") return declared;
  if (isPlaceholder(declared) && (declared === 0 || trailer === "other")) {
    const size = await sizeBeforeTags(file, start, bodies, task);
    task.warn(
      "cut-short",
      `${file.name}: ${claim(declared)}, but ${formatBytes(size)} follow it; reading to the end of the file`,
    );
    return size;
  }
  if (available - declared < WRAP) return declared;
  const size = declared + Math.floor((available - declared) / WRAP) * WRAP;
  task.warn(
    "cut-short",
    `${file.name}: the header's data size has wrapped past 4 GiB; reading all ${formatBytes(size)} of samples`,
  );
  return size;
}

/** Each data chunk's true size, with the reader at its start, beginning with one that declares `declared`. */
async function* fileRuns(file: FileSource, declared: number, bodies: Bodies, task: Task): AsyncGenerator<number> {
  const { name, reader } = file;
  for (let next: Trailer = declared; typeof next === "number"; ) {
    const start = reader.offset;
    const size = await trueSize(file, next, bodies, task);
    await reader.seek(start);
    yield size;
    if (size < next) return;
    await task.checkpoint(file);
    next = await trailerAt(file, start, size, bodies, task);
    if (next === "other" || (next === "padding" && !(await isAllPadding(file, task)))) {
      const extra = formatBytes(file.size - start - size);
      task.warn(
        "unread",
        `${name}: ignoring the ${extra} after the samples that the header counts; that is not a tag or padding`,
      );
    }
  }
  checkKiwiLength(file, bodies, task);
}

/** Hops over a file's data chunks to count their bytes, and to collect the chunks that follow them. */
export async function fileData(
  file: FileSource,
  declared: number,
  bodies: Bodies,
  task: Task,
): Promise<Pick<Contents, "dataBytes" | "segments">> {
  const start = file.reader.offset;
  let [dataBytes, runs] = [0, 0];
  for await (const size of fileRuns(file, declared, bodies, task)) {
    dataBytes += size;
    runs++;
  }
  await file.reader.seek(start);
  return { dataBytes, segments: runs === 1 ? [dataBytes] : fileRuns(file, declared, bodies, task) };
}

/** The runs of samples in a WAV that cannot seek, where what follows each is seen only afterwards. */
export async function* streamData(source: Source, first: number, bodies: Bodies, task: Task): AsyncGenerator<number> {
  const { name } = source;
  let total = 0;
  let next: Trailer = first;
  while (typeof next === "number") {
    if (isPlaceholder(next) && !(await hasNoSamples(source))) {
      task.warn("cut-short", `${name}: ${claim(next)}; reading to the end of the input`);
      return yield Infinity;
    }
    const size = isPlaceholder(next) ? 0 : next;
    yield size;
    total += size;
    await task.checkpoint(source);
    await skipPad(source, size);
    next = await readTrailer(source, bodies, task);
  }
  if (next === "end") checkKiwiLength(source, bodies, task);
  if (next !== "end" && !task.signal.aborted) {
    task.warn(
      "unread",
      `${name}: more follows the ${formatBytes(total)} of samples that the header counts, and was not read: ` +
        "padding, or samples if the size has wrapped past 4 GiB; in a plain file, iq can tell which",
    );
  }
}
