// An N by 2 array in Fortran order, as np.array([i, q]).T saves, holds every I and then every Q.

import type { Task } from "@bin/dsp/internal";
import type { Contents } from "../headers/container.js";
import { presentBytes } from "../headers/declared-length.js";
import { canSeek, type FileSource } from "../sources/seeking.js";
import type { Source } from "../sources/source.js";
import { spool } from "../sources/spool.js";
import { sourceOf } from "../sources/unpacked.js";

const PIECE_BYTES = 2 ** 17;
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };

async function* interleaved({ reader }: FileSource, starts: [number, number], bytes: number, valueBytes: number) {
  const Words = WORDS[valueBytes as keyof typeof WORDS];
  for (let done = 0; done < bytes; done += PIECE_BYTES) {
    const size = Math.min(PIECE_BYTES, bytes - done);
    const pairs = new Words((2 * size) / valueBytes);
    for (const [lane, start] of starts.entries()) {
      await reader.seek(start + done);
      const values = new Words(new Uint8Array(await reader.readExact(size)).buffer);
      for (let index = 0; index < values.length; index++) pairs[2 * index + lane] = values[index]!;
    }
    yield new Uint8Array(pairs.buffer);
  }
}

/** The samples of two columns that start at the reader. `onMore` is called if anything follows them. */
export async function readColumns(
  source: Source,
  { rows, valueBytes, onMore }: { rows: number; valueBytes: number; onMore(): void },
  task: Task,
): Promise<Pick<Contents, "source" | "dataBytes" | "segments">> {
  const file = canSeek(source) ? source : ((await spool(source, task)) as FileSource);
  try {
    const start = file.reader.offset;
    const column = rows * valueBytes;
    const present = presentBytes(file, 2 * column, task);
    if (start + present < file.size) onMore();
    const bytes = Math.max(0, present - column - (present % valueBytes));
    const pairs = await sourceOf(source, interleaved(file, [start, start + column], bytes, valueBytes));
    const close = () => pairs.close().finally(file.close);
    return { source: { ...pairs, close }, dataBytes: 2 * bytes, segments: [2 * bytes] };
  } catch (error) {
    await file.close();
    throw error;
  }
}
