import { optional } from "@bin/core";
import { checkSize, MAX_HEADER_BYTES } from "../../headers/limits.js";
import { hasText } from "../../headers/signature.js";
import { skipped } from "../../sources/seeking.js";
import type { Source } from "../../sources/source.js";
import { type ChunkHeader, chunkHeader } from "./grammar.js";

/** The bodies of the chunks that iq reads, by name. Under `RIFF` is the file's own header. */
export type Bodies = Map<string, Uint8Array>;

const READ = ["fmt ", "ds64", "auxi", "kiwi"];

/** Chunks that writers put after the samples. */
export const TRAILING = ["LIST", "id3 ", "ID3 ", "auxi", "cue ", "bext", "iXML", "axml", "JUNK", "PEAK", "_PMX"];

const KNOWN = [...READ, ...TRAILING, "data"];

export const startsKnownChunk = (bytes: Uint8Array): boolean => KNOWN.some((id) => hasText(bytes, id));

const maybeChunk = optional(chunkHeader);

export const nextChunk = ({ reader }: Source): Promise<ChunkHeader | undefined> => reader.read(maybeChunk);

/** Passes the byte that follows a chunk of odd size, unless the writer left it out. */
export async function skipPad({ reader }: Source, size: number): Promise<void> {
  if (size % 2 === 0) return;
  const next = await reader.peekBytes(4);
  if (next.length > 0 && !startsKnownChunk(next)) await reader.skip(1);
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
