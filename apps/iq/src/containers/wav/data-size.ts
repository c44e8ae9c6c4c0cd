// A WAV's data size is often wrong: left at a placeholder by a crash or a pipe, or wrapped past 4 GiB.

import { parse, u32le } from "@bin/core";
import type { Job } from "../../cli/job.js";
import { formatBytes } from "../../cli/text.js";
import type { Source } from "../../sources/source.js";
import { presentBytes } from "../declared-length.js";
import type { FileSource } from "../seeking.js";
import { hasText } from "../signature.js";
import { type Bodies, readTrailer, skipPad, TRAILING } from "./chunks.js";
import { NO_SIZE } from "./grammar.js";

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
  return next.length === 0 || TRAILING.some((id) => hasText(next, id));
}

/** The bytes of samples in a file whose reader is at the first. It also collects the chunks that follow them. */
export async function measureData(source: FileSource, declared: number, bodies: Bodies, job: Job): Promise<number> {
  const { name, reader } = source;
  const start = reader.offset;
  const available = source.size - start;

  async function trailerAfter(size: number) {
    await reader.seek(start + size);
    await skipPad(source, size);
    const trailer = await readTrailer(source, bodies);
    await reader.seek(start);
    return trailer;
  }

  /** With no size to go by, the samples end where a run of whole chunks leads to the end of the file. */
  async function sizeBeforeTags() {
    const from = Math.max(0, available - TAIL_BYTES);
    await reader.seek(start + from);
    const tail = Buffer.from(await reader.readBytes(TAIL_BYTES));
    await reader.seek(start);
    const places = TRAILING.map((id) => tail.indexOf(id)).filter((at) => at >= 0 && at + 8 <= tail.length);
    for (const at of places.sort((a, b) => a - b)) {
      const fits = at + 8 + parse(u32le, tail.subarray(at + 4, at + 8)) <= tail.length;
      if (fits && (await trailerAfter(from + at)) === "chunks") return from + at;
    }
    return available;
  }

  const mayEndThere = declared === 0 ? await hasNoSamples(source) : declared <= available;
  const trailer = mayEndThere ? await trailerAfter(declared) : "other";
  if (trailer === "chunks") return declared;

  if (isPlaceholder(declared) && (declared === 0 || trailer === "other")) {
    const size = await sizeBeforeTags();
    job.warn(`${name}: ${claim(declared)}, but ${formatBytes(size)} follow it; reading to the end of the file`);
    return size;
  }
  if (available - declared >= WRAP) {
    const size = declared + Math.floor((available - declared) / WRAP) * WRAP;
    await trailerAfter(size);
    job.warn(`${name}: the header's data size has wrapped past 4 GiB; reading all ${formatBytes(size)} of samples`);
    return size;
  }
  if (trailer === "other" && declared < available) {
    const extra = formatBytes(available - declared);
    job.warn(`${name}: ignoring the ${extra} after the samples that the header counts; that is not a tag or padding`);
  }
  return presentBytes(source, declared, job);
}

/** The one run of samples in a WAV that cannot seek, where what follows them is seen only afterwards. */
export async function* streamData(source: Source, declared: number, job: Job): AsyncGenerator<number> {
  const { name } = source;
  if (isPlaceholder(declared)) {
    if (await hasNoSamples(source)) return;
    job.warn(`${name}: ${claim(declared)}; reading to the end of the input`);
    return yield Infinity;
  }
  yield declared;
  await skipPad(source, declared);
  if ((await readTrailer(source, new Map())) !== "chunks" && !job.signal.aborted) {
    job.warn(
      `${name}: more follows the ${formatBytes(declared)} of samples that the header counts, and was not read: ` +
        "padding, or samples if the size has wrapped past 4 GiB; in a plain file, iq can tell which",
    );
  }
}
