// What follows a WAV's data chunk: more data chunks (KiwiSDR writes thousands), tags, padding, or lost samples.

import { alt, array, map, parsePrefix, preceded, refine, seq, skip, tag, u8, u32le } from "@bin/core";
import type { Task } from "@bin/dsp/internal";
import { MAX_PARTS } from "../../headers/limits.js";
import { hasText } from "../../headers/signature.js";
import { onlyPaddingFollows } from "../../sources/padding.js";
import { skipped } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import { type Bodies, TRAILING, takeChunk } from "./chunks.js";
import { chunkHeader } from "./grammar.js";

/** An unknown chunk or a broken tag that is any larger could be samples, and so is reported. */
const SMALL_BYTES = 65536;
const ID3V1_BYTES = 128;
const LOOK_BYTES = 32;

/** A run of this many equal bytes is taken for the start of padding. */
const PADDING_BYTES = 8;

/** The whole size of a tag that is not a chunk. ID3 writes its size seven bits to a byte. */
const tagSize = alt(
  map(
    preceded(
      seq(
        tag("ID3"),
        refine(u8, (version) => version >= 2 && version <= 4),
        skip(2),
      ),
      array(u8, 4),
    ),
    (digits) => 10 + digits.reduce((size, digit) => size * 128 + digit, 0),
  ),
  map(preceded(seq(tag("APETAGEX"), skip(4)), u32le), (size) => 32 + size),
);

/**
 * - `end`: nothing but chunks and tags, up to the end of the input.
 * - `padding`: one repeated byte, right away. The reader stays before it, since it may run for gigabytes.
 * - `other`: bytes that may well be more samples.
 * - a number: the size of another data chunk, with the reader at its first sample.
 */
export type Trailer = "end" | "padding" | "other" | number;

export async function isAllPadding(source: Source, task: Task): Promise<boolean> {
  const [byte = 0] = await source.reader.peekBytes(1);
  return onlyPaddingFollows(source, byte, task);
}

/** Reads on from where a data chunk is thought to end, keeping the chunks that iq reads. */
export async function readTrailer(source: Source, bodies: Bodies, task: Task): Promise<Trailer> {
  const { reader } = source;
  for (let count = 0; count < MAX_PARTS; count++) {
    const next = await reader.peekBytes(LOOK_BYTES);
    // One byte is the RIFF chunk's own pad.
    if (next.length <= 1) return "end";
    if (next.subarray(0, PADDING_BYTES).every((byte) => byte === next[0])) {
      if (count === 0) return "padding";
      return (await isAllPadding(source, task)) ? "end" : "other";
    }
    if (hasText(next, "TAG") && (await reader.peekBytes(ID3V1_BYTES + 1)).length === ID3V1_BYTES) return "end";
    const tagBytes = parsePrefix(tagSize, next);
    if (tagBytes.ok) {
      if (await skipped(source, tagBytes.value)) continue;
      return tagBytes.value <= SMALL_BYTES ? "end" : "other";
    }

    const chunk = parsePrefix(chunkHeader, next);
    if (!chunk.ok) return "other";
    const { id, size } = chunk.value;
    const isKnown = TRAILING.includes(id);
    // A second WAV has the shape of a chunk, a second format would apply to the next samples, and a wavl list has some.
    const holdsSamples = ["RIFF", "RF64", "BW64"].includes(id) || (id === "LIST" && hasText(next, "wavl", 8));
    if (holdsSamples || (id === "fmt " && bodies.has(id))) return "other";
    if (id !== "data" && !isKnown && size > SMALL_BYTES) return "other";
    // A KiwiSDR writes nothing else between its samples, so this may be a data chunk whose name is damaged.
    if (bodies.has("kiwi") && !isKnown && id !== "data" && id !== "kiwi") {
      task.warn("unread", `${source.name}: passed over an unknown chunk among the KiwiSDR's; it may have held samples`);
    }
    await reader.skip(chunkHeader.minSize);
    if (id === "data") return size;
    if (!(await takeChunk(source, chunk.value, bodies))) {
      return (isKnown || id === "kiwi") && size <= SMALL_BYTES ? "end" : "other";
    }
  }
  return "other";
}
