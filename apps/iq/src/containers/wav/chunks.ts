import { optional } from "@bin/core";
import type { Source } from "../../sources/source.js";
import { checkSize, MAX_HEADER_BYTES, MAX_PARTS } from "../limits.js";
import { skipped } from "../seeking.js";
import { hasText } from "../signature.js";
import { type ChunkHeader, chunkHeader } from "./grammar.js";

/** The bodies of the chunks that iq reads, by name. */
export type Bodies = Map<string, Uint8Array>;

const READ = ["fmt ", "ds64", "auxi"];

/** Chunks that writers put after the samples. */
export const TRAILING = ["LIST", "id3 ", "ID3 ", "auxi", "cue ", "bext", "iXML", "axml", "JUNK", "PEAK", "_PMX"];

const maybeChunk = optional(chunkHeader);

export const nextChunk = ({ reader }: Source): Promise<ChunkHeader | undefined> => reader.read(maybeChunk);

/** Passes the byte that follows a chunk of odd size, unless the writer left it out. */
export async function skipPad({ reader }: Source, size: number): Promise<void> {
  if (size % 2 === 0) return;
  const next = await reader.peekBytes(4);
  if (next.length > 0 && ![...READ, ...TRAILING, "data"].some((id) => hasText(next, id))) await reader.skip(1);
}

/** Keeps or passes a chunk's body. Returns false if the input ends inside it. */
export async function takeChunk(source: Source, { id, size }: ChunkHeader, bodies: Bodies): Promise<boolean> {
  if (READ.includes(id) && !bodies.has(id)) {
    checkSize(source.name, `the ${id.trim()} chunk`, size, MAX_HEADER_BYTES);
    const body = await source.reader.readBytes(size);
    if (body.length < size) return false;
    bodies.set(id, Uint8Array.from(body));
  } else if (!(await skipped(source, size))) return false;
  await skipPad(source, size);
  return true;
}

/**
 * Reads on from where the samples are thought to end. Finds `chunks` (or tags, or nothing) up to the end of the
 * input, `padding` of one repeated byte, or `other` bytes, which may well be more samples.
 */
export async function readTrailer(source: Source, bodies: Bodies): Promise<"chunks" | "padding" | "other"> {
  for (let count = 0; count < MAX_PARTS; count++) {
    const next = await source.reader.peekBytes(4096);
    const isTag = ["ID3\x02", "ID3\x03", "ID3\x04", "APETAGEX"].some((text) => hasText(next, text));
    // One byte is the RIFF chunk's own pad.
    if (next.length <= 1 || isTag || (next.length === 128 && hasText(next, "TAG"))) return "chunks";
    if (next.every((byte) => byte === next[0])) return count > 0 ? "chunks" : "padding";
    // A second WAV has the shape of a chunk.
    if (["RIFF", "RF64", "BW64"].some((id) => hasText(next, id))) return "other";
    const chunk = await nextChunk(source);
    // Samples can spell a name by chance, but hardly a small size as well.
    if (!chunk || (chunk.size > MAX_HEADER_BYTES * 16 && !TRAILING.includes(chunk.id))) return "other";
    if (!(await takeChunk(source, chunk, bodies))) return TRAILING.includes(chunk.id) ? "chunks" : "other";
  }
  return "other";
}
